using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Reports.Drawing;

/// <summary>The lower hemisphere in equal-area projection, as a circle on a canvas.</summary>
/// <param name="NorthDeg">Where north lies, clockwise from up.</param>
internal readonly record struct FocalSphere(Pixel Center, double Radius, double NorthDeg = 0)
{
    private static readonly double FinestCosine = Angle.SinCos(3).Cos;

    /// <summary>Where a unit vector, or its opposite if it points up, meets the hemisphere.</summary>
    public Pixel Project(Direction direction)
    {
        Direction down = Turned(direction.Downward, NorthDeg);
        double scale = Radius / Math.Sqrt(1 + down.Down);
        return Center.Moved(scale * down.East, -scale * down.North);
    }

    /// <summary>The unit vector under a pixel, or null outside the circle.</summary>
    public Direction? DirectionAt(Pixel at)
    {
        double east = (at.X - Center.X) / Radius, north = (Center.Y - at.Y) / Radius, squared = (east * east) + (north * north);
        return squared > 1 ? null : Turned(new Direction(north * Math.Sqrt(2 - squared), east * Math.Sqrt(2 - squared), 1 - squared), -NorthDeg);
    }

    /// <summary>The trace of a plane.</summary>
    public IEnumerable<Pixel> Trace(NodalPlane plane) =>
        Enumerable.Range(0, 61).Select(i => Angle.SinCos(3 * i)).Select(turn => (turn.Cos * plane.AlongStrike) + (turn.Sin * plane.DownDip))
            .Select(Level).Select(Project);

    /// <summary>
    /// The P radiation of any tensor, as two caps of one sign on a ground of the other. It vanishes on an elliptic cone about
    /// the axis whose eigenvalue differs in sign from the other two; with no such axis there are no caps.
    /// </summary>
    public (bool GroundIsCompression, List<Pixel>[] Caps) Radiation(MomentTensor tensor)
    {
        (PrincipalAxis t, PrincipalAxis n, PrincipalAxis p) = tensor.Axes();
        double least = 1e-6 * tensor.MomentNm;
        if (p.ValueNm > -least || t.ValueNm < least)
        {
            return (t.ValueNm >= least, []);
        }

        (PrincipalAxis odd, PrincipalAxis other) = n.ValueNm > least ? (p, t) : (t, p);
        Direction Semiaxis(PrincipalAxis axis) => Math.Sqrt(Math.Abs(odd.ValueNm) / Math.Max(least, Math.Abs(axis.ValueNm))) * axis.Direction;
        (Direction wide, Direction narrow) = (Semiaxis(n), Semiaxis(other));
        Direction OnCone(double turn) => Unit(odd.Direction + (Math.Cos(turn) * wide) + (Math.Sin(turn) * narrow));
        List<Direction> cone = [];
        for (int quarter = 0; quarter < 4; quarter++)
        {
            Follow(OnCone, quarter * Math.PI / 2, (quarter + 1) * Math.PI / 2, cone);
        }

        return (n.ValueNm > least, [Lower(cone), Lower(cone.ConvertAll(direction => -1 * direction))]);
    }

    private static Direction Turned(Direction direction, double clockwiseDeg)
    {
        (double sin, double cos) = Angle.SinCos(clockwiseDeg);
        return new Direction((cos * direction.North) - (sin * direction.East), (sin * direction.North) + (cos * direction.East), direction.Down);
    }

    private static Direction Unit(Direction direction) => 1 / direction.Length * direction;

    /// <summary>Keeps rounding from lifting a level vector, which would throw it to the far side.</summary>
    private static Direction Level(Direction direction) => direction with { Down = Math.Max(0, direction.Down) };

    /// <summary>Adds points of a curve, without its end, no more than 3° apart.</summary>
    private static void Follow(Func<double, Direction> curve, double from, double to, List<Direction> points)
    {
        if (to - from < 1e-9 || curve(from).Dot(curve(to)) >= FinestCosine)
        {
            points.Add(curve(from));
            return;
        }

        Follow(curve, from, (from + to) / 2, points);
        Follow(curve, (from + to) / 2, to, points);
    }

    /// <summary>The outline of a convex cap's part below the horizon.</summary>
    private List<Pixel> Lower(List<Direction> cap)
    {
        static Direction Between(Direction from, Direction to, double fraction) => Unit(from + (fraction * (to - from)));

        List<Direction> cut = Polygons.Cut(cap, direction => direction.Down, Between), outline = [];
        foreach ((Direction from, Direction to) in cut.Zip([.. cut.Skip(1), .. cut.Take(1)]))
        {
            Follow(fraction => Between(from, to, fraction), 0, 1, outline);
        }

        return [.. outline.Select(Level).Select(Project)];
    }
}
