using Faultwave.Sources;
using static Faultwave.Reports.Drawing.FigureData;

namespace Faultwave.Reports.Drawing;

/// <summary>The kinds of series. A value that is not finite, or not positive on a log axis, leaves a gap.</summary>
internal sealed partial class Chart
{
    private const double BandOpacity = 0.22;
    private const int MostRowsUnthinned = 1500;

    private readonly List<string?> seriesNames = [];
    private readonly List<(double X, double Y, double Radius)> balls = [];

    /// <summary>A curve. A dense one is thinned to its extremes in each pixel column.</summary>
    public Chart Line(IEnumerable<double> xs, IEnumerable<double> ys, string? name = null, Pen? pen = null)
    {
        (double[] across, double[] up) = Include(xs, ys, padAcross: y.Reversed);
        pen ??= ColorFor(name);
        Explain(name, pen: pen);
        string series = name ?? Invariant($"line {layers.Count + 1}");
        return Layer(view =>
        {
            Pixel[] line = view.At(across, up);
            List<int> kept = line.Length > MostRowsUnthinned ? Thinning.KeepPeaks(line) : [.. Enumerable.Range(0, line.Length)];
            Pixel[] drawn = [.. kept.Select(i => line[i])];
            view.Stroke([drawn], pen);
            view.Labels.Shun(drawn);
            if (line is [var only] && view.Plot.Contains(only))
            {
                view.Canvas.Circle(only, pen.Width + 1, pen.Color);
            }

            view.Data.Add(series, kept.Count, Column(x, i => across[kept[i]]), Column(y, i => up[kept[i]]));
        });
    }

    /// <summary>An evenly sampled curve, such as a seismogram.</summary>
    public Chart Samples(double start, double interval, IReadOnlyList<double> values, string? name = null, Pen? pen = null) =>
        Line(values.Select((_, i) => start + (i * interval)), values, name, pen);

    public Chart Points(IEnumerable<double> xs, IEnumerable<double> ys, string? name = null, Marker? marker = null, IEnumerable<double>? radii = null)
    {
        marker ??= ColorFor(name);
        Explain(name, marker: marker);
        return Scattered(xs, ys, name, marker, null, radii?.ToArray());
    }

    /// <summary>Points coloured by a third quantity, with a colour bar.</summary>
    public Chart ColoredPoints(
        IEnumerable<double> xs, IEnumerable<double> ys, IEnumerable<double> values, ColorScale scale,
        Marker? marker = null, IEnumerable<double>? radii = null)
    {
        double[] shades = [.. values];
        ColorBy(scale, shades);
        return Scattered(xs, ys, null, marker ?? Palette.Grey, shades, radii?.ToArray());
    }

    /// <summary>The shaded range between two curves. Give it its line's name and they share a colour and a legend entry.</summary>
    public Chart Band(IEnumerable<double> xs, IEnumerable<double> lows, IEnumerable<double> highs, string? name = null, string? color = null)
    {
        (double[] across, double[] low) = Include(xs, lows, padAcross: false);
        (_, double[] high) = Include(across, highs, padAcross: false);
        color ??= ColorFor(name);
        Explain(name, fill: color, opacity: BandOpacity);
        return Layer(view =>
        {
            Pixel[] upper = view.At(across, high), lower = [.. across.Zip(low, (at, value) => new Pixel(view.Across(at), view.Floor(value)))];
            int[] kept = [.. Thinning.KeepPeaks(upper).Union(Thinning.KeepPeaks(lower)).Where(i => upper[i].IsFinite && lower[i].IsFinite).Order()];
            view.Canvas.Polygon(
                view.Plot.ClipPolygon([.. kept.Select(i => upper[i]), .. kept.Select(i => lower[i]).Reverse()]), color, opacity: BandOpacity);
            view.Data.Add(
                name, kept.Length, Column(x, i => across[kept[i]]), Column(y, i => low[kept[i]], ", low"), Column(y, i => high[kept[i]], ", high"));
        });
    }

    /// <summary>Vertical bars from low to high. Add the points after them, under the same name.</summary>
    public Chart ErrorBars(IEnumerable<double> xs, IEnumerable<double> lows, IEnumerable<double> highs, string? name = null, string? color = null)
    {
        (double[] across, double[] low) = Include(xs, lows);
        (_, double[] high) = Include(across, highs);
        var pen = new Pen(color ?? ColorFor(name), 1);
        return Layer(view =>
        {
            view.Stroke(across.SelectMany((at, i) => Capped(new Pixel(view.Across(at), view.Floor(low[i])), view.At(at, high[i]), 2.5, 0)), pen);
            view.Data.Add(name, across.Length, Column(x, i => across[i]), Column(y, i => low[i], ", low"), Column(y, i => high[i], ", high"));
        });
    }

    public Chart HorizontalErrorBars(
        IEnumerable<double> lows, IEnumerable<double> highs, IEnumerable<double> ys, string? name = null, string? color = null)
    {
        (double[] low, double[] up) = Include(lows, ys);
        (double[] high, _) = Include(highs, up);
        var pen = new Pen(color ?? ColorFor(name), 1);
        return Layer(view =>
        {
            view.Stroke(up.SelectMany((at, i) => Capped(view.At(low[i], at), view.At(high[i], at), 0, 2.5)), pen);
            view.Data.Add(name, up.Length, Column(x, i => low[i], ", low"), Column(x, i => high[i], ", high"), Column(y, i => up[i]));
        });
    }

    /// <summary>Columns from zero, centred on the xs, of a width in x's unit.</summary>
    public Chart Bars(IEnumerable<double> xs, IEnumerable<double> heights, double width, string? name = null, string? color = null)
    {
        (double[] across, double[] up) = Include(xs, heights);
        xExtent.Add([.. across.SelectMany(at => new[] { at - (width / 2), at + (width / 2) })]);
        yExtent.Add([0], pad: false);
        color ??= ColorFor(name);
        Explain(name, fill: color);
        return Layer(view =>
        {
            IEnumerable<Box> bars = across.Select((at, i) =>
                Box.Between(new Pixel(view.Across(at - (width / 2)), view.Floor(0)), view.At(at + (width / 2), up[i])));
            view.Canvas.Polygons(bars.Select(bar => view.Plot.ClipPolygon(bar.Corners())), color, new Pen(Palette.White, 0.4));
            view.Data.Add(name, across.Length, Column(x, i => across[i]), Column(y, i => up[i]));
        });
    }

    public Chart HorizontalLine(double value, string? name = null, Pen? pen = null)
    {
        yExtent.Add([value]);
        Explain(name, pen: pen ??= Pen.Reference);
        return Layer(view => view.Stroke([[view.At(view.X.Min, value), view.At(view.X.Max, value)]], pen));
    }

    public Chart VerticalLine(double value, string? name = null, Pen? pen = null)
    {
        xExtent.Add([value]);
        Explain(name, pen: pen ??= Pen.Reference);
        return Layer(view => view.Stroke([[view.At(value, view.Y.Min), view.At(value, view.Y.Max)]], pen));
    }

    /// <summary>Shades a range of x, such as a window or an interval.</summary>
    public Chart Shade(double from, double to, string? name = null, string color = Palette.Grey)
    {
        Explain(name, fill: color, opacity: BandOpacity);
        return Layer(view => view.Canvas.Polygon(
            view.Plot.ClipPolygon(Box.Between(view.At(from, view.Y.Min), view.At(to, view.Y.Max)).Corners()), color, opacity: BandOpacity));
    }

    /// <summary>A grid's values as colours, with a colour bar. The function takes indices into xs and ys; NaN leaves a cell clear.</summary>
    public Chart HeatMap(IEnumerable<double> xs, IEnumerable<double> ys, Func<int, int, double> valueAt, ColorScale scale, bool smooth = false)
    {
        var field = new Field(xs, ys, valueAt);
        xExtent.Add(Field.Edges(field.Xs, x.IsLog), pad: false);
        yExtent.Add(Field.Edges(field.Ys, y.IsLog), pad: false);
        ColorBy(scale, field.Values);
        return Layer(view =>
        {
            Box plot = view.Plot;
            view.Canvas.Raster(plot, Ramp, resolution: smooth ? 1 : 1.5, fractionAt: at => ShadeOf(field.At(
                Field.Position(field.Xs, view.X.ValueAt((at.X - plot.Left) / plot.Width), x.IsLog),
                Field.Position(field.Ys, view.Y.ValueAt((plot.Bottom - at.Y) / plot.Height), y.IsLog),
                smooth)));
            field.Save(view.Data, x, y, ColorAxis);
        });
    }

    /// <summary>Contour lines of a grid. Say their levels in the name or the caption.</summary>
    public Chart Contours(
        IEnumerable<double> xs, IEnumerable<double> ys, Func<int, int, double> valueAt, IEnumerable<double> levels,
        string? name = null, Pen? pen = null)
    {
        var field = new Field(xs, ys, valueAt);
        (double X, double Y)[][] pieces = [.. levels.SelectMany(field.Contour)];
        xExtent.Add(field.Xs, pad: false);
        yExtent.Add(field.Ys, pad: false);
        Explain(name, pen: pen ??= Pen.Frame);
        return Layer(view => view.Stroke(pieces.Select(piece => Array.ConvertAll(piece, point => view.At(point.X, point.Y))), pen));
    }

    /// <summary>Anything, drawn at a data point. Labels keep clear of the radius.</summary>
    public Chart Glyph(double atX, double atY, double radius, Action<Canvas, Pixel> draw)
    {
        Include([atX], [atY]);
        (xExtent.RoomPx, yExtent.RoomPx) = (Math.Max(xExtent.RoomPx, radius), Math.Max(yExtent.RoomPx, radius));
        return Layer(view =>
        {
            if (view.At(atX, atY) is var at && view.Plot.Contains(at))
            {
                draw(view.Canvas, at);
                view.Labels.Avoid(Box.Around(at, radius));
                view.Data.Add("symbol", 1, Column(x, _ => atX), Column(y, _ => atY));
            }
        });
    }

    /// <summary>Where a chart's balls would overlap, all shrink alike, by up to 40%.</summary>
    public Chart Beachball(double atX, double atY, MomentTensor tensor, double radius = 11, string color = Palette.Blue)
    {
        balls.Add((atX, atY, radius));
        double scale = 1;
        return Layer(view => scale = BallScale(view))
            .Glyph(atX, atY, radius, (canvas, at) => Drawing.Beachball.Draw(canvas, at, scale * radius, tensor, color));
    }

    /// <summary>An arrow between two data points, such as a slip vector.</summary>
    public Chart Arrow(double fromX, double fromY, double toX, double toY, Pen? pen = null) =>
        Layer(view => view.Canvas.Arrow(view.At(fromX, fromY), view.At(toX, toY), pen ?? new Pen(Palette.Black, 1)));

    /// <summary>A name beside a point, on whichever side is free; left off if none is.</summary>
    public Chart Label(double atX, double atY, string text, double clearance = 5, string color = Palette.Black) =>
        Layer(view => view.Labels.Add(view.At(atX, atY), clearance, text, new TextStyle(11, Color: color)));

    /// <summary>A legend entry for something drawn without a name.</summary>
    public Chart Key(string name, Pen? pen = null, Marker? marker = null)
    {
        Explain(name, pen, marker);
        return this;
    }

    private static Pixel[][] Capped(Pixel from, Pixel to, double right, double down) =>
        [[from, to], [from.Moved(-right, -down), from.Moved(right, down)], [to.Moved(-right, -down), to.Moved(right, down)]];

    private double BallScale(View view) => Math.Max(0.6, balls
        .Zip(balls.Skip(1), (a, b) => view.At(a.X, a.Y).DistanceTo(view.At(b.X, b.Y)) / (a.Radius + b.Radius))
        .Where(double.IsFinite).Append(1).Min());

    private Chart Scattered(IEnumerable<double> xs, IEnumerable<double> ys, string? name, Marker marker, double[]? values, double[]? radii)
    {
        (double[] across, double[] up) = Include(xs, ys);
        return Layer(view =>
        {
            int[] kept = Scatter(view.Canvas, view.Labels, view.At(across, up), view.Plot.Contains, marker, values, radii);
            view.Data.Add(
                name, kept.Length,
                [
                    Column(x, i => across[kept[i]]), Column(y, i => up[kept[i]]),
                    .. values is null ? [] : new[] { Column(ColorAxis, i => values[kept[i]]) },
                ]);
        });
    }

    private (double[] Xs, double[] Ys) Include(IEnumerable<double> xs, IEnumerable<double> ys, bool padAcross = true)
    {
        double[] across = [.. xs], up = [.. ys];
        if (across.Length != up.Length)
        {
            throw new ArgumentException(Invariant($"A series of \"{y.Label}\" has {across.Length} x values and {up.Length} y values."));
        }

        // What lies beyond one axis's given limits must not stretch the other axis.
        xExtent.Add([.. across.Where((_, i) => !(up[i] < y.Min || up[i] > y.Max))], padAcross);
        yExtent.Add([.. up.Where((_, i) => !(across[i] < x.Min || across[i] > x.Max))]);
        return (across, up);
    }

    /// <summary>The next colour for a new name, and the same one again for a known name.</summary>
    private string ColorFor(string? name)
    {
        if (!seriesNames.Contains(name))
        {
            seriesNames.Add(name);
        }

        return Palette.Series(seriesNames.IndexOf(name));
    }

    private Chart Layer(Action<View> draw)
    {
        layers.Add(draw);
        return this;
    }
}
