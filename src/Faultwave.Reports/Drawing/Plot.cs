namespace Faultwave.Reports.Drawing;

/// <summary>What charts and maps share: scattered markers, and one quantity shown by colour.</summary>
internal abstract class Plot : Panel
{
    /// <summary>The most markers drawn of one series; denser ones are thinned where they overlap.</summary>
    public const int MostMarkers = 12_000;

    private readonly List<double> colored = [];
    private ColorScale? colors;
    private Scale? colorRange;

    protected Axis ColorAxis => colors!.Axis;

    protected Ramp Ramp => colors!.Ramp;

    protected double ColorBarWidth(double height) =>
        colors is null ? 0 : 56 + Ticks.For(ColorRange, Math.Min(height, 300), horizontal: false).WidestLabel;

    private Scale ColorRange => colorRange ??= colors!.Fit(colored);

    /// <summary>Adds values to the colour bar's range. A plot has one colour bar: the first scale given.</summary>
    protected void ColorBy(ColorScale scale, IEnumerable<double> values)
    {
        colors ??= scale;
        colored.AddRange(values);
        colorRange = null;
    }

    /// <summary>A value's place on the ramp; NaN if it has none.</summary>
    protected double ShadeOf(double value) => ColorAxis.Reversed ? 1 - ColorRange.Fraction(value) : ColorRange.Fraction(value);

    protected string ColorOf(double value) =>
        ShadeOf(value) is var shade && double.IsNaN(shade) ? Palette.LightGrey : Ramp.At(Math.Round(48 * shade) / 48);

    /// <summary>Draws the markers that are in view, larger ones on top, and returns the indices of those drawn.</summary>
    protected int[] Scatter(
        Canvas canvas, Labels labels, Pixel[] places, Func<Pixel, bool> inView, Marker marker, double[]? values, double[]? radii)
    {
        int[] shown = [.. Enumerable.Range(0, places.Length).Where(i => inView(places[i])).OrderBy(i => Radius(i))];
        shown = Thinning.KeepScattered(shown, i => places[i], MostMarkers);
        foreach (IGrouping<Marker, int> style in shown.GroupBy(
            i => marker with { Radius = Radius(i), Color = values is null ? marker.Color : ColorOf(values[i]) }))
        {
            canvas.Marks([.. style.Select(i => places[i])], style.Key);
        }

        foreach (int i in shown.Length <= 400 ? shown : [])
        {
            labels.Avoid(Box.Around(places[i], Radius(i)));
        }

        return [.. shown.Order()];

        double Radius(int i) => radii is not null && double.IsFinite(radii[i]) ? Math.Round(4 * radii[i]) / 4 : marker.Radius;
    }

    protected void DrawColorBar(Canvas canvas, Box plot)
    {
        if (colors is null)
        {
            return;
        }

        double height = Math.Min(plot.Height - (colored.Exists(Overflows) ? 20 : 0), 300);
        var bar = new Box(plot.Right + 16, plot.Center.Y - (height / 2), 12, height);
        canvas.Raster(bar, Ramp, at => ShadeOf(ColorRange.ValueAt((bar.Bottom - at.Y) / height)), 1);
        canvas.Rectangle(bar, null, Pen.Frame);
        DrawOverflow(canvas, bar);
        var ticks = Ticks.For(ColorRange, height, horizontal: false);
        foreach ((double value, string text) in ticks.Major)
        {
            var at = new Pixel(bar.Right, bar.Bottom - (height * ColorRange.Fraction(value)));
            canvas.Line(at, at.Moved(3, 0), Pen.Frame);
            canvas.Text(at.Moved(6, 0), text);
        }

        TextStyle style = new TextStyle(13, Anchor.Middle, Upward: true).Fitting(ticks.Title, plot.Height + 16);
        canvas.Text(new Pixel(bar.Right + 18 + ticks.WidestLabel, bar.Center.Y), ticks.Title, style);
    }

    private bool Overflows(double value) => ColorRange.Fraction(value) is < -1e-6 or > 1 + 1e-6;

    /// <summary>A pointed end says that some values lie beyond it, and take its colour.</summary>
    private void DrawOverflow(Canvas canvas, Box bar)
    {
        foreach (double value in colored.Where(Overflows).DistinctBy(value => ColorRange.Fraction(value) > 1))
        {
            (double edge, double tip) = ColorRange.Fraction(value) > 1 ? (bar.Top, bar.Top - 9) : (bar.Bottom, bar.Bottom + 9);
            canvas.Polygon([new(bar.Left, edge), new(bar.Center.X, tip), new(bar.Right, edge)], ColorOf(value), Pen.Frame);
        }
    }
}
