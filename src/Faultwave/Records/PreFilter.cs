using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.Records;

/// <summary>
/// The zero-phase band in which a response is divided out: 0 to the first corner, 1 from the second to the third, 0 from the fourth.
/// </summary>
public sealed record PreFilter
{
    /// <summary>A band is chosen where the instrument keeps this much of its peak gain: 40 dB down.</summary>
    private const double UsableGain = 0.01;

    private const double DeafGain = 0.001;

    private const double PassOfNyquist = 0.8, StopOfNyquist = 0.9;

    /// <summary>Four rising corners, from 0 up. Without the upper two the band reaches as high as each record's sampling allows.</summary>
    public PreFilter(double lowStopHz, double lowPassHz, double highPassHz = double.MaxValue, double highStopHz = double.PositiveInfinity)
    {
        if (!(lowStopHz >= 0 && lowStopHz < lowPassHz && lowPassHz <= highPassHz && highPassHz < highStopHz))
        {
            throw new InputException(
                Invariant($"the pre-filter's corners must rise, and are {lowStopHz}, {lowPassHz}, {highPassHz}, {highStopHz} Hz."));
        }

        (LowStopHz, LowPassHz, HighPassHz, HighStopHz) = (lowStopHz, lowPassHz, highPassHz, highStopHz);
    }

    /// <summary>Nothing passes below this.</summary>
    public double LowStopHz { get; }

    /// <summary>Everything passes from here.</summary>
    public double LowPassHz { get; }

    /// <summary>Everything passes up to here.</summary>
    public double HighPassHz { get; }

    /// <summary>Nothing passes above this.</summary>
    public double HighStopHz { get; }

    /// <summary>From 0 to 1.</summary>
    public double Gain(double frequencyHz) => Taper.FourCorner(frequencyHz, LowStopHz, LowPassHz, HighPassHz, HighStopHz);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{LowStopHz:G3}, {LowPassHz:G3}, {HighPassHz:G3}, {HighStopHz:G3} Hz");

    /// <summary>From four cycles in the record to 0.8 of the Nyquist frequency, less what the instrument hardly senses.</summary>
    internal static PreFilter Choose(Trace trace, Response response)
    {
        (double lowHz, double highHz) = Sensed(trace, response, 4 / Math.Max(trace.DurationS, trace.IntervalS), UsableGain);

        // Two digits, so that records of about one length share a band.
        double digitHz = Math.Pow(10, Math.Floor(Math.Log10(lowHz)) - 1);
        lowHz = Math.Min(digitHz * Math.Round(lowHz / digitHz), highHz);
        return new PreFilter(lowHz / 2, lowHz, highHz, highHz * StopOfNyquist / PassOfNyquist);
    }

    /// <summary>An edge of the pass band at which the instrument has lost all but a thousandth of its gain; null if neither is.</summary>
    internal double? DeafHz(Trace trace, Response response)
    {
        (double lowHz, double highHz) = Sensed(trace, response, LowPassHz, DeafGain);
        return lowHz > 1.001 * LowPassHz
            ? LowPassHz
            : 1.1 * highHz < Math.Min(HighPassHz, PassOfNyquist * trace.SampleRateHz / 2) ? HighPassHz : null;
    }

    /// <summary>This band, lowered if it reaches past a trace's Nyquist frequency, where the anti-alias filter has left nothing to restore.</summary>
    internal PreFilter Within(Trace trace)
    {
        double nyquistHz = trace.SampleRateHz / 2;
        return HighStopHz <= nyquistHz ? this
            : LowPassHz <= PassOfNyquist * nyquistHz
                ? new PreFilter(LowStopHz, LowPassHz, Math.Min(HighPassHz, PassOfNyquist * nyquistHz), StopOfNyquist * nyquistHz)
                : throw new InputException(Invariant($"{trace.Id}: at {trace.SampleRateHz:G6} samples/s it holds nothing above {LowPassHz:G3} Hz."));
    }

    /// <summary>The band in which the instrument keeps a part of its peak gain.</summary>
    private static (double LowHz, double HighHz) Sensed(Trace trace, Response response, double lowestHz, double part)
    {
        double highestHz = PassOfNyquist * trace.SampleRateHz / 2;
        double[] hz = Interpolation.LogSpaced(Math.Min(lowestHz, highestHz / 2), highestHz, 100);
        double[] toVelocity = [.. response.At(hz, Motion.Velocity).Select(value => double.IsFinite(value.Magnitude) ? value.Magnitude : 0)];
        (double Low, double High) Band(Motion motion, double partOfPeak)
        {
            double[] gains = [.. toVelocity.Select((gain, i) => gain * Math.Pow(hz[i], Motion.Velocity - motion))];
            double least = partOfPeak * gains.Max();
            return (hz[Array.FindIndex(gains, gain => gain >= least)], hz[Array.FindLastIndex(gains, gain => gain >= least)]);
        }

        // A pole-zero file is in displacement whatever the sensor, so there the motion to which it is flattest is taken as its own.
        Motion own = response.Input.Motion != Motion.Displacement
            ? response.Input.Motion
            : Enum.GetValues<Motion>().MaxBy(motion => Band(motion, 0.8) is var (low, high) ? high / low : 0);
        return Band(own, part);
    }
}
