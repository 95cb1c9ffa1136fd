using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Faultwave.Numerics;

namespace Faultwave.Reports.Drawing;

/// <summary>An SVG document of plain shapes. It has no ids, classes or styles, so it draws alike alone and among others in a page.</summary>
internal sealed partial class Canvas(double width, double height)
{
    private const double TolerancePx = 0.12;

    private readonly StringBuilder body = new();

    public void Line(Pixel from, Pixel to, Pen pen) => Polyline([from, to], pen);

    /// <summary>A line, broken at each point that is not finite.</summary>
    public void Polyline(IEnumerable<Pixel> points, Pen pen) => Polylines([points], pen);

    public void Polylines(IEnumerable<IEnumerable<Pixel>> lines, Pen pen) =>
        Path(string.Concat(lines.SelectMany(Unbroken).Select(PathData)), Paint(null, pen));

    public void Polygon(IEnumerable<Pixel> ring, string? fill, Pen? outline = null, double opacity = 1) => Polygons([ring], fill, outline, opacity);

    /// <summary>Rings as one shape: a ring inside another is a hole.</summary>
    public void Polygons(IEnumerable<IEnumerable<Pixel>> rings, string? fill, Pen? outline = null, double opacity = 1) =>
        Path(string.Concat(rings.SelectMany(Unbroken).Select(ring => PathData(ring) + "z")), Paint(fill, outline, opacity));

    public void Rectangle(Box box, string? fill, Pen? outline = null, double opacity = 1) => Polygon(box.Corners(), fill, outline, opacity);

    public void Circle(Pixel center, double radius, string? fill, Pen? outline = null, double opacity = 1) =>
        Write($"<circle cx=\"{Number(center.X)}\" cy=\"{Number(center.Y)}\" r=\"{Number(radius)}\"{Paint(fill, outline, opacity)}/>\n");

    public void Arrow(Pixel from, Pixel to, Pen pen)
    {
        double length = from.DistanceTo(to), head = Math.Min(0.45 * length, 4 + (2 * pen.Width));
        if (length > 0.5)
        {
            Pixel neck = to.Towards(from, head / length);
            double right = 0.4 * (to.Y - neck.Y), down = 0.4 * (neck.X - to.X);
            Line(from, neck, pen);
            Polygon([to, neck.Moved(right, down), neck.Moved(-right, -down)], pen.Color);
        }
    }

    public void Mark(Pixel at, Marker marker) => Marks([at], marker);

    /// <summary>Many markers of one style, in little space. Where they are few, a thin edge keeps neighbours apart.</summary>
    public void Marks(IReadOnlyCollection<Pixel> places, Marker marker)
    {
        if (marker is { Shape: Shape.Circle, Open: false, Radius: < 2.5 })
        {
            // Strokes of no length are dots. In batches, since one path's overlaps would not darken each other.
            string paint = Paint(null, new Pen(marker.Color, 2 * marker.Radius, Opacity: marker.Opacity));
            foreach (Pixel[] batch in places.Chunk(Math.Max(8, places.Count / 200)))
            {
                Path(string.Concat(batch.Select(at => $"M{Number(at.X)} {Number(at.Y)}h.01")), paint);
            }

            return;
        }

        bool open = marker.Open || marker.Shape == Shape.Cross;
        Pen edge = open ? new Pen(marker.Color, 1.2, Opacity: marker.Opacity) : new Pen(Palette.Black, 0.5, Opacity: marker.Opacity);
        Write($"<g{Paint(open ? null : marker.Color, edge, marker.Opacity)}>");
        foreach (Pixel at in places)
        {
            Write(marker.Shape == Shape.Circle
                ? $"<circle cx=\"{Number(at.X)}\" cy=\"{Number(at.Y)}\" r=\"{Number(marker.Radius)}\"/>"
                : $"<path d=\"{PathData(Outline(at, marker))}z\"/>");
        }

        Write("</g>\n");
    }

    /// <summary>Text whose middle is at the given height. Superscript characters are drawn as raised plain ones, which every font has.</summary>
    public void Text(Pixel at, string text, TextStyle? style = null)
    {
        if (text.Length == 0)
        {
            return;
        }

        style ??= TextStyle.Plain;
        string content = Superscript().Replace(Markup.Escape(text), match => Raised(match.Groups[1].Value, match.Groups[2].Value, style.Size));
        string place = style.Upward
            ? $"transform=\"translate({Number(at.X + (0.35 * style.Size))} {Number(at.Y)}) rotate(-90)\""
            : $"x=\"{Number(at.X)}\" y=\"{Number(at.Y + (0.35 * style.Size))}\"";
        string anchor = style.Anchor switch { Anchor.Middle => " text-anchor=\"middle\"", Anchor.End => " text-anchor=\"end\"", _ => "" };
        string halo = style.Halo ? " stroke=\"#fff\" stroke-width=\"2.6\" paint-order=\"stroke\"" : "";
        Write($"<text {place} font-size=\"{Number(style.Size)}\" fill=\"{Markup.Escape(style.Color)}\""
            + $"{anchor}{(style.Bold ? " font-weight=\"bold\"" : "")}{halo}>{content}</text>\n");
    }

    /// <summary>Fills a box with a ramp's colours. The function gives 0 to 1 at a pixel, or NaN to leave it clear.</summary>
    public void Raster(Box box, Ramp ramp, Func<Pixel, double> fractionAt, double resolution = 1.5)
    {
        int columns = Math.Max(1, (int)Math.Ceiling(resolution * box.Width)), rows = Math.Max(1, (int)Math.Ceiling(resolution * box.Height));
        byte[] png = Png.Encode(columns, rows, ramp, (column, row) =>
            fractionAt(new Pixel(box.Left + ((column + 0.5) * box.Width / columns), box.Top + ((row + 0.5) * box.Height / rows))));
        Write($"<image x=\"{Number(box.Left)}\" y=\"{Number(box.Top)}\" width=\"{Number(box.Width)}\" height=\"{Number(box.Height)}\""
            + $" preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{Convert.ToBase64String(png)}\"/>\n");
    }

    /// <summary>The whole document. The description is what a screen reader says.</summary>
    public string ToSvg(string description) => $"""
        <svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{Number(width)}" height="{Number(height)}"
         viewBox="0 0 {Number(width)} {Number(height)}" font-family="Helvetica, Arial, 'Liberation Sans', sans-serif"
         stroke-linejoin="round" stroke-linecap="round" fill-rule="evenodd" role="img" aria-label="{Markup.Escape(description)}">
        <rect width="100%" height="100%" fill="#fff"/>
        {body}</svg>

        """;

    private static string Number(double value) => (Math.Round(value, 2) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static string Raised(string power, string rest, double size)
    {
        string plain = string.Concat(power.Select(sign => "−0123456789"["⁻⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(sign, StringComparison.Ordinal)]));

        // Some renderers drop an ordinary space at the start of a span.
        return $"<tspan dy=\"{Number(-0.38 * size)}\" font-size=\"{Number(0.75 * size)}\">{plain}</tspan>"
            + (rest.Length > 0 ? $"<tspan dy=\"{Number(0.38 * size)}\">{rest.Replace(' ', '\u00A0')}</tspan>" : "");
    }

    private static string Paint(string? fill, Pen? pen, double opacity = 1)
    {
        string paint = $" fill=\"{Markup.Escape(fill ?? "none")}\"" + (opacity < 1 ? $" fill-opacity=\"{Number(opacity)}\"" : "");
        return pen is null ? paint : $"{paint} stroke=\"{Markup.Escape(pen.Color)}\" stroke-width=\"{Number(pen.Width)}\""
            + (pen.Opacity < 1 ? $" stroke-opacity=\"{Number(pen.Opacity)}\"" : "")
            + pen.Dash switch
            {
                Dash.Dashed => $" stroke-dasharray=\"5 {Number(2.5 + pen.Width)}\"",
                Dash.Dotted => $" stroke-dasharray=\"0.1 {Number(2 + pen.Width)}\"",
                _ => "",
            };
    }

    private static IEnumerable<List<Pixel>> Unbroken(IEnumerable<Pixel> points)
    {
        List<Pixel> run = [];
        foreach (Pixel point in points.Append(new Pixel(double.NaN, double.NaN)))
        {
            if (point.IsFinite)
            {
                run.Add(point);
            }
            else if (run.Count > 0)
            {
                yield return run;
                run = [];
            }
        }
    }

    /// <summary>Steps between places rounded to a tenth of a pixel: short to write, and no error builds up.</summary>
    private static string PathData(List<Pixel> points)
    {
        var data = new StringBuilder();
        (double x, double y) = (0, 0);
        foreach ((int index, Pixel point) in Thinning.Simplify(points, TolerancePx).Index())
        {
            (double nextX, double nextY) = (Math.Round(point.X, 1), Math.Round(point.Y, 1));
            data.Append(index switch { 0 => 'M', 1 => 'l', _ => ' ' }).Append(Number(nextX - x)).Append(' ').Append(Number(nextY - y));
            (x, y) = (nextX, nextY);
        }

        return data.Replace(" -", "-").ToString();
    }

    private static List<Pixel> Outline(Pixel at, Marker marker)
    {
        // Radii give the shapes about the same weight as a circle.
        (int corners, double startDeg, double outer, double inner) = marker.Shape switch
        {
            Shape.Square => (4, 45, 1.25, 1.25),
            Shape.Triangle => (3, 0, 1.35, 1.35),
            Shape.InvertedTriangle => (3, 180, 1.35, 1.35),
            Shape.Diamond => (4, 0, 1.25, 1.25),
            Shape.Star => (10, 0, 1.4, 0.56),
            _ => (8, 45, 1.2, 0),
        };
        return [.. Enumerable.Range(0, corners).Select(corner =>
        {
            (double sin, double cos) = Angle.SinCos(startDeg + (360.0 * corner / corners));
            double radius = marker.Radius * (corner % 2 == 0 ? outer : inner);
            return at.Moved(radius * sin, -radius * cos);
        })];
    }

    [GeneratedRegex("([⁻⁰¹²³⁴-⁹]+)([^⁻⁰¹²³⁴-⁹]*)")]
    private static partial Regex Superscript();

    private void Write(string markup) => body.Append(markup);

    private void Path(string data, string paint)
    {
        if (data.Length > 0)
        {
            Write($"<path d=\"{data}\"{paint}/>\n");
        }
    }
}
