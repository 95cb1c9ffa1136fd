using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Reports.Drawing;

namespace Faultwave.Reports.Maps;

/// <summary>The azimuthal projection in a rectangular or a round frame.</summary>
internal sealed record AzimuthalFrame(Projection Projection, Box Box, double PixelsPerDegree, bool IsRound) : MapFrame(Box)
{
    private static readonly double FinestCosine = Angle.SinCos(2).Cos;

    public double KmPerPixel => GeoPoint.KmPerDegree / PixelsPerDegree;

    /// <summary>To the farthest place in view.</summary>
    public double ReachDeg => (IsRound ? Radius : Box.Center.DistanceTo(new Pixel(Box.Left, Box.Top))) / PixelsPerDegree;

    private double Radius => Box.Width / 2;

    public override Pixel At(GeoPoint place) => At(Projection.Vector(place));

    public override GeoPoint PlaceAt(Pixel at) => Projection.Place((at.X - Box.Center.X) / PixelsPerDegree, (Box.Center.Y - at.Y) / PixelsPerDegree);

    public override bool Contains(Pixel at) => IsRound ? at.DistanceTo(Box.Center) <= Radius + 0.01 : Box.Contains(at);

    public override List<Pixel> Line(IEnumerable<GeoPoint> places)
    {
        List<Pixel> line = Follow(places);
        if (!IsRound)
        {
            return Box.ClipLine(line);
        }

        bool Seen(int i) => i >= 0 && i < line.Count && Contains(line[i]);
        return [.. line.Select((at, i) => Seen(i - 1) || Seen(i) || Seen(i + 1) ? OntoRim(at) : new Pixel(double.NaN, double.NaN))];
    }

    public override IEnumerable<List<Pixel>> Polygon(IReadOnlyList<GeoPoint> places) => [Ring(places)];

    public override IEnumerable<List<Pixel>> Land()
    {
        GeoPoint antipode = Projection.Place(0, 180);
        Shore[] near = [.. Coastlines.For(KmPerPixel).Where(shore =>
            shore.ReachDeg * PixelsPerDegree > 0.8 && Projection.ArcDeg(shore.First) < shore.ReachDeg + ReachDeg)];
        IEnumerable<List<Pixel>> rings = near.Select(shore => Ring(ThinnedOutOfView(shore.Points)));

        // A shore about the antipode is drawn inside out, which one more ring about everything undoes.
        return near.Count(shore => shore.Encloses(antipode)) % 2 == 1 ? rings.Append([.. Outline()]) : rings;
    }

    /// <summary>
    /// A continent's shore is mostly far north or south of the view, where a point to a degree will do. Near the antipode it will not.
    /// </summary>
    private List<GeoPoint> ThinnedOutOfView(GeoPoint[] shore)
    {
        double middleDeg = Projection.Center.LatitudeDeg, farDeg = ReachDeg + 3;
        List<GeoPoint> kept = [shore[0]];
        for (int i = 1; i < shore.Length; i++)
        {
            (GeoPoint place, GeoPoint last) = (shore[i], kept[^1]);
            if (Math.Abs(place.LatitudeDeg - middleDeg) < farDeg || Math.Abs(place.LatitudeDeg + middleDeg) < 3
                || Math.Abs(place.LatitudeDeg - last.LatitudeDeg) + Math.Abs(place.LongitudeDeg - last.LongitudeDeg) > 1)
            {
                kept.Add(place);
            }
        }

        return kept;
    }

    private List<Pixel> Ring(IReadOnlyList<GeoPoint> places)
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

    public override IEnumerable<Pixel> Outline() => IsRound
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
