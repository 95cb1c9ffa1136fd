using System.Text.RegularExpressions;

namespace Faultwave.Formats.Text;

/// <summary>How one table writes its numbers. "1,234" is read only when the table's other cells show what its comma means.</summary>
internal sealed partial class NumberStyle
{
    private readonly bool showsDecimalComma;
    private readonly bool showsDecimalPoint;

    public NumberStyle(CellGrid grid, int[] rows)
    {
        foreach (int row in rows)
        {
            for (int column = 0; column < grid.Width(row); column++)
            {
                ReadOnlySpan<char> cell = grid[row, column];
                showsDecimalComma = showsDecimalComma || (cell.Contains(',') && DecimalComma().IsMatch(cell) && !Grouped().IsMatch(cell));
                showsDecimalPoint = showsDecimalPoint || (cell.Contains('.') && DecimalPoint().IsMatch(cell) && !Grouped().IsMatch(cell));
            }
        }
    }

    /// <summary>Null when the cell is a number; otherwise what is wrong with it.</summary>
    public string? Parse(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        bool hasComma = cell.Contains(',');
        if ((hasComma || showsDecimalComma) && Grouped().IsMatch(cell))
        {
            if (showsDecimalComma == showsDecimalPoint || !hasComma)
            {
                return $"in {TextValue.Quoted(cell)} the mark could be a decimal or a thousands separator. "
                    + "Use one decimal mark throughout the table, and no thousands separator.";
            }

            return Plain(cell, showsDecimalComma ? ',' : '.', out value);
        }

        return TextValue.TryNumber(cell, out value) ? null
            : DecimalComma().IsMatch(cell) ? Plain(cell, ',', out value)
            : DecimalPoint().IsMatch(cell) ? Plain(cell, '.', out value)
            : $"{TextValue.Quoted(cell)} is not a number.";
    }

    private static string? Plain(ReadOnlySpan<char> cell, char decimalMark, out double value)
    {
        string digits = string.Concat(cell.ToString().Where(c => c == decimalMark || !(c is '.' or ',' or '\'' || char.IsWhiteSpace(c))));
        return TextValue.TryNumber(digits.Replace(',', '.'), out value) ? null : $"{TextValue.Quoted(cell)} is not a number.";
    }

    [GeneratedRegex(@"^[-+\u2212]?(\d*|[1-9]\d{0,2}([.\s']\d{3})+),\d+([eE][-+]?\d+)?$")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"^[-+\u2212]?(\d*|[1-9]\d{0,2}([,\s']\d{3})+)\.\d+([eE][-+]?\d+)?$")]
    private static partial Regex DecimalPoint();

    [GeneratedRegex(@"^[-+\u2212]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Grouped();
}
