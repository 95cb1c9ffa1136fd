using System.Globalization;
using Faultwave.Formats.Text;

namespace Faultwave.Reports.Drawing;

/// <summary>The numbers behind a figure as one long table: a row per point, and a column per quantity that any series has.</summary>
internal sealed class FigureData
{
    private readonly List<(int Rows, (string Heading, Func<int, object?> Cell)[] Columns)> blocks = [];

    /// <summary>The letter of the panel being drawn, if the figure has several.</summary>
    public string? Panel { get; set; }

    /// <summary>A column of numbers, to a few digits since the page must hold them; what is not finite is left empty.</summary>
    public static (string, Func<int, object?>) Column(string heading, Func<int, double> value, int digits = 6)
    {
        string format = Invariant($"G{digits}");
        return (heading, row => value(row) is var number && double.IsFinite(number) ? number.ToString(format, CultureInfo.InvariantCulture) : null);
    }

    /// <summary>A column of an axis's values: names on a named axis, and dates on a time axis.</summary>
    public static (string, Func<int, object?>) Column(Axis axis, Func<int, double> value, string suffix = "") => axis switch
    {
        { IsTime: true } => (axis.Label + suffix, row => double.IsFinite(value(row)) ? Axis.TimeOf(value(row)) : null),
        { Categories: { } names } => (axis.Label + suffix, row => names.ElementAtOrDefault((int)Math.Round(value(row)))),
        _ => Column(axis.Label + suffix, value),
    };

    public void Add(string? series, int rows, params (string Heading, Func<int, object?> Cell)[] columns)
    {
        string? panel = Panel;
        List<(string Heading, Func<int, object?> Cell)> all = panel is null ? [] : [("Panel", _ => panel)];
        all.Add(("Series", _ => series));
        foreach ((string heading, Func<int, object?> cell) in columns)
        {
            // Two quantities may share a label, as on a plot of one estimate against another.
            all.Add((all.Exists(other => other.Heading == heading) ? Invariant($"{heading} [{all.Count}]") : heading, cell));
        }

        blocks.Add((rows, [.. all]));
    }

    public string ToCsv()
    {
        string[] headings = [.. blocks.SelectMany(block => block.Columns).Select(column => column.Heading).Distinct()];
        var csv = new CsvWriter(headings);
        foreach ((int rows, (string Heading, Func<int, object?> Cell)[] columns) in blocks)
        {
            Func<int, object?>?[] cells = [.. headings.Select(heading => columns.FirstOrDefault(column => column.Heading == heading).Cell)];
            for (int row = 0; row < rows; row++)
            {
                csv.Row([.. cells.Select(cell => cell?.Invoke(row))]);
            }
        }

        return csv.ToString();
    }
}
