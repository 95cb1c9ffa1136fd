namespace Faultwave.Reports.Drawing;

/// <summary>A chart, map, beachball or set of traces: a figure by itself, or one cell of a <see cref="PanelGrid"/>.</summary>
internal abstract class Panel
{
    private readonly List<LegendEntry> legend = [];

    /// <summary>A few words above the panel. A figure of one panel needs none: it has its caption.</summary>
    public string? Title { get; init; }

    public virtual IReadOnlyList<LegendEntry> LegendEntries => legend;

    public virtual double NaturalWidth => 640;

    /// <summary>The figure, with the numbers drawn as its CSV. Sizes are in pixels; 900 is the widest that fits a page.</summary>
    public Figure ToFigure(string name, string caption, double? width = null, double? height = null) =>
        new PanelGrid(1, this) { Width = width ?? NaturalWidth, RowHeight = height }.ToFigure(name, caption);

    /// <summary>The room that ticks, axis labels and a colour bar need about a plot of about this size.</summary>
    public abstract Margins MarginsFor(double width, double height);

    /// <summary>The height that suits a plot of this width.</summary>
    public abstract double HeightFor(double plotWidth);

    /// <summary>The part of the room given that the plot uses: less than all where its shape is fixed.</summary>
    public virtual Box Fit(Box room) => room;

    public abstract void Draw(Canvas canvas, Box plot, FigureData data);

    /// <summary>Adds to the legend. Series of one name share an entry, as a line and its band do.</summary>
    protected void Explain(string? name, Pen? pen = null, Marker? marker = null, string? fill = null, double opacity = 1)
    {
        if (string.IsNullOrEmpty(name))
        {
            return;
        }

        int index = legend.FindIndex(entry => entry.Name == name);
        if (index < 0)
        {
            legend.Add(new LegendEntry(name, pen, marker, fill, opacity));
            return;
        }

        LegendEntry old = legend[index];
        legend[index] = new LegendEntry(name, old.Pen ?? pen, old.Marker ?? marker, old.Fill ?? fill, old.Fill is null ? opacity : old.Opacity);
    }
}

/// <summary>Panels in lettered rows with their frames aligned. Panels whose legends agree share one.</summary>
internal sealed class PanelGrid(int columns, params IEnumerable<Panel> panels)
{
    private const double Pad = 6;
    private const double TitleHeight = 20;

    private readonly Panel[] cells = [.. panels];

    public double Width { get; init; } = 900;

    /// <summary>Null for the height that suits each row's panels.</summary>
    public double? RowHeight { get; init; }

    /// <summary>The columns' relative widths; equal by default.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    private int Columns => Math.Clamp(cells.Length, 1, Math.Max(1, columns));

    public Figure ToFigure(string name, string caption)
    {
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

    private static void DrawHeader(Canvas canvas, Panel panel, Placed placed, string? letter, bool sharedLegend)
    {
        Box header = placed.Header;
        string title = $"{(letter is null ? "" : $"({letter}) ")}{panel.Title}";
        if (title.Length > 0)
        {
            TextStyle style = new TextStyle(13, Bold: true).Fitting(title, header.Width);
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
            ? Math.Max(40, given - header - above - below - (2 * Pad))
            : row.Select((index, i) => cells[index].HeightFor(rooms[i].Width)).Max();
        Box[] plots = [.. row.Select((index, i) => cells[index].Fit(rooms[i] with { Top = top + header + above, Height = height }))];
        layout.AddRange(plots.Select((plot, i) => new Placed(plot, rooms[i] with { Top = top, Height = header })));
        return plots.Max(plot => plot.Bottom) + below;
    }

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
