using System.Text;
using System.Text.RegularExpressions;

namespace Faultwave.Formats.Text;

/// <summary>
/// The one table reader. It takes commas, semicolons, tabs, bars or blanks between cells; decimal commas; titles, comments, blank
/// rows and a row of units; and headings in any case.
/// Rows and columns count from 0. An error names the file, the line and the column.
/// </summary>
internal sealed partial class DataTable
{
    private static readonly HashSet<string> MissingMarks =
        new(["", "NA", "N/A", "#N/A", "NaN", "null", "none", "-", "--", "\u2013", "\u2014"], StringComparer.OrdinalIgnoreCase);

    private readonly CellGrid grid;
    private readonly int[] rows;
    private readonly int headingRow;
    private readonly NumberStyle numbers;
    private readonly Dictionary<int, bool?> dayFirstByColumn = [];
    private readonly List<string> notes = [];

    public DataTable(TextFile file)
    {
        Path = file.Path;
        grid = new CellGrid(file);
        (headingRow, int firstRow) = TableLayout.Find(grid);
        if (grid.Separator == ' ' && headingRow >= 0 && firstRow < grid.RowCount && grid.Width(firstRow) == grid.Width(headingRow) + 1)
        {
            // One heading may stand over a date and its time of day.
            grid = new CellGrid(new TextFile(Path, BlankInTime().Replace(file.Text, "T")));
            (headingRow, firstRow) = TableLayout.Find(grid);
        }

        if (firstRow < 0)
        {
            throw new InputException($"{Path}: the table is empty.");
        }

        HasHeadings = headingRow >= 0;
        string[] headings = HasHeadings ? grid.Cells(headingRow) : [];
        rows = [.. Enumerable.Range(firstRow, grid.RowCount - firstRow).Where(row => !TableLayout.IsComment(grid, row)
            && !(HasHeadings && grid[row, 0].SequenceEqual(headings[0]) && grid.Cells(row).SequenceEqual(headings)))];
        for (; rows is [_, .., var last] && TableLayout.IsTotal(grid, last); rows = rows[..^1])
        {
            notes.Add(Invariant($"{Path}: line {grid.Line(last)} was skipped as a total of the rows above it."));
        }

        Headings = HasHeadings
            ? TableLayout.Headings(grid, headingRow, firstRow)
            : [.. Enumerable.Range(1, rows.Max(grid.Width)).Select(number => Invariant($"column {number}"))];
        numbers = new NumberStyle(grid, rows);
        RefuseLongRows();

        if (file.EncodingNote is { } encoding)
        {
            notes.Add(encoding);
        }

        int[] commented = [.. Enumerable.Range(firstRow, grid.RowCount - firstRow)
            .Where(row => TableLayout.IsComment(grid, row) && grid.Width(row) == Headings.Count && TableLayout.HasValue(grid, row))];
        if (commented.Length > 0)
        {
            notes.Add(Invariant($"{Path}: rows that start with # were skipped: {commented.Length}, the first on line {grid.Line(commented[0])}."));
        }

        int[] titles = [.. Enumerable.Range(0, HasHeadings ? headingRow : firstRow).Where(row => !TableLayout.IsComment(grid, row))];
        if (titles.Length > 0)
        {
            notes.Add(Invariant($"{Path}: the table was taken to start on line {grid.Line(HasHeadings ? headingRow : firstRow)}, under a title."));
        }
    }

    public string Path { get; }

    /// <summary>False when the first row is already numbers; the headings are then "column 1" and so on.</summary>
    public bool HasHeadings { get; }

    public IReadOnlyList<string> Headings { get; }

    public int RowCount => rows.Length;

    /// <summary>What was assumed in reading, to be shown to the user.</summary>
    public IReadOnlyList<string> Notes => notes;

    public static DataTable Read(string path) => new(TextFile.Read(path));

    /// <summary>A heading's letters and digits in lower case, so that "Depth (km)" and "depth_km" are one.</summary>
    public static string Normalized(string heading) =>
        string.Concat(heading.EnumerateRunes().Where(Rune.IsLetterOrDigit).Select(rune => Rune.ToLowerInvariant(rune).ToString()));

    /// <summary>The column of the first of these names that the table has, or null.</summary>
    public int? FindColumn(params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            int[] Matching(Func<string, string> form) => [.. Enumerable.Range(0, Headings.Count).Where(i => form(Headings[i]) == form(name))];
            int[] found = Matching(heading => heading) is { Length: > 0 } exact ? exact : Matching(Normalized);
            if (found.Length > 1)
            {
                throw HeadingError(Invariant($"columns {found[0] + 1} and {found[1] + 1} are both headed {TextValue.Quoted(name)}. Rename one."));
            }

            if (found.Length == 1)
            {
                return found[0];
            }
        }

        return null;
    }

    /// <summary>The column of the first of these names that the table has, or an error that lists the headings.</summary>
    public int Column(params ReadOnlySpan<string> names) => FindColumn(names) ?? throw HeadingError(
        $"no column is headed \"{string.Join("\" or \"", names)}\". "
        + (HasHeadings ? $"The headings are: {string.Join(", ", Headings.Take(40))}." : "Add a row of headings."));

    public int Line(int row) => grid.Line(rows[row]);

    public ReadOnlySpan<char> Span(int row, int column) => grid[rows[row], column];

    public string Text(int row, int column) => Span(row, column).ToString();

    /// <summary>Whether the cell is empty or says NA, NaN, null or the like.</summary>
    public bool IsMissing(int row, int column) => MissingMarks.GetAlternateLookup<ReadOnlySpan<char>>().Contains(Span(row, column));

    public double Number(int row, int column) => NumberOrNull(row, column) ?? throw Error(row, column, "the value is missing.");

    /// <summary>Null for a missing value; an error for anything else that is not a finite number.</summary>
    public double? NumberOrNull(int row, int column)
    {
        string? problem = numbers.Parse(Span(row, column), out double value);
        return problem is null ? value : IsMissing(row, column) ? null : throw Error(row, column, problem);
    }

    public bool TryNumber(int row, int column, out double value) => numbers.Parse(Span(row, column), out value) is null;

    public double[] Numbers(int column) => [.. Enumerable.Range(0, RowCount).Select(row => Number(row, column))];

    /// <summary>A time, of kind UTC if it states a zone and unspecified if not. The time of day may stand in a second column.</summary>
    public DateTime Time(int row, int column, int? timeOfDayColumn = null)
    {
        string text = timeOfDayColumn is { } second ? $"{Span(row, column)} {Span(row, second)}" : Text(row, column);
        if (TextValue.TryTime(text, out DateTime time) || TextValue.TryTime(text, out time, DayFirst(column)))
        {
            return time;
        }

        bool ambiguous = TextValue.TryTime(text, out _, dayFirst: true) || TextValue.TryTime(text, out _, dayFirst: false);
        throw Error(row, column, ambiguous
            ? $"{TextValue.Quoted(text)} could be day/month or month/day. Write the dates as 2008-10-06."
            : $"{TextValue.Quoted(text)} is not a time. Write it as 2008-10-06 08:30:45.6.");
    }

    public InputException Error(int row, string problem) => InputException.AtLine(Path, Line(row), problem);

    public InputException Error(int row, int column, string problem) => Error(row, $"{Headings[column]}: {problem}");

    public InputException HeadingError(string problem) => InputException.AtLine(Path, grid.Line(HasHeadings ? headingRow : rows[0]), problem);

    [GeneratedRegex(@"(?<=[0-9][-/.][0-9]{1,2}[-/.][0-9]{1,4}) (?=[0-9]{1,2}:[0-9])")]
    private static partial Regex BlankInTime();

    /// <summary>The order of day and month, where only one order makes dates of the whole column.</summary>
    private bool? DayFirst(int column)
    {
        lock (dayFirstByColumn)
        {
            if (!dayFirstByColumn.TryGetValue(column, out bool? dayFirst))
            {
                int Dates(bool order) => Enumerable.Range(0, RowCount).Count(row => TextValue.TryTime(Span(row, column), out _, order));
                (int asDays, int asMonths) = (Dates(true), Dates(false));
                dayFirstByColumn[column] = dayFirst = asDays == asMonths ? null : asDays > asMonths;
            }

            return dayFirst;
        }
    }

    private void RefuseLongRows()
    {
        for (int row = 0; row < RowCount; row++)
        {
            if (grid.Width(rows[row]) > Headings.Count)
            {
                throw Error(row, Invariant($"{grid.Width(rows[row])} cells stand under {Headings.Count} headings. ")
                    + "Quote any cell that holds the separator, and give every column a heading.");
            }
        }
    }
}
