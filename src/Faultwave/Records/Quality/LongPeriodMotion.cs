using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.Records.Quality;

/// <summary>A sensor's channels as ground velocity on one time axis, from before P to after S, unrotated.</summary>
internal sealed class LongPeriodMotion
{
    public const double NoiseS = 120;
    private const double IntervalS = 0.5, MarginS = 100, AfterS = 80;

    private readonly DateTime start;
    private readonly double[][] samples;

    private LongPeriodMotion(ExpectedArrivals expected, Trace[] channels, DateTime start, double[][] samples) =>
        (Expected, Channels, this.start, this.samples) = (expected, channels, start, samples);

    /// <summary>A new one for each set of records, since it keeps its filters.</summary>
    public static ResponseRemoval NewRemoval() => new(Motion.Velocity, new PreFilter(0.008, 0.016, 0.3, 0.45)) { LongestTaperS = 20 };

    public ExpectedArrivals Expected { get; }

    public IReadOnlyList<Trace> Channels { get; }

    /// <summary>Of the channels that hold the noise and P, and have a response.</summary>
    public static LongPeriodMotion Of(ExpectedArrivals expected, ResponseRemoval removal)
    {
        DateTime from = expected.P.Plus(-NoiseS - MarginS), to = expected.S.Plus(AfterS);
        var channels = new List<(Trace Trace, double[] Samples)>();
        foreach (Trace trace in expected.Sensor.Traces.Where(trace => trace.Covers(expected.P.Plus(-NoiseS / 2), expected.P.Plus(AfterS)))
            .DistinctBy(trace => trace.Id))
        {
            try
            {
                // Decimating first makes the transform short; the response is smooth over what is kept.
                Trace cut = trace.Cut(from, to);
                double startS = Math.Max(0, Math.Ceiling((cut.Start - from).TotalSeconds / IntervalS)) * IntervalS;
                int count = (int)(((cut.End - from).TotalSeconds - startS) / IntervalS);
                double[] centred = [.. cut.Samples];
                Detrend.Linear(centred);
                Trace slow = cut with
                {
                    Start = from.Plus(startS),
                    SampleRateHz = 1 / IntervalS,
                    Samples = Resampling.Resample(centred, cut.IntervalS, IntervalS, (from.Plus(startS) - cut.Start).TotalSeconds, count),
                };
                channels.Add((trace, [.. Enumerable.Repeat(double.NaN, (int)(startS / IntervalS)), .. removal.Apply(slow).Samples]));
            }
            catch (InputException)
            {
                // The step that needs this channel says why it cannot be used.
            }
        }

        return new LongPeriodMotion(expected, [.. channels.Select(channel => channel.Trace)], from, [.. channels.Select(channel => channel.Samples)]);
    }

    /// <summary>The same in a narrower band.</summary>
    public LongPeriodMotion InBand(double lowHz, double highHz) => new(Expected, [.. Channels], start, [.. samples.Select(channel =>
    {
        double[] filtered = [.. channel];
        Butterworth.BandPass(lowHz, highHz, 3).Sampled(IntervalS).Apply(filtered.AsSpan(Recorded(filtered)));
        return filtered;
    })]);

    /// <summary>The mean product of two channels over what both hold of a window; NaN if that is under half of it.</summary>
    public double Covariance(int first, int second, DateTime from, DateTime to)
    {
        int Index(DateTime time) => (int)((time - start).TotalSeconds / IntervalS);
        (double[] a, double[] b) = (samples[first], samples[second]);
        int begin = Math.Max(Index(from), Math.Max(Recorded(a), Recorded(b))), count = Math.Min(Index(to), Math.Min(a.Length, b.Length)) - begin;
        return 2 * count >= Index(to) - Index(from)
            ? Vectors.Dot(a.AsSpan(begin, count), b.AsSpan(begin, count)) / count
            : double.NaN;
    }

    public double Rms(int channel, DateTime from, DateTime to) => Math.Sqrt(Covariance(channel, channel, from, to));

    public Direction DirectionOf(int channel) =>
        Direction.From(Channels[channel].Orientation!.Value.AzimuthDeg, Channels[channel].Orientation!.Value.DipDeg);

    /// <summary>The index of the first sample; those before a late start are NaN.</summary>
    private static int Recorded(double[] channel) => Array.FindIndex(channel, double.IsFinite);
}
