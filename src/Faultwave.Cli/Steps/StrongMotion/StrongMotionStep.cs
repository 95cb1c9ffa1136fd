using Faultwave.Cli.Inputs;
using Faultwave.Cli.Running;
using Faultwave.GroundMotion;
using Faultwave.GroundMotion.StrongMotion;
using Faultwave.Records;
using Faultwave.Records.Quality;
using Faultwave.Reports;
using Faultwave.Reports.StrongMotion;
using Faultwave.Sources;

namespace Faultwave.Cli.Steps.StrongMotion;

internal sealed class StrongMotionStep : Step<StrongMotionTable>
{
    protected override ReportSection Check(StrongMotionTable table, RunContext context)
    {
        (Accelerogram[] records, _, Rejection[] rejected) = Prepare(table, context);
        return new ReportSection(StrongMotionSection.Title)
        {
            Answer = [new("Stations", Numbers.Count(records.Length), Numbers.Count(records.Sum(record => record.Components.Count), "component"))],
            LeftOut = rejected,
        };
    }

    protected override StepResult Run(StrongMotionTable table, RunContext context)
    {
        (Accelerogram[] records, StrongMotionSettings settings, Rejection[] rejected) = Prepare(table, context);
        StrongMotionResult result = StrongMotionAnalysis.Run(records, settings, context.Work) with { Rejected = rejected };
        return new StepResult(StrongMotionOutput.Write(result, context), StrongMotionSection.Of(result, table.FigureStations));
    }

    private static (Accelerogram[] Records, StrongMotionSettings Settings, Rejection[] Rejected) Prepare(StrongMotionTable table, RunContext context)
    {
        RecordSet files = context.Study.Require<RecordsTable>(table, "the accelerograms").Load(context);

        // Flat runs are only warned of: agencies pad their records, and round the quiet start.
        static QualityFinding? Flaw(Trace trace) => trace.Flaws.FirstOrDefault(flaw => flaw.Fault is QualityFault.Clipping or QualityFault.Spike);
        var set = AccelerationSet.Of(files with { Traces = [.. files.Traces.Where(trace => Flaw(trace) is null)] }, context.Work);
        set.Notes.ToList().ForEach(context.Assume);
        StrongMotionSettings settings = table.Settings with { Picks = Picks(table, context, files) };
        List<Accelerogram> records = [];
        List<Rejection> rejected =
        [
            .. files.Traces.Select(Flaw).OfType<QualityFinding>().Distinct()
                .Select(flaw => new Rejection(flaw.Id, $"{flaw.Evidence.TrimEnd('.')} (records.quality).")),
            .. set.Rejected,
        ];
        foreach (SensorAcceleration sensor in set.Sensors)
        {
            try
            {
                Accelerogram record = sensor.Aligned();
                records.Add(StrongMotionAnalysis.Fault(record, settings) is { } fault ? throw new InputException(fault) : record);
                rejected.AddRange(sensor.Traces.Select(trace => SensorAcceleration.Label(trace.Id)).Except(record.Components.Select(one => one.Id))
                    .Select(id => new Rejection(id, "only a vertical and two horizontals of each sensor are used.")));
            }
            catch (InputException error)
            {
                rejected.Add(error.AsRejection(sensor.Name));
            }
        }

        return records.Count > 0
            ? ([.. records], settings, [.. rejected])
            : throw table.Error($"no record can be used.{string.Concat(rejected.Take(5).Select(one => $"\n{one.Id}: {one.Reason}"))}");
    }

    private static Func<Accelerogram, (DateTime? P, DateTime? S)> Picks(StrongMotionTable table, RunContext context, RecordSet files)
    {
        static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);
        OnsetTable[] typed = table.Onsets ?? [];
        if (typed.FirstOrDefault(row => !files.Traces.Any(trace => Same(trace.Id.Station, row.Station))) is { } stray)
        {
            throw stray.Error(
                nameof(stray.Station),
                "no record is of this station. "
                + $"{Spelling.Suggestion(stray.Station, [.. files.Traces.Select(trace => trace.Id.Station).Distinct()])}");
        }

        Pick[] picks = [.. context.Study.Find<EventTable>()?.Earthquake(context).Picks ?? [], .. files.Traces.SelectMany(trace => trace.Picks)];
        context.Assume(
            "Onsets that are neither typed nor among the picks of the event or the headers are automatic. "
            + "Check them in the figures (strong_motion.onsets).");
        return record =>
        {
            OnsetTable? row = typed.FirstOrDefault(one => Same(one.Station, record.Station));
            DateTime? Onset(double? typedS, char phase) => typedS is { } afterS ? record.Start.Plus(afterS) : picks
                .Where(pick => Same(pick.Station, record.Station) && pick.Phase.StartsWith(phase) && pick.Time >= record.Start
                    && pick.Time < record.Start.Plus(record.LengthS))
                .Min(pick => (DateTime?)pick.Time);
            return (Onset(row?.PS, 'P'), Onset(row?.SS, 'S'));
        };
    }
}
