using Faultwave.Numerics;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>The measures of one accelerogram, or a statistic of each over many.</summary>
/// <param name="PgaMS2">Peak acceleration.</param>
/// <param name="PgvMS">Peak velocity.</param>
/// <param name="AriasMS">Arias intensity.</param>
/// <param name="DurationS">From 5% to 75% of the Arias intensity.</param>
/// <param name="PsaMS2">Pseudo-spectral acceleration at the settings' frequencies.</param>
/// <param name="FourierMS">The acceleration's Fourier amplitude at those frequencies.</param>
public sealed record Motions(
    double PgaMS2, double PgvMS, double AriasMS, double DurationS, IReadOnlyList<double> PsaMS2, IReadOnlyList<double> FourierMS)
{
    /// <summary>Every measure in one array, in the order of the parameters.</summary>
    internal double[] Flat() => [PgaMS2, PgvMS, AriasMS, DurationS, .. PsaMS2, .. FourierMS];

    internal static Motions FromFlat(double[] values)
    {
        int spectraEnd = 4 + ((values.Length - 4) / 2);
        return new Motions(values[0], values[1], values[2], values[3], values[4..spectraEnd], values[spectraEnd..]);
    }
}

/// <summary>The shaking at one site.</summary>
/// <param name="Mean">The averages that the settings ask for in each case, combined geometrically.</param>
/// <param name="SigmaLn">The standard deviation of each measure's natural logarithm over all trials; 0 for one trial.</param>
/// <param name="Cases">The averages of each fault and, within it, of each of the settings' hypocentres.</param>
/// <param name="PgaRangeMS2">The lowest and the highest PGA of any trial.</param>
public sealed record SiteShaking(Motions Mean, Motions SigmaLn, IReadOnlyList<Motions> Cases, Interval PgaRangeMS2);

/// <summary>One simulated record of one horizontal component.</summary>
/// <param name="StartS">The time of the first sample, after the origin time.</param>
/// <param name="IntervalS">The sampling interval.</param>
/// <param name="AccelerationMS2">The samples, pads included; a power of two of them.</param>
/// <param name="Measured">How many of them, from the first, the measures cover. The rest only fill the transform.</param>
/// <param name="Motions">Its measures.</param>
public sealed record SimulatedRecord(double StartS, double IntervalS, double[] AccelerationMS2, int Measured, Motions Motions);
