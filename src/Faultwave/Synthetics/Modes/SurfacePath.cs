using Faultwave.Earth;
using Faultwave.Numerics;

namespace Faultwave.Synthetics.Modes;

/// <summary>The way that one train of surface waves takes to a receiver.</summary>
/// <param name="ShortestKm">The receiver's distance from the epicentre.</param>
/// <param name="Orbit">1 for the short way (R1), 2 for the long way (R2), 3 for R1 once more round the Earth, and so on.</param>
public readonly record struct SurfacePath(double ShortestKm, int Orbit = 1)
{
    /// <summary>The length of a great circle.</summary>
    public const double CircumferenceKm = 360 * GeoPoint.KmPerDegree;

    /// <summary>Whether the train leaves in the direction opposite to the receiver's.</summary>
    public bool LeavesBackwards => Orbit % 2 == 0;

    /// <summary>The distance travelled.</summary>
    public double LengthKm => (Orbit / 2 * CircumferenceKm) + (LeavesBackwards ? -ShortestKm : ShortestKm);

    /// <summary>The path on which a train travels so far.</summary>
    public static SurfacePath OfLength(double lengthKm) =>
        new(Math.Abs(Math.IEEERemainder(lengthKm, CircumferenceKm)), 1 + (int)(2 * lengthKm / CircumferenceKm));

    /// <summary>The azimuth at which the train leaves, for a receiver at this one.</summary>
    internal double TakeoffAzimuthDeg(double azimuthDeg) => Angle.Wrap360(azimuthDeg + (LeavesBackwards ? 180 : 0));

    /// <summary>Geometrical spreading in 1/√m: the width of the wavefront is the distance on a plane, and R sin Δ on a sphere.</summary>
    internal double Spreading(EarthShape earth) =>
        1 / Math.Sqrt(earth == EarthShape.Flat ? 1e3 * LengthKm : Waveguide.RadiusM * Math.Abs(Math.Sin(1e3 * ShortestKm / Waveguide.RadiusM)));
}
