using System.Numerics.Tensors;
using Faultwave.Numerics;

namespace Faultwave.Inversion.BodyWaves;

/// <summary>
/// Finds the traces to leave out, each with its evidence. Amplitudes are compared, after the correction for distance, with the median
/// peak of the same wave. A small trace may just be nodal, which is worth knowing, so smallness alone is never a fault.
/// </summary>
internal static class Screening
{
    // No radiation pattern makes a peak so many times the median, and scattering fills every node to above this fraction.
    private const double MostLevel = 10, LeastLevel = 1 / 30.0;

    // Against its synthetic, a trace may be off by this factor before its response is doubted.
    private const double MostRatio = 3;

    private const double LeastCorrelation = 0.3, ReversedCorrelation = 0.6, ReversedMargin = 0.2;

    // A median needs so many traces; and if a larger share of them misfit, the source is at fault and not they.
    private const int LeastCompared = 5;
    private const double MostMisfitShare = 0.3;

    private const string ScreenKey = " (teleseismic.screen)";

    /// <summary>The windows that are fit to use before any source is known.</summary>
    public static List<BodyWaveWindow> BeforeFit(IEnumerable<BodyWaveWindow> windows, BodyWaveSettings settings, List<Rejection> leftOut)
    {
        var kept = new List<BodyWaveWindow>();
        foreach (IGrouping<(string, Synthetics.Teleseismic.BodyWave), BodyWaveWindow> kind in windows.GroupBy(window => window.Kind))
        {
            double[] levels = [.. kind.Where(window => !(window.Snr < settings.MinSnr)).Select(window => window.Level)];
            double? typical = levels.Length >= LeastCompared && !settings.Fit.FreeAmplitudes ? Statistics.Median(levels) : null;
            List<BodyWaveWindow> sound = Passing(kind, window => Fault(window, typical, settings), leftOut);
            BodyWaveWindow BestOf(string station) => sound.Where(window => window.Record.Station == station)
                .MaxBy(window => (window.Record.HighestHz, window.Snr))!;
            kept.AddRange(Passing(
                sound, window =>
                    BestOf(window.Record.Station) is var best && best != window ? $"the station's {best.Record.Id} is used instead" : null, leftOut));
        }

        HashSet<string> spread = BestSpread(kept, settings.MaxStations);
        return Passing(
            kept, window => spread.Contains(window.Record.Station) ? null : "a clearer station stands near it (teleseismic.max_stations)", leftOut);
    }

    /// <summary>The windows that a first fit of them does not discredit.</summary>
    public static List<BodyWaveWindow> AfterFit(IReadOnlyList<BodyWaveWindow> windows, WaveformFit fit, List<Rejection> leftOut)
    {
        Dictionary<BodyWaveWindow, string?> faults = [];
        foreach (var kind in windows.Zip(fit.Traces).GroupBy(pair => pair.First.Kind).Where(kind => kind.Count() >= LeastCompared))
        {
            double level = Statistics.Median(kind.Select(pair => pair.First.Level)),
                ratio = Statistics.Median(kind.Select(pair => pair.Second.AmplitudeRatio));
            foreach ((BodyWaveWindow window, TraceFit trace) in kind)
            {
                faults[window] = Misfit(trace, window.Level / level, trace.AmplitudeRatio / ratio, fit.Settings.FreeAmplitudes);
            }
        }

        return faults.Values.Count(fault => fault is not null) > MostMisfitShare * windows.Count
            ? [.. windows]
            : Passing(windows, window => faults.GetValueOrDefault(window), leftOut);
    }

    private static List<BodyWaveWindow> Passing(IEnumerable<BodyWaveWindow> windows, Func<BodyWaveWindow, string?> faultOf, List<Rejection> leftOut)
    {
        (BodyWaveWindow Window, string? Fault)[] judged = [.. windows.Select(window => (window, faultOf(window)))];
        leftOut.AddRange(judged.Where(one => one.Fault is not null).Select(one => new Rejection(one.Window.Trace.Id, one.Fault!)));
        return [.. judged.Where(one => one.Fault is null).Select(one => one.Window)];
    }

    private static string? Fault(BodyWaveWindow window, double? typicalLevel, BodyWaveSettings settings)
    {
        double? level = window.Level / typicalLevel;
        bool quietNode = window.Snr / level >= 1.5 * settings.MinSnr;
        return true switch
        {
            _ when Weighting.UsersFactor(window.Record, settings) == 0 => "its weight is 0 (teleseismic.weights)",
            _ when !(window.Peak is > 0 and < double.PositiveInfinity) => "it is dead: its window holds no signal, or values that are not finite",
            _ when window.Snr < settings.MinSnr && !quietNode =>
                Invariant($"signal-to-noise {Math.Floor(10 * window.Snr.Value) / 10:F1} is under {settings.MinSnr:G3} (teleseismic.min_snr)"),
            _ when settings.Screen && level is > MostLevel or < LeastLevel =>
                $"its peak is {Factor(level.Value)} than the median {window.Record.Wave} peak: "
                + $"it is {(level < 1 ? "dead" : "a glitch")} or wrongly scaled{ScreenKey}",
            _ => null,
        };
    }

    /// <param name="trace">The fit.</param>
    /// <param name="level">The record's peak over the median.</param>
    /// <param name="ratio">Its amplitude ratio over the median.</param>
    /// <param name="freeAmplitudes">Whether sizes mean nothing.</param>
    private static string? Misfit(TraceFit trace, double level, double ratio, bool freeAmplitudes)
    {
        (double observed, double expected) = freeAmplitudes ? (1, 1) : (level, level / ratio);
        double reversed = BestReversed(trace);
        return true switch
        {
            _ when Math.Min(observed, expected) > 0.4 && reversed > Math.Max(ReversedCorrelation, trace.Correlation + ReversedMargin) =>
                Invariant($"its polarity seems reversed: it correlates with its synthetic at {trace.Correlation:F2}, ")
                + Invariant($"and at {reversed:F2} upside down{ScreenKey}"),
            _ when !freeAmplitudes && ((ratio > MostRatio && observed > 1.5) || (ratio < 1 / MostRatio && expected > 0.6)) =>
                $"it is {Factor(ratio)} than the other traces predict, so it seems wrongly scaled{ScreenKey}",
            _ when Math.Max(observed, expected) > 0.8 && trace.Correlation < LeastCorrelation =>
                Invariant($"it is far from a node, yet correlates with its synthetic at only {trace.Correlation:F2}{ScreenKey}"),
            _ => null,
        };
    }

    private static string Factor(double ratio) => Math.Max(ratio, 1 / ratio) is var times && times < 100
        ? Invariant($"{times:F1} times {(ratio > 1 ? "larger" : "smaller")}")
        : Invariant($"{times:N0} times {(ratio > 1 ? "larger" : "smaller")}");

    /// <summary>The best correlation of the record turned upside down, over the shifts allowed.</summary>
    private static double BestReversed(TraceFit fit)
    {
        int first = (int)Math.Round((fit.StartS - fit.Trace.StartS) / fit.DtS), reach = (int)(fit.Trace.MaxShiftS / fit.DtS);
        return Enumerable.Range(first - reach, (2 * reach) + 1)
            .Max(at => -TensorPrimitives.CosineSimilarity<double>(fit.Trace.Samples.AsSpan(at, fit.Synthetic.Length), fit.Synthetic));
    }

    /// <summary>So many stations: the clearest first, then always the farthest from those taken, with a preference for clear ones.</summary>
    private static HashSet<string> BestSpread(List<BodyWaveWindow> windows, int count)
    {
        (string Name, Direction Place, double Merit)[] stations =
        [
            .. windows.GroupBy(window => window.Record.Station).Select(station => (
                station.Key, Direction.From(station.First().Record.Path.AzimuthDeg, 90 - station.First().Record.Path.DistanceDeg),
                station.Sum(window => Math.Log(2 + (window.Snr ?? 0))))),
        ];
        double[] apart = [.. stations.Select(_ => 2.0)];
        var taken = new HashSet<string>();
        while (taken.Count < Math.Min(count, stations.Length))
        {
            int next = Enumerable.Range(0, stations.Length).Where(i => !taken.Contains(stations[i].Name)).MaxBy(i => apart[i] * stations[i].Merit);
            taken.Add(stations[next].Name);
            apart = [.. apart.Select((now, i) => Math.Min(now, (stations[i].Place - stations[next].Place).Length))];
        }

        return taken;
    }
}
