using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Records.Quality;

/// <summary>Looks for faults in records. Gains, orientations and clocks are checked only at 25° to 97° from a given hypocentre.</summary>
public static class QualityChecks
{
    /// <summary>Every finding, by channel or sensor.</summary>
    public static IReadOnlyList<QualityFinding> Examine(RecordSet records, Origin? hypocenter = null, Work? work = null)
    {
        ArgumentNullException.ThrowIfNull(records);
        work ??= Work.Default;
        Trace[][] channels = [.. records.Traces.GroupBy(trace => trace.Id).Select(channel => channel.OrderBy(trace => trace.Start).ToArray())];
        List<QualityFinding> findings = [.. work.Map("Checking samples", channels.Length, i => SampleChecks.Examine(channels[i])).SelectMany(found => found)];
        ExpectedArrivals[] distant = hypocenter is null ? [] : ExpectedArrivals.Of(records.Sensors, hypocenter);

        // Each check trusts what the one before it has passed, so that one fault is not reported as several.
        double?[] lateS = work.Map("Checking clocks", distant.Length, i => ClockCheck.ErrorS(Sound(distant[i], findings, DateTime.MinValue, DateTime.MaxValue)));
        findings.AddRange(distant.Zip(lateS).Where(pair => pair.Second is not null).Select(pair => Clock(pair.First.Sensor, pair.Second!.Value, lateS)));

        ResponseRemoval removal = LongPeriodMotion.NewRemoval();
        LongPeriodMotion[] motions = work.Map("Checking gains and orientations", distant.Length, i =>
            LongPeriodMotion.Of(Sound(distant[i], findings, distant[i].P.Plus(-LongPeriodMotion.NoiseS), distant[i].S.Plus(60)), removal));
        QualityFinding[] gains = [.. GainCheck.Examine(motions)];
        findings.AddRange(gains);
        findings.AddRange(motions.Where(motion => !motion.Channels.Any(trace => gains.Any(gain => gain.Channels.Contains(trace.Id))))
            .Select(PolarizationCheck.Examine).OfType<QualityFinding>());
        return [.. findings.OrderBy(finding => finding.Id, StringComparer.Ordinal)];
    }

    private static ExpectedArrivals Sound(ExpectedArrivals expected, List<QualityFinding> findings, DateTime from, DateTime to) => expected with
    {
        Sensor = expected.Sensor with
        {
            Traces = [.. expected.Sensor.Traces.Where(trace =>
                !findings.Any(finding => finding.Fault != QualityFault.Gap && finding.Channels.Contains(trace.Id) && finding.Spoils(from, to)))],
        },
    };

    private static QualityFinding Clock(Sensor sensor, double lateS, double?[] allLateS)
    {
        int alike = allLateS.Count(other => Math.Abs((other ?? double.NaN) - lateS) < 20);
        string mend = alike >= 3 && 3 * alike > allLateS.Length
            ? Invariant($"{alike} sensors agree on about {Statistics.Median(allLateS.OfType<double>()):F0} s, so the event's origin time is the likelier fault.")
            : Invariant($"If it is the clock, give records.shift_s = {{ \"{sensor.Name}?\" = {-lateS:F0} }}.");
        return new QualityFinding(
            sensor.Name,
            QualityFault.Clock,
            Invariant($"a timing error: nothing arrives when P is due, and the waves come about {Math.Abs(lateS):F0} s {(lateS > 0 ? "late" : "early")}. {mend}"),
            [.. sensor.Traces.Select(trace => trace.Id).Distinct()]);
    }
}
