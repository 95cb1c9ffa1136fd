using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Reports.Drawing;
using Faultwave.Sources;
using static Faultwave.Reports.Drawing.FigureData;

namespace Faultwave.Reports.Maps;

/// <summary>
/// A map with coastlines and no borders. A new one frames what is drawn on it, and shows the whole world if that spans much of it.
/// Layers are drawn in the order added; a named one enters the legend.
/// </summary>
internal sealed class Map : Plot
{
    private readonly List<GeoPoint> framed = [];
    private readonly List<Action<View>> layers = [];
    private readonly List<Action<View>> fields = [];
    private MapExtent? extent;

    /// <summary>The centre of a round view with rings of distance, in which azimuths and distances from it are true.</summary>
    public GeoPoint? Center { get; init; }

    public override double NaturalWidth => Framing.Kind switch { MapKind.Round => 520, MapKind.World => 860, _ => 640 };

    private MapExtent Framing => extent ??= Center is { } center ? MapExtent.Round(center, framed) : MapExtent.Fitted(framed);

    public static Map Azimuthal(GeoPoint center, string? title = null) => new() { Center = center, Title = title };

    /// <summary>Widens the view to hold these places.</summary>
    public Map Frame(params IEnumerable<GeoPoint> places)
    {
        framed.AddRange(places);
        extent = null;
        return this;
    }

    /// <summary>Markers, with a label beside each where there is room.</summary>
    public Map Points(
        IEnumerable<GeoPoint> places, string? name = null, Marker? marker = null, IEnumerable<string>? labels = null,
        IEnumerable<double>? radii = null)
    {
        Explain(name, marker: marker ??= Palette.Blue);
        return Scattered([.. places], name, marker, null, labels?.ToArray(), radii?.ToArray());
    }

    /// <summary>Markers coloured by a quantity, with a colour bar.</summary>
    public Map ColoredPoints(
        IEnumerable<GeoPoint> places, IEnumerable<double> values, ColorScale scale,
        Marker? marker = null, IEnumerable<string>? labels = null, IEnumerable<double>? radii = null)
    {
        double[] shades = [.. values];
        ColorBy(scale, shades);
        return Scattered([.. places], null, marker ?? Palette.Grey, shades, labels?.ToArray(), radii?.ToArray());
    }

    /// <summary>Great circles from each place to the next.</summary>
    public Map Line(IEnumerable<GeoPoint> places, string? name = null, Pen? pen = null)
    {
        GeoPoint[] line = [.. places];
        Frame(line).Backdrop([line], name, pen);
        return Layer(view => Save(view.Data, name ?? "line", line));
    }

    /// <summary>Lines such as faults, which may run far beyond the view and do not widen it.</summary>
    public Map Backdrop(IEnumerable<IReadOnlyList<GeoPoint>> lines, string? name = null, Pen? pen = null)
    {
        IReadOnlyList<GeoPoint>[] all = [.. lines];
        Explain(all.Length > 0 ? name : null, pen: pen ??= new Pen(Palette.Black, 1.2));
        return Layer(view => view.Canvas.Polylines(all.Select(view.Frame.Line), pen));
    }

    public Map GreatCircles(GeoPoint from, IEnumerable<GeoPoint> ends, string? name = null, Pen? pen = null)
    {
        GeoPoint[] places = [.. ends];
        return Frame([from, .. places]).Backdrop(places.Select(end => new[] { from, end }), name, pen ?? new Pen(Palette.Grey, 0.7, Opacity: 0.7));
    }

    /// <summary>An outline with a pale fill, such as a fault's surface projection.</summary>
    public Map Polygon(IEnumerable<GeoPoint> corners, string? name = null, Pen? pen = null, double fillOpacity = 0.12)
    {
        GeoPoint[] ring = [.. corners];
        pen ??= new Pen(Palette.Black, 1.2);
        Explain(name, fill: fillOpacity > 0 ? pen.Color : null, opacity: fillOpacity);
        return Layer(view => view.Canvas.Polygons(view.Frame.Polygon(ring), pen.Color, opacity: fillOpacity))
            .Line([.. ring, .. ring.Take(1)], name, pen);
    }

    public Map Beachball(GeoPoint place, MomentTensor tensor, double radius = 13, string color = Palette.Blue) => Frame(place).Layer(view =>
    {
        // The ball turns with the meridian, which leans away from the map's centre.
        Pixel at = view.Frame.At(place), north = view.Frame.At(place.Moved(0.01, 0));
        Drawing.Beachball.Draw(view.Canvas, at, radius, tensor, color, Angle.Atan2Deg(north.X - at.X, at.Y - north.Y));
        view.Labels.Avoid(Box.Around(at, radius));
        Save(view.Data, "mechanism", [place], Drawing.Beachball.Columns(tensor));
    });

    /// <summary>A grid's values as colours under the coast. Longitudes run on past 180 without a jump. NaN leaves a cell clear.</summary>
    public Map Field(
        IEnumerable<double> longitudes, IEnumerable<double> latitudes, Func<int, int, double> valueAt, ColorScale scale, bool smooth = true)
    {
        var field = new Field(longitudes, latitudes, valueAt);
        ColorBy(scale, field.Values);
        double middle = field.Xs.Length > 0 ? (field.Xs[0] + field.Xs[^1]) / 2 : 0;
        double ValueAt(GeoPoint place) => field.At(
            Drawing.Field.Position(field.Xs, middle + Angle.Wrap180(place.LongitudeDeg - middle)),
            Drawing.Field.Position(field.Ys, place.LatitudeDeg),
            smooth);
        fields.Add(view =>
        {
            view.Canvas.Raster(view.Frame.Box, Ramp, resolution: 1, fractionAt: at =>
                view.Frame.Contains(at) ? ShadeOf(ValueAt(view.Frame.PlaceAt(at))) : double.NaN);
            field.Save(view.Data, "Longitude (°)", "Latitude (°)", ColorAxis);
        });
        return Frame(from longitude in field.Xs from latitude in field.Ys select new GeoPoint(latitude, longitude));
    }

    /// <summary>Contour lines of a grid. Say their levels in the name or the caption.</summary>
    public Map Contours(
        IEnumerable<double> longitudes, IEnumerable<double> latitudes, Func<int, int, double> valueAt, IEnumerable<double> levels,
        string? name = null, Pen? pen = null) => Backdrop(
            levels.SelectMany(new Field(longitudes, latitudes, valueAt).Contour)
                .Select(piece => Array.ConvertAll(piece, at => new GeoPoint(at.Y, at.X))),
            name,
            pen ?? Pen.Frame);

    /// <summary>A name beside a place, on whichever side is free; left off if none is.</summary>
    public Map Label(GeoPoint place, string text, double clearance = 5, TextStyle? style = null) =>
        Layer(view => view.Labels.Add(view.Frame.At(place), clearance, text, style));

    /// <summary>A legend entry for something drawn without a name.</summary>
    public Map Key(string name, Pen? pen = null, Marker? marker = null)
    {
        Explain(name, pen, marker);
        return this;
    }

    public override Margins MarginsFor(double width, double height) => Framing.MarginsFor(ColorBarWidth(height));

    public override double HeightFor(double plotWidth) => Framing.HeightFor(plotWidth);

    public override Box Fit(Box room) => Framing.Aspect is { } aspect ? room.Fitted(aspect) : room;

    public MapFrame FrameIn(Box plot) => Framing.In(plot);

    public override void Draw(Canvas canvas, Box plot, FigureData data)
    {
        var view = new View(canvas, FrameIn(plot), new Labels(plot), data);
        var basemap = new Basemap(canvas, view.Frame, view.Labels);
        basemap.DrawGround([.. fields.Select(field => (Action)(() => field(view)))]);
        layers.ForEach(layer => layer(view));
        basemap.DrawFrame();
        view.Labels.Draw(canvas);
        DrawColorBar(canvas, Framing.Kind == MapKind.Round ? plot.Grown(8) : plot);
    }

    private static void Save(FigureData data, string? series, GeoPoint[] places, params IEnumerable<(string, Func<int, object?>)> more) => data.Add(
        series, places.Length,
        [Column("Longitude (°)", i => places[i].LongitudeDeg, 7), Column("Latitude (°)", i => places[i].LatitudeDeg), .. more]);

    private Map Scattered(GeoPoint[] places, string? name, Marker marker, double[]? values, string[]? labels, double[]? radii) =>
        Frame(places).Layer(view =>
        {
            Pixel[] pixels = Array.ConvertAll(places, view.Frame.At);
            int[] kept = Scatter(view.Canvas, view.Labels, pixels, view.Frame.Contains, marker, values, radii);
            List<(string, Func<int, object?>)> more = values is null ? [] : [Column(ColorAxis, i => values[kept[i]])];
            if (labels is not null)
            {
                Array.ForEach(kept, i => view.Labels.Add(pixels[i], (radii?[i] ?? marker.Radius) + 1, labels[i]));
                more.Add(("Name", i => labels[kept[i]]));
            }

            Save(view.Data, name, Array.ConvertAll(kept, i => places[i]), more);
        });

    private Map Layer(Action<View> draw)
    {
        layers.Add(draw);
        return this;
    }

    private sealed record View(Canvas Canvas, MapFrame Frame, Labels Labels, FigureData Data);
}
