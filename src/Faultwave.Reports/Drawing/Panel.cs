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
