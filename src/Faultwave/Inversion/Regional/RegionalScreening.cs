using Faultwave.Numerics;

namespace Faultwave.Inversion.Regional;

/// <summary>
/// Finds records that a wrong gain or polarity sets against the rest. It needs a majority, so it leaves fewer than four stations alone.
/// </summary>
internal static class RegionalScreening
{
    public const int LeastStations = 4;
    private const string Key = "(regional.screen)";

    /// <summary>The traces of the station, or the one trace, that contradicts the fit most; none once a third of those offered have gone.</summary>
    public static Rejection[] Contradicting(WaveformFit fit, int offered)
    {
        const double MostRatio = 4, Reversed = -0.6, LeastShare = 0.1;
        TraceFit[][] stations = [.. fit.Traces.GroupBy(trace => trace.Trace.Station).Select(station => station.ToArray())];
        if (stations.Length < LeastStations || 3 * fit.Traces.Count <= 2 * offered)
        {
            return [];
        }

        double usual = Statistics.Median(stations.Select(Ratio));
        TraceFit[] oddest = stations.MaxBy(station => Math.Abs(Math.Log(Ratio(station) / usual)))!;
        if (Ratio(oddest) / usual is var ratio and (> MostRatio or < 1 / MostRatio))
        {
            return Whole(
                oddest, Invariant($"against its synthetics, the station moves {ratio:G2} times as much as the others do: check its gain {Key}."));
        }

        // Near a node, a small turn of the mechanism reverses the synthetics instead.
        static double Expected(TraceFit[] station) => Power(station, trace => trace.Synthetic);
        double leastPower = LeastShare * Statistics.Median(stations.Select(Expected));
        TraceFit[][] strong = [.. stations.Where(station => Expected(station) >= leastPower)];
        TraceFit[] turned = strong.MaxBy(station => CorrelationReversed(station) - Correlation(station))!;
        if (CorrelationReversed(turned) > Math.Max(-Reversed, Correlation(turned) + 0.3))
        {
            return Whole(turned, Invariant($"the station correlates with its synthetics at {Correlation(turned):F2}, ")
                + Invariant($"but at {CorrelationReversed(turned):F2} if reversed: check its polarity {Key}."));
        }

        TraceFit[] worst = strong.MinBy(Correlation)!;
        if (Correlation(worst) < 0.2 && Statistics.Median(stations.Select(Correlation)) > 0.6)
        {
            return Whole(worst, Invariant(
                $"the station correlates with its synthetics at only {Correlation(worst):F2}: check its polarity, clock and place {Key}."));
        }

        TraceFit? reversed = strong
            .SelectMany(station =>
                station.Where(trace => Math.Min(Share(trace, station, t => t.Observed), Share(trace, station, t => t.Synthetic)) > LeastShare))
            .MinBy(trace => trace.Correlation);
        return reversed is { Correlation: < Reversed }
            ? [new(reversed.Trace.Id, Invariant($"it correlates with its synthetic at {reversed.Correlation:F2}: check its polarity {Key}."))]
            : [];
    }

    private static Rejection[] Whole(TraceFit[] station, string reason) => [.. station.Select(trace => new Rejection(trace.Trace.Id, reason))];

    private static double Power(IEnumerable<TraceFit> traces, Func<TraceFit, double[]> samples) =>
        traces.Sum(trace => Vectors.SumOfSquares(samples(trace)));

    private static double Share(TraceFit trace, TraceFit[] station, Func<TraceFit, double[]> samples) =>
        Power([trace], samples) / Power(station, samples);

    private static double Ratio(TraceFit[] station) => Math.Sqrt(Power(station, trace => trace.Observed) / Power(station, trace => trace.Synthetic));

    /// <summary>At the best of the allowed shifts, since the fit has moved a reversed station as far out of step as it could.</summary>
    private static double CorrelationReversed(TraceFit[] station)
    {
        int most = (int)(station[0].Trace.MaxShiftS / station[0].DtS), taken = (int)Math.Round(station[0].ShiftS / station[0].DtS);
        double best = Enumerable.Range(-most - taken, (2 * most) + 1)
            .Max(lag => -station.Sum(trace => Signal.Correlation.AtLag(trace.Observed, trace.Synthetic, lag)));
        return best / Math.Sqrt(Power(station, trace => trace.Observed) * Power(station, trace => trace.Synthetic));
    }

    private static double Correlation(TraceFit[] station) =>
        Signal.Correlation.Coefficient([.. station.SelectMany(trace => trace.Observed)], [.. station.SelectMany(trace => trace.Synthetic)]);
}
