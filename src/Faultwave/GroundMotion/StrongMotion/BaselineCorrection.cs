using System.Numerics;
using System.Numerics.Tensors;
using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.GroundMotion.StrongMotion;

/// <summary>How long-period noise is kept out of velocity and displacement.</summary>
public enum BaselineMethod
{
    /// <summary>A zero-phase high-pass filter on the padded record (Boore 2005). It also removes any permanent offset.</summary>
    HighPass,

    /// <summary>Steps in the zero level are fitted to the late velocity (Iwan et al. 1985; Boore 2001). It keeps a permanent offset.</summary>
    Steps,
}

/// <summary>Three views of one corrected component, in SI.</summary>
/// <param name="Acceleration">In m/s².</param>
/// <param name="Velocity">In m/s.</param>
/// <param name="Displacement">In m.</param>
public sealed record CorrectedMotion(double[] Acceleration, double[] Velocity, double[] Displacement);

internal static class BaselineCorrection
{
    /// <summary>At each corner, and in each direction of the zero-phase filters.</summary>
    public const int Poles = 4;

    /// <summary>The samples less their zero level: the mean before P if there is a second of it, or else the whole record's.</summary>
    public static double[] Levelled(double[] samples, double intervalS, Onsets onsets)
    {
        int quiet = onsets.PS >= 1 ? (int)(0.9 * onsets.PS.Value / intervalS) : 0;
        double[] levelled = new double[samples.Length];
        TensorPrimitives.Subtract(samples, TensorPrimitives.Average<double>(quiet > 0 ? samples.AsSpan(0, quiet) : samples), levelled);
        return levelled;
    }

    /// <summary>
    /// Filters and integrates with the pads in place, and only then cuts them off. Velocity and displacement therefore start from the
    /// values that the filter's precursor gives them, and do not drift.
    /// </summary>
    public static CorrectedMotion Filtered(double[] levelled, double intervalS, double highPassHz, double? lowPassHz)
    {
        var spectrum = new PaddedSpectrum(levelled, intervalS, highPassHz);
        return new(spectrum.Band(highPassHz, lowPassHz), spectrum.Band(highPassHz, lowPassHz, 1), spectrum.Band(highPassHz, lowPassHz, 2));
    }

    /// <summary>Brings the velocity after the shaking to rest. Null when too little of the record follows the shaking.</summary>
    public static CorrectedMotion? Stepped(double[] levelled, double intervalS, Onsets onsets)
    {
        double restS = onsets.EndS + ((onsets.EndS - onsets.SS) / 2), lengthS = levelled.Length * intervalS;
        if (lengthS - restS < Math.Max(5, onsets.EndS - onsets.SS))
        {
            return null;
        }

        int rest = (int)(restS / intervalS);
        double[] timesS = [.. Enumerable.Range(rest, levelled.Length - rest).Select(i => i * intervalS)];
        (double intercept, double slope) = LeastSquares.Line(timesS, Calculus.Integrate(levelled, intervalS).AsSpan(rest));

        // One step, where the fitted line is zero, if that is during the shaking; otherwise a second level while it lasts.
        double startS = onsets.PS ?? 0, endS = Math.Max(onsets.EndS, startS + intervalS), zeroS = -intercept / slope;
        (double stepS, double during) = zeroS >= startS && zeroS <= endS ? (zeroS, 0) : (endS, (intercept + (slope * endS)) / (endS - startS));
        double Drift(double timeS) => timeS >= stepS ? intercept + (slope * timeS) : during * Math.Max(0, timeS - startS);
        double[] acceleration =
            [.. levelled.Select((value, i) => value - ((Drift((i + 0.5) * intervalS) - Drift((i - 0.5) * intervalS)) / intervalS))];
        double[] velocity = Calculus.Integrate(acceleration, intervalS);
        return new(acceleration, velocity, Calculus.Integrate(velocity, intervalS));
    }
}

/// <summary>A record with its ends tapered and enough zeros for a zero-phase filter to ring out (Converse and Brady 1992).</summary>
internal sealed class PaddedSpectrum
{
    private readonly Complex[] spectrum;
    private readonly int samples;
    private readonly double stepHz;

    public PaddedSpectrum(double[] record, double intervalS, double lowestHz)
    {
        const double LongestTaperS = 1;
        double[] tapered = [.. record];
        int ramp = (int)Math.Min(0.02 * record.Length, LongestTaperS / intervalS);
        Taper.Ends(tapered, ramp, ramp);
        double padded = record.Length + (3 * BaselineCorrection.Poles / lowestHz / intervalS);
        MemoryBudget.Require(64 * padded, Invariant($"A filter corner of {lowestHz:G3} Hz"), "Raise it.");
        int length = Fft.LengthFor((int)padded);
        (spectrum, samples, stepHz) = (Fft.Forward(tapered, length), record.Length, 1 / (length * intervalS));
    }

    /// <summary>The record between two corners, either of which may be absent, integrated so many times.</summary>
    public double[] Band(double? lowHz, double? highHz, int integrations = 0)
    {
        Butterworth? highPass = lowHz is { } low ? Butterworth.HighPass(low, BaselineCorrection.Poles) : null;
        Butterworth? lowPass = highHz is { } high ? Butterworth.LowPass(high, BaselineCorrection.Poles) : null;
        var filtered = new Complex[spectrum.Length];
        filtered[0] = highPass is null ? spectrum[0] : 0;
        for (int bin = 1; bin < filtered.Length; bin++)
        {
            double hz = bin * stepHz, gain = (highPass?.Gain(hz) ?? 1) * (lowPass?.Gain(hz) ?? 1);
            filtered[bin] = gain * gain * spectrum[bin];
            for (int i = 0; i < integrations; i++)
            {
                filtered[bin] *= new Complex(0, -1 / (Math.Tau * hz));
            }
        }

        return Fft.InverseInPlace(filtered)[..samples].ToArray();
    }
}
