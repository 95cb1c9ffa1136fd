using Faultwave.Cli.Running;
using Faultwave.Formats.Text;
using Faultwave.GroundMotion.Observed;

namespace Faultwave.Cli.Steps.Simulation;

/// <summary>What a [simulation] is compared with.</summary>
internal static class StudyObservations
{
    public static IReadOnlyList<Observation> For(SimulationTable table, RunContext context)
    {
        if (table.Observed is not { } path)
        {
            return [];
        }

        var rejected = new List<Rejection>();
        var rows = DataTable.Read(path.File());
        rows.Notes.ToList().ForEach(context.Assume);
        IReadOnlyList<Observation> observations = PeakTable.Read(rows, rejected.Add, context.Warn);
        if (table.Damping != 0.05)
        {
            context.Warn("Tables of peaks usually hold PSA at 5% damping, and simulation.damping is not 0.05.");
        }

        rejected.ForEach(context.LeaveOut);
        return observations.Count > 0 ? observations : throw path.Error($"holds no usable station. {rejected.FirstOrDefault()}");
    }
}
