using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Reports.Drawing;

namespace Faultwave.Reports.Maps;

/// <summary>What lies under and around a map's data: land, sea, graticule, frame and scale.</summary>
internal sealed class Basemap(Canvas canvas, MapFrame frame, Labels labels)
{
    private const string Sea = "#e3eff7";
    private const string Land = "#f8f6f0";

    private static readonly double[] StepsDeg = [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 45];
    private static readonly Pen Coast = new("#7d8b96", 0.6);
    private static readonly Pen GridPen = new(Palette.Grey, 0.5, Opacity: 0.35);
    private static readonly TextStyle Small = new(11);

    private readonly Box box = frame.Box;

    /// <summary>Draws the ground, with any fields over the land and sea but under the coast.</summary>
    public void DrawGround(IReadOnlyList<Action> fields)
    {
        List<List<Pixel>> land = [.. frame.Land().Where(ring => ring.Count > 2).Select(ring => Thinning.Simplify(ring, 0.3))];
        canvas.Polygon(frame.Outline(), Sea);
        canvas.Polygons(land, Land, Coast);
        foreach (Action field in fields)
        {
            field();
        }

        canvas.Polygons(fields.Count > 0 ? land : [], null, Coast with { Color = Palette.Black });
        switch (frame)
        {
            case AzimuthalFrame { IsRound: true } round:
                DrawDistanceRings(round);
                break;
            case AzimuthalFrame regional:
                DrawGraticule(regional);
                DrawScaleBar(regional.KmPerPixel);
                break;
            case WorldFrame world:
                DrawWorldGraticule(world.CentralLongitudeDeg);
                break;
        }
    }

    public void DrawFrame() => canvas.Polygon(frame.Outline(), null, Pen.Frame);

    private static double Step(double leastDeg) => StepsDeg.FirstOrDefault(step => step >= leastDeg, StepsDeg[^1]);

    private static string Degrees(double value, string positive, string negative)
    {
        double wrapped = Math.Round(Angle.Wrap180(value), 6);
        return $"{Numbers.Short(Math.Abs(wrapped), 7)}°{(wrapped % 180 == 0 ? "" : wrapped > 0 ? positive : negative)}";
    }

    private List<Pixel> Meridian(double longitude, double south, double north) =>
        frame.Line(Interpolation.LinearSpaced(south, north, 20).Select(latitude => new GeoPoint(latitude, longitude)));

    private List<Pixel> Parallel(double latitude, double west, double east) =>
        frame.Line(Interpolation.LinearSpaced(west, east, 121).Select(longitude => new GeoPoint(latitude, longitude)));

    private void DrawGlobalGrid() => canvas.Polylines(
        [
            .. Ticks.Multiples(30, 0, 359).Select(longitude => Meridian(longitude, -80, 80)),
            .. Ticks.Multiples(30, -60, 60).Select(latitude => Parallel(latitude, 0, 360)),
        ],
        GridPen with { Opacity = 0.2 });

    private void DrawWorldGraticule(double centerDeg)
    {
        DrawGlobalGrid();
        foreach (double latitude in Ticks.Multiples(30, -60, 60))
        {
            Pixel edge = frame.At(new GeoPoint(latitude, centerDeg - 179.99));
            Pixel end = edge.Moved(-5, -latitude / 12);
            canvas.Text(end, Degrees(latitude, "N", "S"), Small with { Anchor = Anchor.End });
            labels.Avoid(new Box(end.X - 30, end.Y - 7, 30, 14));
        }

        foreach (double longitude in Ticks.Multiples(60, centerDeg - 150, centerDeg + 150))
        {
            labels.Add(frame.At(new GeoPoint(-45, longitude)), 0, Degrees(longitude, "E", "W"), new TextStyle(10, Color: Palette.Grey));
        }
    }

    private void DrawDistanceRings(AzimuthalFrame view)
    {
        DrawGlobalGrid();
        double step = Step(view.ReachDeg / 4.1);
        foreach (double arc in Ticks.Multiples(step, step, view.ReachDeg - (step / 20)))
        {
            canvas.Circle(box.Center, arc * view.PixelsPerDegree, null, Pen.Reference with { Width = 0.7 });
            labels.Add(box.Center.Moved(0, arc * view.PixelsPerDegree), 0, $"{Numbers.Short(arc)}°", Small with { Color = Palette.Grey });
        }

        foreach ((int quarter, string name) in "NESW".Select(letter => letter.ToString()).Index())
        {
            (double sin, double cos) = Angle.SinCos(90 * quarter);
            Pixel Out(double by) => box.Center.Moved(((box.Width / 2) + by) * sin, -((box.Width / 2) + by) * cos);
            canvas.Line(Out(0), Out(4), Pen.Frame);
            canvas.Text(Out(12), name, Small with { Anchor = Anchor.Middle });
        }
    }

    private void DrawGraticule(AzimuthalFrame view)
    {
        GeoPoint center = view.Projection.Center;
        Pixel[] corners = box.Corners();
        GeoPoint[] edge = [.. from side in Enumerable.Range(0, 4)
                              from i in Enumerable.Range(0, 20)
                              select frame.PlaceAt(corners[side].Towards(corners[(side + 1) % 4], i / 20.0))];
        double[] poles = [.. new[] { -90.0, 90 }.Where(pole => box.Contains(frame.At(new GeoPoint(pole, 0))))];
        double[] latitudes = [.. edge.Select(place => place.LatitudeDeg), .. poles];
        double half = poles.Length > 0 ? 180 : edge.Max(place => Math.Abs(Angle.Wrap180(place.LongitudeDeg - center.LongitudeDeg)));
        (double west, double east) = (center.LongitudeDeg - half, center.LongitudeDeg + half);
        double northStep = Step(60 / view.PixelsPerDegree), eastStep = Step(65 / view.PixelsPerDegree / Angle.SinCos(center.LatitudeDeg).Cos);
        (double south, double north) = (Math.Max(-90, latitudes.Min() - northStep), Math.Min(90, latitudes.Max() + northStep));

        var outside = new Labels(box.Grown(80));
        foreach (double longitude in Ticks.Multiples(eastStep, west, east - 1e-6))
        {
            List<Pixel> line = Meridian(longitude, south, north);
            canvas.Polyline(line, GridPen);
            foreach (Pixel at in line.Where(at => at.Y > box.Bottom - 0.05 || (poles.Length > 0 && at.X < box.Left + 0.05)))
            {
                Mark(outside, at, Degrees(longitude, "E", "W"));
            }
        }

        foreach (double latitude in Ticks.Multiples(northStep, south, north).Where(latitude => Math.Abs(latitude) < 90))
        {
            List<Pixel> line = Parallel(latitude, west - eastStep, east + eastStep);
            canvas.Polyline(line, GridPen);
            if (poles.Length > 0)
            {
                labels.Add(
                    frame.At(new GeoPoint(latitude, center.LongitudeDeg)), 0, Degrees(latitude, "N", "S"), Small with { Color = Palette.Grey });
            }
            else
            {
                line.FindAll(at => at.X < box.Left + 0.05).ForEach(at => Mark(outside, at, Degrees(latitude, "N", "S")));
            }
        }

        outside.Draw(canvas);
    }

    private void Mark(Labels outside, Pixel at, string text)
    {
        bool below = at.Y > box.Bottom - 0.05;
        canvas.Line(at, below ? at.Moved(0, 4) : at.Moved(-4, 0), Pen.Frame);
        outside.Add(below ? at.Moved(0, 13) : at.Moved(-7 - (Small.Width(text) / 2), 0), 0, text, Small);
    }

    private void DrawScaleBar(double kmPerPixel)
    {
        double lengthKm = Ticks.RoundUp(box.Width * kmPerPixel / 10), length = lengthKm / kmPerPixel;
        var bar = new Box(box.Left, box.Bottom + 29, length, 4);
        canvas.Rectangle(bar, Palette.White, Pen.Frame);
        canvas.Rectangle(bar with { Width = length / 2 }, Palette.Black);
        canvas.Text(new Pixel(bar.Right + 6, bar.Center.Y), $"{Numbers.Short(lengthKm)} km", Small);
    }
}
