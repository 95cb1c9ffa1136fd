using Faultwave.Cli.Inputs;
using Faultwave.Cli.Running;
using Faultwave.Cli.Steps.Simulation;
using Faultwave.Cli.Studies;
using Faultwave.GroundMotion;
using Faultwave.GroundMotion.Calibration;
using Faultwave.GroundMotion.Observed;
using Faultwave.GroundMotion.Simulation;

namespace Faultwave.Cli.Steps.Calibration;

/// <summary>The simulations of a [calibration]'s sweeps. A value is bound as if it were typed in its table, so any key can be swept.</summary>
internal sealed class StudySweeps(CalibrationTable table, Step step, RunContext context)
{
    private static readonly Type[] Sweepable = [typeof(StochasticTable), typeof(SimulationTable), typeof(SourceTable)];

    /// <summary>For each key, its values and the table that each gives.</summary>
    private readonly (string Key, (string Label, StudyTable Table)[] Values)[] sweeps =
    [
        .. from pair in table.Sweep ?? []
           select (pair.Key, pair.Value.Select(value => (new StudyWriter(".").Value(value), Changed(table, pair.Key, value.Value, context.Study)))
               .ToArray()),
    ];

    public int Count => sweeps.Sum(sweep => sweep.Values.Length);

    public Sweep[] Run(StudySource source, StochasticModel model, IReadOnlyList<Observation> observations, int site) =>
    [
        .. sweeps.Select(sweep => new Sweep(sweep.Key,
            [.. sweep.Values.Select(value => SweepPoint.Of(value.Label, Plan(value.Table, source, model, observations), site, context.Work))])),
    ];

    private static StudyTable Changed(CalibrationTable table, string key, object value, Study study)
    {
        string[] parts = key.Split('.', 2);
        Type? named = Array.Find(Sweepable, type => Study.NameOf(type) == parts[0] && parts.Length == 2);
        Type owner = named ?? Array.Find(Sweepable, type => StudyKey.AllOf(type).Any(known => known.Name == parts[0])) ?? throw table.Error(
            nameof(table.Sweep),
            $"no table has the key \"{key}\". {Spelling.Suggestion(key, [.. Sweepable.SelectMany(StudyKey.AllOf).Select(known => known.Name)])}");
        var typed = new TomlNode(value, table.PlaceOf(nameof(table.Sweep)), table.Node!.Folder);

        // The model is laid over the fitted one, and the other tables start from what the user typed.
        TomlNode node = owner == typeof(StochasticTable) ? typed with { Value = TomlNode.NewTable() }
            : study.Tables.FirstOrDefault(owner.IsInstanceOfType)?.Node!.WithTexts(text => text)
            ?? throw table.Error(nameof(table.Sweep), $"{key} belongs to [{Study.NameOf(owner)}], which the study lacks.");
        node.Override(((value as QTable)?.Node ?? typed).Under(named is null ? key : parts[1]));
        StudyTable changed = StudyBinder.Table(owner, node, Study.NameOf(owner));
        return changed is StochasticTable { Preset: not null } or StochasticTable { File: not null }
            ? throw table.Error(nameof(table.Sweep), "a sweep changes one term of the model, not its preset or file.")
            : changed;
    }

    /// <summary>What each value would report repeats the study's own remarks, so it goes to a context that is dropped.</summary>
    private ShakingPlan Plan(StudyTable changed, StudySource source, StochasticModel model, IReadOnlyList<Observation> observations)
    {
        Study study = context.Study with { Tables = [.. context.Study.Tables.Where(other => other.GetType() != changed.GetType()), changed] };
        var quiet = new RunContext(new StudyRun(study, context.Work, null), step);
        SimulationTable simulation = study.Find<SimulationTable>()!;
        ShakingPlan plan = new StudyShaking(
            simulation, changed is SourceTable ? StudySource.For(simulation, quiet)! : source,
            changed is StochasticTable terms ? terms.Over(model, quiet.Assume) : model, observations, quiet).Plan;
        return plan.WithTrials(table.Trials!.Value);
    }
}
