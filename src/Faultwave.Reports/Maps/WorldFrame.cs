using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Reports.Drawing;

namespace Faultwave.Reports.Maps;

/// <summary>The whole globe in Mollweide's equal-area ellipse (Snyder 1987, chapter 31), in a box twice as wide as high.</summary>
internal sealed record WorldFrame(Box Box, double CentralLongitudeDeg) : MapFrame(Box)
{
    /// <summary>Lines are cut at the seam in the plane of longitude from the centre and latitude.</summary>
    private static readonly Box Sheet = new(-180, -90, 360, 180);

    public override Pixel At(GeoPoint place) => Project(new Pixel(Angle.Wrap180(place.LongitudeDeg - CentralLongitudeDeg), place.LatitudeDeg));

    public override GeoPoint PlaceAt(Pixel at)
    {
        double theta = Math.Asin(Math.Clamp((Box.Center.Y - at.Y) / (Box.Height / 2), -1, 1));
        return new GeoPoint(
            Math.Clamp(double.RadiansToDegrees(Math.Asin(Math.Clamp(((2 * theta) + Math.Sin(2 * theta)) / Math.PI, -1, 1))), -90, 90),
            CentralLongitudeDeg + (360 * (at.X - Box.Center.X) / Box.Width / Math.Cos(theta)));
    }

    public override bool Contains(Pixel at) => double.Hypot((at.X - Box.Center.X) / Box.Width, (at.Y - Box.Center.Y) / Box.Height) <= 0.5001;

    public override List<Pixel> Line(IEnumerable<GeoPoint> places) =>
        [.. Copies(Unwrapped(AlongGreatCircles([.. places]))).SelectMany(Sheet.ClipLine).Select(Project)];

    public override IEnumerable<List<Pixel>> Polygon(IReadOnlyList<GeoPoint> places) => Rings(AlongGreatCircles([.. places, .. places.Take(1)]));

    public override IEnumerable<List<Pixel>> Land() => Coastlines.For(360 * GeoPoint.KmPerDegree / Box.Width)
        .Where(shore => shore.ReachDeg > 0.5).SelectMany(shore => Rings([.. shore.Points, shore.Points[0]]));

    public override IEnumerable<Pixel> Outline() => Bent([.. Sheet.Corners()]);

    private static IEnumerable<GeoPoint> AlongGreatCircles(GeoPoint[] places) => places.Take(1).Concat(places.Zip(places.Skip(1)).SelectMany(leg =>
    {
        GreatCircle path = leg.First.PathTo(leg.Second);
        int steps = 1 + (int)path.DistanceDeg;
        return Enumerable.Range(1, steps).Select(step => leg.First.Moved(path.DistanceDeg * step / steps, path.AzimuthDeg));
    }));

    private static IEnumerable<Pixel[]> Copies(List<Pixel> line) =>
        Enumerable.Range(-2, 5).Select(turns => line.Select(at => at.Moved(360 * turns, 0)).ToArray()).Where(copy => copy.Any(Sheet.Contains));

    private IEnumerable<List<Pixel>> Rings(IEnumerable<GeoPoint> closed)
    {
        List<Pixel> ring = Unwrapped(closed);
        if (ring.Count > 0 && Math.Abs(ring[^1].X - ring[0].X) > 180)
        {
            // A ring about a pole ends a turn from its start. Three turns closed along the pole cover the sheet with no join in view.
            double turn = ring[^1].X - ring[0].X, pole = 90 * Math.Sign(ring[0].Y);
            Pixel[] turns = [.. Enumerable.Range(-1, 3).SelectMany(count => ring.Select(at => at.Moved(count * turn, 0)))];
            return [Bent(Sheet.ClipPolygon([.. turns, turns[^1] with { Y = pole }, turns[0] with { Y = pole }]))];
        }

        return Copies(ring).Select(copy => Bent(Sheet.ClipPolygon(copy)));
    }

    private List<Pixel> Unwrapped(IEnumerable<GeoPoint> places)
    {
        List<Pixel> line = [];
        foreach (GeoPoint place in places)
        {
            double last = line.Count > 0 ? line[^1].X : 0;
            line.Add(new Pixel(last + Angle.Wrap180(place.LongitudeDeg - CentralLongitudeDeg - last), place.LatitudeDeg));
        }

        return line;
    }

    /// <summary>Projects a ring of the sheet, with points added so that its cuts along the seam follow the ellipse.</summary>
    private List<Pixel> Bent(List<Pixel> ring) =>
    [
        .. from i in Enumerable.Range(0, ring.Count)
           let next = ring[(i + 1) % ring.Count]
           let steps = 1 + (int)(2 * Math.Abs(next.Y - ring[i].Y))
           from step in Enumerable.Range(0, steps)
           select Project(ring[i].Towards(next, (double)step / steps)),
    ];

    private Pixel Project(Pixel sheet)
    {
        // Newton's method on 2θ + sin 2θ = π sin φ, which crawls at the poles, where the answer is known.
        double twice = double.DegreesToRadians(sheet.Y), target = Math.PI * Math.Sin(twice);
        for (double change = 1; Math.Abs(sheet.Y) < 89.99 && Math.Abs(change) > 1e-7; twice -= change)
        {
            change = (twice + Math.Sin(twice) - target) / (1 + Math.Cos(twice));
        }

        (double sin, double cos) = Math.SinCos(Math.Abs(sheet.Y) < 89.99 ? twice / 2 : twice);
        return Box.Center.Moved(Box.Width * cos * sheet.X / 360, -Box.Height * sin / 2);
    }
}
