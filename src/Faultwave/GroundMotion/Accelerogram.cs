using Faultwave.Earth;
using Faultwave.Numerics;

namespace Faultwave.GroundMotion;

/// <summary>One component of ground acceleration, in m/s².</summary>
/// <param name="Id">The channel.</param>
/// <param name="Samples">Positive upward, if vertical.</param>
/// <param name="IsVertical">Otherwise it is horizontal, or of unknown direction.</param>
/// <param name="AzimuthDeg">Of a horizontal, clockwise from north; null where unknown.</param>
public sealed record AccelerogramComponent(string Id, double[] Samples, bool IsVertical, double? AzimuthDeg);

/// <summary>The components of one instrument, on one time axis: at most a vertical and two horizontals.</summary>
/// <param name="Name">The instrument.</param>
/// <param name="Start">The UTC time of the first sample.</param>
/// <param name="IntervalS">The sampling interval.</param>
/// <param name="Components">At least one, all of one length.</param>
public sealed record Accelerogram(string Name, DateTime Start, double IntervalS, IReadOnlyList<AccelerogramComponent> Components)
{
    /// <summary>The station's code; by default the name.</summary>
    public string Station { get => field ?? Name; init; }

    /// <summary>Null where unknown.</summary>
    public GeoPoint? Place { get; init; }

    /// <summary>Of each component.</summary>
    public int Samples => Components[0].Samples.Length;

    /// <summary>The samples times their interval.</summary>
    public double LengthS => Samples * IntervalS;

    /// <summary>Null if there is none.</summary>
    public AccelerogramComponent? Vertical => Components.FirstOrDefault(component => component.IsVertical);

    /// <summary>The other components.</summary>
    public IReadOnlyList<AccelerogramComponent> Horizontals => [.. Components.Where(component => !component.IsVertical)];

    /// <summary>Null unless there are a vertical and two horizontals of known azimuths at least 30° from parallel.</summary>
    internal double[][]? UpNorthEast()
    {
        if (Vertical is not { } up || Horizontals is not [{ AzimuthDeg: { } firstDeg } first, { AzimuthDeg: { } secondDeg } second])
        {
            return null;
        }

        ((double sin1, double cos1), (double sin2, double cos2)) = (Angle.SinCos(firstDeg), Angle.SinCos(secondDeg));
        double determinant = (cos1 * sin2) - (sin1 * cos2);
        double[] Mix(double ofFirst, double ofSecond) =>
            [.. first.Samples.Zip(second.Samples, (a, b) => ((ofFirst * a) + (ofSecond * b)) / determinant)];
        return Math.Abs(determinant) < 0.5 ? null : [up.Samples, Mix(sin2, -sin1), Mix(-cos2, cos1)];
    }
}
