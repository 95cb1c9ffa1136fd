using System.Numerics;
using Faultwave.Records;
using Faultwave.Signal;

namespace Faultwave.Inversion.SurfaceWaves;

/// <summary>Samples on a time axis that counts from an origin.</summary>
/// <param name="StartS">The time of the first sample.</param>
/// <param name="IntervalS">The time between samples.</param>
/// <param name="Samples">Displacement in m, unless the record had no response.</param>
public sealed record WaveRecord(double StartS, double IntervalS, double[] Samples)
{
    /// <summary>Enough to follow the phase, and to find an envelope's peak between samples.</summary>
    private const double SamplesPerPeriod = 6;

    /// <summary>The time of the last sample.</summary>
    public double EndS => TimeS(Samples.Length - 1);

    /// <summary>The time of a sample.</summary>
    public double TimeS(double index) => StartS + (index * IntervalS);

    /// <summary>
    /// A sensor's displacement, flat from half the shortest period to twice the longest and sampled no finer than that needs, with a sample
    /// on the origin. The window must have no gap; as much of a margin about it as was recorded is kept.
    /// </summary>
    internal static WaveRecord Of(
        Sensor sensor, GroundAxis axis, double backAzimuthDeg, DateTime origin, (double From, double To) windowS, double marginS,
        (double Shortest, double Longest) periodsS)
    {
        if (periodsS.Shortest * sensor.SampleRateHz < 2.5)
        {
            throw new InputException(Invariant($"at {sensor.SampleRateHz:G4} samples/s it holds no period as short as {periodsS.Shortest:G3} s."));
        }

        var band = new PreFilter(0.25 / periodsS.Longest, 0.5 / periodsS.Longest, 2 / periodsS.Shortest, 2.4 / periodsS.Shortest);
        var removal = new ResponseRemoval(Motion.Displacement, band) { LongestTaperS = periodsS.Longest };
        Trace ground = sensor.Ground(axis, backAzimuthDeg, removal, origin.Plus(windowS.From), origin.Plus(windowS.To), marginS, marginS);
        double intervalS = periodsS.Shortest / SamplesPerPeriod, offsetS = (ground.Start - origin).TotalSeconds;
        double startS = intervalS * Math.Ceiling(offsetS / intervalS), count = Math.Floor((offsetS + ground.DurationS - startS) / intervalS) + 1;
        return count >= 8
            ? new WaveRecord(startS, intervalS, Resampling.Resample(ground.Samples, ground.IntervalS, intervalS, startS - offsetS, (int)count))
            : throw new InputException("it is shorter than one period.");
    }

    /// <summary>The part between two times; there may be no samples.</summary>
    internal WaveRecord Cut(double fromS, double toS)
    {
        (int first, int end) = Indices(fromS, toS);
        return new WaveRecord(TimeS(first), IntervalS, Samples[first..end]);
    }

    internal (int First, int End) Indices(double fromS, double toS)
    {
        int first = (int)Math.Clamp(Math.Ceiling(((fromS - StartS) / IntervalS) - 1e-6), 0, Samples.Length);
        return (first, (int)Math.Clamp(Math.Floor(((toS - StartS) / IntervalS) + 1e-6) + 1, first, Samples.Length));
    }

    internal WaveRecord Through(TimeVariableFilter filter) => this with { Samples = filter.Apply(Samples, StartS, IntervalS) };

    /// <summary>∫ u exp(-iωt) dt at one period.</summary>
    internal Complex Spectrum(double periodS)
    {
        Complex sum = 0, step = Complex.FromPolarCoordinates(1, -Math.Tau * IntervalS / periodS);
        Complex phase = Complex.FromPolarCoordinates(IntervalS, -Math.Tau * StartS / periodS);
        foreach (double sample in Samples)
        {
            (sum, phase) = (sum + (sample * phase), phase * step);
        }

        return sum;
    }
}
