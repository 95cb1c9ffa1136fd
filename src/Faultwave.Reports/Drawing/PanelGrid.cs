namespace Faultwave.Reports.Drawing;

/// <summary>Panels in lettered rows with their frames aligned. Legends that agree are drawn once, and a stack of charts shares its x range.</summary>
internal sealed class PanelGrid(int columns, params IEnumerable<Panel> panels)
{
    private const double Pad = 6;
    private const double TitleHeight = 20;

    private static readonly TextStyle TitleStyle = new(13, Bold: true);

    private readonly Panel[] cells = [.. panels];

    public double Width { get; init; } = 900;

    /// <summary>Null for the height that suits each row's panels.</summary>
    public double? RowHeight { get; init; }

    /// <summary>The columns' relative widths; equal by default.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    private int Columns => Math.Clamp(cells.Length, 1, Math.Max(1, columns));

    public Figure ToFigure(string name, string caption)
    {
        Chart.AlignHorizontally(Columns == 1 ? cells.OfType<Chart>() : []);
        Chart.ShareTitles(cells, Columns);
        IReadOnlyList<LegendEntry> fullest = cells.Select(cell => cell.LegendEntries).MaxBy(entries => entries.Count) ?? [];
        bool shared = cells.Count(cell => cell.LegendEntries.Count > 0) > 1 && cells.All(cell => cell.LegendEntries.All(fullest.Contains));
        double top = Pad + (shared ? Legend.Height(fullest, Width - 70) : 0);
        List<Placed> layout = [];
        foreach (int[] row in Enumerable.Range(0, cells.Length).Chunk(Columns))
        {
            top = Arrange(row, top, shared, layout) + Pad;
        }

        var canvas = new Canvas(Width, Math.Ceiling(top));
        var data = new FigureData();
        Legend.Draw(canvas, shared ? fullest : [], new Pixel(60, Pad), Width - 70);
        foreach ((int index, Placed placed) in layout.Index())
        {
            data.Panel = cells.Length > 1 ? Letter(index) : null;
            DrawHeader(canvas, cells[index], placed, data.Panel, shared);
            cells[index].Draw(canvas, placed.Plot, data);
        }

        return new Figure(name, caption, canvas.ToSvg(caption), data.ToCsv());
    }

    private static string Letter(int index) => (index < 26 ? "" : Letter((index / 26) - 1)) + (char)('a' + (index % 26));

    /// <summary>The header starts over the plot's left edge, unless its legend or title needs the room that a narrow plot leaves.</summary>
    private static Box HeaderOver(Panel panel, Box plot, Box header)
    {
        Box moved = header.Inside(new Margins(plot.Left - header.Left, 0, 0, 0));
        bool fits = Legend.Height(panel.LegendEntries, moved.Width) == Legend.Height(panel.LegendEntries, header.Width)
            && TitleStyle.Width($"(m) {panel.Title}") <= moved.Width;
        return fits ? moved : header;
    }

    private static void DrawHeader(Canvas canvas, Panel panel, Placed placed, string? letter, bool sharedLegend)
    {
        Box header = placed.Header;
        string title = $"{(letter is null ? "" : $"({letter}) ")}{panel.Title}";
        if (title.Length > 0)
        {
            TextStyle style = TitleStyle.Fitting(title, header.Width);
            canvas.Text(new Pixel(header.Left, header.Top + 8), style.Shortened(title, header.Width), style);
        }

        IReadOnlyList<LegendEntry> entries = sharedLegend ? [] : panel.LegendEntries;
        Legend.Draw(canvas, entries, new Pixel(header.Left, header.Bottom - Legend.Height(entries, header.Width)), header.Width);
    }

    /// <summary>Lays out one row and returns its bottom.</summary>
    private double Arrange(int[] row, double top, bool sharedLegend, List<Placed> layout)
    {
        Box[] rooms = [.. row.Select(Room)];
        double header = row.Select((index, i) => (cells.Length > 1 || cells[index].Title is not null ? TitleHeight : 0)
            + (sharedLegend ? 0 : Legend.Height(cells[index].LegendEntries, rooms[i].Width))).Max();
        double above = row.Max(index => MarginsOf(index).Top), below = row.Max(index => MarginsOf(index).Bottom);
        double height = RowHeight is { } given
            ? Math.Max(40, given - header - above - LastRowBelow(row) - (2 * Pad))
            : row.Select((index, i) => cells[index].HeightFor(rooms[i].Width)).Max();
        Box[] plots = [.. row.Select((index, i) => cells[index].Fit(rooms[i] with { Top = top + header + above, Height = height }))];
        layout.AddRange(plots.Select((plot, i) => new Placed(plot, HeaderOver(cells[row[i]], plot, rooms[i] with { Top = top, Height = header }))));
        return plots.Max(plot => plot.Bottom) + below;
    }

    /// <summary>The room under the foot of a row's columns: a row that leaves its axis's title to the last is no taller for it.</summary>
    private double LastRowBelow(int[] row) => row.Max(index => MarginsOf(index + ((cells.Length - 1 - index) / Columns * Columns)).Bottom);

    /// <summary>A plot's left edge and width, in line with the others of its kind in its column.</summary>
    private Box Room(int index)
    {
        int column = index % Columns;
        Margins[] margins = [.. Enumerable.Range(0, cells.Length)
            .Where(other => other % Columns == column && cells[other].GetType() == cells[index].GetType()).Select(MarginsOf)];
        double left = Pad + Enumerable.Range(0, column).Sum(ColumnWidth);
        return new Box(left, 0, ColumnWidth(column), 0).Inside(new Margins(margins.Max(m => m.Left), 0, margins.Max(m => m.Right), 0));
    }

    private double ColumnWidth(int column) => (Width - (2 * Pad)) * (Weights is null ? 1.0 / Columns : Weights[column] / Weights.Take(Columns).Sum());

    private Margins MarginsOf(int index)
    {
        double width = ColumnWidth(index % Columns) - 70;
        return cells[index].MarginsFor(width, RowHeight - 70 ?? cells[index].HeightFor(width));
    }

    private sealed record Placed(Box Plot, Box Header);
}
