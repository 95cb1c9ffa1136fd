using Faultwave.Cli.Inputs;
using Faultwave.Cli.Running;
using Faultwave.Cli.Studies;
using Faultwave.Formats.Text;
using Faultwave.GroundMotion;
using Faultwave.GroundMotion.Observed;
using Faultwave.GroundMotion.StrongMotion;
using Faultwave.Records;

namespace Faultwave.Cli.Steps.Simulation;

/// <summary>What a [simulation] is compared with.</summary>
internal static class StudyObservations
{
    /// <summary>Under this sampling rate a record misses much of the peak acceleration.</summary>
    private const double LeastRateForPgaHz = 50;

    public static IReadOnlyList<Observation> For(SimulationTable table, RunContext context)
    {
        if (table.Observed is not { } path)
        {
            return [];
        }

        var rejected = new List<Rejection>();
        IReadOnlyList<Observation> observations = path.AsName(["records"]) is null
            ? FromTable(path, table, rejected, context)
            : FromRecords(table, rejected, context);
        rejected.ForEach(context.LeaveOut);
        return observations.Count > 0 ? observations : throw path.Error($"holds no usable station. {rejected.FirstOrDefault()}");
    }

    private static IReadOnlyList<Observation> FromTable(StudyPath path, SimulationTable table, List<Rejection> rejected, RunContext context)
    {
        var rows = DataTable.Read(path.File());
        rows.Notes.ToList().ForEach(context.Assume);
        context.Assume("The table's peaks are taken as those of a mean horizontal component. The larger of two is usually 10 to 20% higher.");
        if (table.Damping != 0.05)
        {
            context.Warn("Tables of peaks usually hold PSA at 5% damping, and simulation.damping is not 0.05.");
        }

        return PeakTable.Read(rows, rejected.Add, context.Warn);
    }

    private static Observation[] FromRecords(SimulationTable table, List<Rejection> rejected, RunContext context)
    {
        var set = AccelerationSet.Of(context.Study.Require<RecordsTable>(table, "the accelerograms").Load(context), context.Work);
        set.Notes.ToList().ForEach(context.Assume);
        rejected.AddRange(set.Rejected);
        var records = new List<Accelerogram>();
        foreach (SensorAcceleration sensor in set.Sensors.OrderByDescending(sensor => sensor.Traces[0].SampleRateHz))
        {
            try
            {
                Accelerogram record = sensor.Aligned();
                records.Add(record.Horizontals.Count == 0 ? throw new InputException("it has no horizontal component.")
                    : records.Find(other => other.Station == record.Station) is { } kept ? throw new InputException(
                        $"{kept.Name} stands for its station.")
                    : record);
            }
            catch (InputException error)
            {
                rejected.Add(error.AsRejection(sensor.Name));
            }
        }

        StrongMotionResult corrected = StrongMotionAnalysis.Run(
            records, new StrongMotionSettings { FilterBankHz = [], ParticleBandsHz = [] }, context.Work);
        rejected.AddRange(corrected.Rejected);
        context.Assume(
            "Each record is high-passed where it sinks into its noise, "
            + "and its PSA is compared from 1.25 times that corner to 0.3 of its sampling rate.");
        if (records.Find(record => record.IntervalS > 1 / LeastRateForPgaHz) is { } slow)
        {
            context.Warn(Invariant($"{slow.Name} has only {1 / slow.IntervalS:G4} samples/s, so its PGA and shortest periods are too low."));
        }

        double[] frequenciesHz = StudyShaking.Frequencies(table);
        return context.Work.Map(
            "Measuring records", corrected.Stations.Count, i => RecordedPeaks.Of(corrected.Stations[i], frequenciesHz, table.Damping));
    }
}
