using Faultwave.Numerics;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>A rectangle of a fault, cut into equal subfaults. It dips to the right of its strike.</summary>
/// <param name="CornerKm">The top corner that the strike runs from, in the frame of the sites: north, east and depth.</param>
/// <param name="StrikeDeg">Clockwise from north.</param>
/// <param name="DipDeg">From 0 to 90.</param>
/// <param name="LengthKm">Along strike; above 0.</param>
/// <param name="WidthKm">Down dip; above 0.</param>
public sealed record FaultSegment(Direction CornerKm, double StrikeDeg, double DipDeg, double LengthKm, double WidthKm)
{
    /// <summary>Subfaults along strike; default 1.</summary>
    public int Columns { get; init => field = (int)Require.Positive(value); } = 1;

    /// <summary>Subfaults down dip; default 1.</summary>
    public int Rows { get; init => field = (int)Require.Positive(value); } = 1;

    /// <summary>Each subfault's relative slip, row after row from the top; null, the default, for 1 everywhere.</summary>
    public IReadOnlyList<double>? Slip { get; init; }

    /// <summary>Its relative part of the moment; null, the default, for area times slip. Give it on every segment or on none.</summary>
    public double? MomentShare { get; init; }

    /// <summary>The unit vector along strike.</summary>
    public Direction AlongStrike => Direction.From(StrikeDeg, 0);

    /// <summary>The unit vector down dip.</summary>
    public Direction DownDip => Direction.From(StrikeDeg + 90, DipDeg);

    /// <summary>The four corners, the top edge first.</summary>
    public IReadOnlyList<Direction> OutlineKm => [CornerKm, PointKm(LengthKm, 0), PointKm(LengthKm, WidthKm), PointKm(0, WidthKm)];

    internal int Count => Rows * Columns;

    internal double CellLengthKm => LengthKm / Columns;

    internal double CellWidthKm => WidthKm / Rows;

    /// <summary>The point at these distances from the corner.</summary>
    public Direction PointKm(double alongKm, double downKm) => CornerKm + (alongKm * AlongStrike) + (downKm * DownDip);

    /// <summary>The place on the rectangle that is nearest a point.</summary>
    internal (double AlongKm, double DownKm) Nearest(Direction pointKm) =>
        (Math.Clamp((pointKm - CornerKm).Dot(AlongStrike), 0, LengthKm), Math.Clamp((pointKm - CornerKm).Dot(DownDip), 0, WidthKm));

    /// <summary>The shortest distance to the rectangle: Rrup, for a point on the surface.</summary>
    public double DistanceKm(Direction pointKm)
    {
        (double alongKm, double downKm) = Nearest(pointKm);
        return (pointKm - PointKm(alongKm, downKm)).Length;
    }

    /// <summary>The shortest distance to the rectangle's projection on the surface: Rjb.</summary>
    public double JoynerBooreKm(Direction pointKm) =>
        (this with { CornerKm = CornerKm with { Down = pointKm.Down }, DipDeg = 0, WidthKm = WidthKm * Angle.SinCos(DipDeg).Cos })
            .DistanceKm(pointKm);

    /// <summary>As many whole subfaults of at least this size as fit, and at least one, as EXSIM counts them.</summary>
    internal static int CellsIn(double spanKm, double cellKm) => (int)Math.Clamp(Math.Floor((spanKm / cellKm) + 1e-6), 1, int.MaxValue);
}
