using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.Records.Quality;

/// <summary>Finds a clock error by sliding the expected P and S together along a record, to where both meet a rise in energy.</summary>
internal static class ClockCheck
{
    /// <summary>What the Earth's departures from ak135 and a catalogue's errors can explain.</summary>
    private const int OnTimeS = 10;

    private const int LongestErrorS = 3700, SignalS = 20, NoiseS = 80, GuardS = 4;

    // Rises in energy, as log10 ratios.
    private const double NoOnset = 0.6, ClearP = 1.2, ClearS = 0.3, Margin = 1.2;

    private static readonly (double LowHz, double HighHz)[] PBands = [(0.03, 0.15), (0.5, 2)], SBands = [(0.02, 0.1)];

    /// <summary>The seconds by which the sensor's arrivals are late, or null if they are on time or do not show.</summary>
    public static double? ErrorS(ExpectedArrivals expected)
    {
        Trace[] longest = [.. expected.Sensor.Traces.GroupBy(trace => trace.Id).Select(channel => channel.MaxBy(trace => trace.DurationS)!)];
        Energy[] Envelopes(bool vertical, (double LowHz, double HighHz)[] bands, DateTime due, double reachS) =>
        [
            .. from whole in longest
               where (whole.Orientation?.IsVertical ?? false) == vertical
               let trace = whole.Cut(due.Plus(-reachS - (2 * NoiseS)), due.Plus(reachS + (2 * SignalS)))
               from band in bands
               where band.HighHz < 0.4 * trace.SampleRateHz && trace.DurationS > NoiseS
               select new Energy(trace, band.LowHz, band.HighHz),
        ];
        int[] onTime = [.. Enumerable.Range(-OnTimeS, (2 * OnTimeS) + 1)];
        Energy[] near = Envelopes(vertical: true, PBands, expected.P, OnTimeS);
        if (onTime.Any(lateS => Rise(near, expected.P.AddSeconds(lateS)) >= NoOnset))
        {
            return null;
        }

        Energy[] verticals = Envelopes(vertical: true, PBands, expected.P, LongestErrorS);
        Energy[] horizontals = Envelopes(vertical: false, SBands, expected.S, LongestErrorS);
        double RiseP(int lateS) => Rise(verticals, expected.P.AddSeconds(lateS));
        double RiseS(int lateS) => Rise(horizontals, expected.S.AddSeconds(lateS));
        double Score(int lateS) => Known(RiseP(lateS)) + Known(RiseS(lateS));

        // Without S to confirm it, a late onset may only be a later phase after a nodal P, or the surface waves.
        bool IsConfirmed(int lateS) => double.IsNaN(RiseS(lateS))
            ? lateS < expected.LaterS[0] && expected.LaterS.All(phaseS => lateS < phaseS - (2 * SignalS) || lateS > phaseS + SignalS)
            : RiseS(lateS) >= ClearS;
        int best = Enumerable.Range(-LongestErrorS, (2 * LongestErrorS) + 1).Where(lateS => RiseP(lateS) >= ClearP && IsConfirmed(lateS))
            .DefaultIfEmpty(0).MaxBy(Score);
        if (Score(best) < onTime.Max(Score) + Margin)
        {
            return null;
        }

        // The long window finds the arrival; a short one finds its start.
        int onsetS = Enumerable.Range(best - SignalS, (2 * SignalS) + 1).MaxBy(lateS => Known(Rise(verticals, expected.P.AddSeconds(lateS), 3, 0)));
        return Math.Abs(onsetS) > 2 * OnTimeS ? onsetS : null;
    }

    private static double Known(double rise) => double.IsNaN(rise) ? 0 : rise;

    /// <summary>The largest rise of any envelope; NaN where none holds the time.</summary>
    private static double Rise(Energy[] envelopes, DateTime time, int signalS = SignalS, int guardS = GuardS) =>
        envelopes.Aggregate(double.NaN, (largest, envelope) => double.MaxNumber(largest, envelope.Rise(time, signalS, guardS)));

    /// <summary>A band's energy, summed second by second.</summary>
    private sealed class Energy
    {
        private readonly DateTime start;
        private readonly double[] totals;

        public Energy(Trace trace, double lowHz, double highHz)
        {
            double[] samples = [.. trace.Samples];
            Detrend.Linear(samples);
            Taper.Ends(samples, (int)(SignalS * trace.SampleRateHz), 0);
            Butterworth.BandPass(lowHz, highHz, 2).Sampled(trace.IntervalS).Apply(samples);
            (start, totals) = (trace.Start, new double[(int)trace.DurationS + 1]);
            for (int second = 1; second < totals.Length; second++)
            {
                totals[second] = totals[second - 1]
                    + Vectors.SumOfSquares(
                        samples.AsSpan((int)((second - 1) * trace.SampleRateHz)..(int)(second * trace.SampleRateHz)));
            }
        }

        public double Rise(DateTime time, int signalS, int guardS)
        {
            double at = Math.Round((time - start).TotalSeconds), noiseFrom = Math.Max(at - guardS - NoiseS, SignalS);
            double Mean(double from, double to) => (totals[(int)to] - totals[(int)from]) / (to - from);
            return at - guardS - noiseFrom >= SignalS && at + signalS < totals.Length && Mean(noiseFrom, at - guardS) is > 0 and var noise
                ? Math.Log10(Mean(at, at + signalS) / noise)
                : double.NaN;
        }
    }
}
