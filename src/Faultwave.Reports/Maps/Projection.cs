using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Reports.Drawing;

namespace Faultwave.Reports.Maps;

/// <summary>
/// The azimuthal equidistant projection of a sphere (Snyder 1987, chapter 25), in degrees of arc east and north of its centre.
/// It has no seam but the antipode, so 180° and the poles are places like any other.
/// </summary>
internal sealed class Projection(GeoPoint center)
{
    private readonly (double Sin, double Cos) latitude = Angle.SinCos(center.LatitudeDeg);

    public GeoPoint Center => center;

    /// <summary>A place's unit vector in the centre's frame, with Down standing for the part towards the centre.</summary>
    public Direction Vector(GeoPoint place)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(place.LatitudeDeg));
        (double sinEast, double cosEast) = Math.SinCos(double.DegreesToRadians(place.LongitudeDeg - center.LongitudeDeg));
        return new Direction((latitude.Cos * sin) - (latitude.Sin * cos * cosEast), cos * sinEast, (latitude.Sin * sin) + (latitude.Cos * cos * cosEast));
    }

    public static (double East, double North) Flat(Direction vector)
    {
        double sideways = Math.Sqrt((vector.East * vector.East) + (vector.North * vector.North));
        double arcDeg = double.RadiansToDegrees(Math.Atan2(sideways, vector.Down));
        return sideways > 0 ? (arcDeg * vector.East / sideways, arcDeg * vector.North / sideways) : (0, arcDeg);
    }

    public (double East, double North) Flat(GeoPoint place) => Flat(Vector(place));

    public double ArcDeg(GeoPoint place) => double.RadiansToDegrees(Math.Acos(Math.Clamp(Vector(place).Down, -1, 1)));

    public GeoPoint Place(double eastDeg, double northDeg)
    {
        double arcDeg = Math.Sqrt((eastDeg * eastDeg) + (northDeg * northDeg));
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(arcDeg));
        return arcDeg > 0 ? Place(new Direction(sin * northDeg / arcDeg, sin * eastDeg / arcDeg, cos)) : center;
    }

    public GeoPoint Place(Direction vector)
    {
        double outward = (latitude.Cos * vector.Down) - (latitude.Sin * vector.North);
        double polar = (latitude.Sin * vector.Down) + (latitude.Cos * vector.North);
        return new GeoPoint(
            Math.Clamp(double.RadiansToDegrees(Math.Atan2(polar, Math.Sqrt((outward * outward) + (vector.East * vector.East)))), -90, 90),
            center.LongitudeDeg + double.RadiansToDegrees(Math.Atan2(vector.East, outward)));
    }
}

/// <summary>A projection placed on a canvas, in a rectangular or a round frame.</summary>
internal sealed record MapFrame(Projection Projection, Box Box, double PixelsPerDegree, bool IsRound)
{
    private static readonly double FinestCosine = Angle.SinCos(2).Cos;

    public double KmPerPixel => GeoPoint.KmPerDegree / PixelsPerDegree;

    /// <summary>To the farthest place in view.</summary>
    public double ReachDeg => (IsRound ? Radius : Box.Center.DistanceTo(new Pixel(Box.Left, Box.Top))) / PixelsPerDegree;

    private double Radius => Box.Width / 2;

    public Pixel At(GeoPoint place) => At(Projection.Vector(place));

    public GeoPoint PlaceAt(Pixel at) => Projection.Place((at.X - Box.Center.X) / PixelsPerDegree, (Box.Center.Y - at.Y) / PixelsPerDegree);

    public bool Contains(Pixel at) => IsRound ? at.DistanceTo(Box.Center) <= Radius + 0.01 : Box.Contains(at);

    /// <summary>The visible parts of the great circles through some places.</summary>
    public List<Pixel> Line(IEnumerable<GeoPoint> places)
    {
        List<Pixel> line = Follow(places);
        if (!IsRound)
        {
            return Box.ClipLine(line);
        }

        bool Seen(int i) => i >= 0 && i < line.Count && Contains(line[i]);
        return [.. line.Select((at, i) => Seen(i - 1) || Seen(i) || Seen(i + 1) ? OntoRim(at) : new Pixel(double.NaN, double.NaN))];
    }

    /// <summary>The visible part of a ring. If the ring holds the antipode, that is the part outside it.</summary>
    public List<Pixel> Ring(IReadOnlyList<GeoPoint> places)
    {
        List<Pixel> ring = Follow(places.Concat(places.Take(1)));
        if (!IsRound)
        {
            return Box.ClipPolygon(ring);
        }

        List<Pixel> kept = [];
        foreach (Pixel at in ring)
        {
            if (Contains(at) || kept.Count == 0 || OntoRim(at).DistanceTo(kept[^1]) > 3)
            {
                kept.Add(OntoRim(at));
            }
        }

        return kept;
    }

    public IEnumerable<Pixel> Outline() => IsRound
        ? Enumerable.Range(0, 180).Select(i => Angle.SinCos(2 * i)).Select(turn => Box.Center.Moved(Radius * turn.Sin, Radius * turn.Cos))
        : Box.Corners();

    private Pixel At(Direction vector)
    {
        (double east, double north) = Projection.Flat(vector);
        return Box.Center.Moved(PixelsPerDegree * east, -PixelsPerDegree * north);
    }

    private Pixel OntoRim(Pixel at) => Contains(at) ? at : Box.Center.Towards(at, Radius / at.DistanceTo(Box.Center));

    private List<Pixel> Follow(IEnumerable<GeoPoint> places)
    {
        List<Pixel> line = [];
        Direction? last = null;
        foreach (Direction next in places.Select(Projection.Vector))
        {
            Bend(last ?? next, next, 0, line);
            last = next;
        }

        return line;
    }

    /// <summary>Halves an arc until it is short, and until it turns little about the antipode, where short arcs draw long.</summary>
    private void Bend(Direction from, Direction to, int depth, List<Pixel> line)
    {
        Direction middle = from + to, fromSide = new(from.North, from.East, 0), toSide = new(to.North, to.East, 0);
        bool straight = from.Dot(to) > FinestCosine && (middle.Down > 0 || fromSide.Dot(toSide) >= FinestCosine * fromSide.Length * toSide.Length);
        if (straight || depth == 24 || middle.Length < 1e-9)
        {
            line.Add(At(to));
            return;
        }

        middle = 1 / middle.Length * middle;
        Bend(from, middle, depth + 1, line);
        Bend(middle, to, depth + 1, line);
    }
}
