using System.Runtime.CompilerServices;
using Faultwave.Numerics;

namespace Faultwave.GroundMotion;

/// <summary>The peaks, energy and durations of an accelerogram. Integrals are by the trapezium rule, with no baseline correction.</summary>
/// <param name="PgaMS2">The largest absolute sample.</param>
/// <param name="PgvMS">The largest absolute velocity.</param>
/// <param name="PgdM">The largest absolute displacement.</param>
/// <param name="AriasMS">π/(2g) times the integral of squared acceleration (Arias 1970).</param>
/// <param name="Duration5To75S">From 5% to 75% of that integral.</param>
/// <param name="Duration5To95S">From 5% to 95% of it (Trifunac and Brady 1975).</param>
public readonly record struct IntensityMeasures(
    double PgaMS2, double PgvMS, double PgdM, double AriasMS, double Duration5To75S, double Duration5To95S)
{
    /// <summary>Standard gravity.</summary>
    public const double GravityMS2 = 9.80665;

    /// <summary>The measures of an acceleration in m/s²; all 0 for a silent record.</summary>
    public static IntensityMeasures Of(ReadOnlySpan<double> acceleration, double intervalS) =>
        Of(acceleration, intervalS, new double[acceleration.Length]);

    /// <summary>The same, leaving the running Arias intensity (the Husid curve) in <paramref name="arias"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static IntensityMeasures Of(ReadOnlySpan<double> acceleration, double intervalS, Span<double> arias)
    {
        if (acceleration.IsEmpty)
        {
            return default;
        }

        arias = arias[..acceleration.Length];
        double half = intervalS / 2, weight = half * Math.PI / (2 * GravityMS2);
        double velocity = 0, displacement = 0, energy = 0, pga = Math.Abs(acceleration[0]), pgv = 0, pgd = 0;
        arias[0] = 0;
        for (int i = 1; i < acceleration.Length; i++)
        {
            double before = acceleration[i - 1], now = acceleration[i], earlierVelocity = velocity;
            velocity += half * (before + now);
            displacement += half * (earlierVelocity + velocity);
            arias[i] = energy += weight * ((before * before) + (now * now));
            pga = double.MaxNative(pga, Math.Abs(now));
            pgv = double.MaxNative(pgv, Math.Abs(velocity));
            pgd = double.MaxNative(pgd, Math.Abs(displacement));
        }

        double start = Reaches(arias, 0.05);
        return new IntensityMeasures(pga, pgv, pgd, energy, intervalS * (Reaches(arias, 0.75) - start), intervalS * (Reaches(arias, 0.95) - start));
    }

    /// <summary>The fractional sample at which a rising curve reaches a share of its last value.</summary>
    private static double Reaches(ReadOnlySpan<double> curve, double share)
    {
        if (!(curve[^1] > 0))
        {
            return 0;
        }

        double level = share * curve[^1];
        int i = Interpolation.Segment(curve, level);
        return curve[i + 1] > curve[i] ? i + ((level - curve[i]) / (curve[i + 1] - curve[i])) : i;
    }
}
