using System.Collections.Concurrent;
using Faultwave.Cli.Inputs;
using Faultwave.Cli.Running;
using Faultwave.GroundMotion;
using Faultwave.Reports;
using Faultwave.Reports.Scaling;
using Faultwave.Scaling;
using Faultwave.Scaling.Measurement;

namespace Faultwave.Cli.Steps.Scaling;

internal sealed class ScalingStep : Step<ScalingTable>, IProvides<StochasticModel>
{
    protected override ReportSection Check(ScalingTable table, RunContext context)
    {
        NetworkAmplitudes network = Amplitudes(table, context);
        List<string> notes = [.. network.Notes];
        return ScalingSection.Planned(network, RegionalScaling.Settled(network, table.Regression, notes), notes);
    }

    protected override StepResult Run(ScalingTable table, RunContext context)
    {
        ScalingResult result = RegionalScaling.Analyze(
            Amplitudes(table, context), table.Regression, table.FitModel ? table.Model.Settings : null, context.Work);
        (table.NodesKm, table.ReferenceKm) = ([.. result.Settings.NodesKm!], result.Settings.ReferenceKm);
        table.ReferenceSites ??= result.Network.Sites.Any(site => site.Orientation == SiteOrientation.Vertical)
            ? ScalingTable.SiteGroup.Vertical
            : ScalingTable.SiteGroup.All;
        var output = new ScalingOutput(result);
        output.WriteTables(context);
        if (result.Model is { } fitted)
        {
            context.Publish(fitted.Model);
            string cautions = string.Concat(result.Warnings.Select(warning => $"# {string.Concat(warning.Select(c => char.IsControl(c) ? ' ' : c))}\n"));
            context.Write("stochastic.toml", cautions + StochasticTable.Toml(fitted.Model));
        }

        return new StepResult(output.Fields(), ScalingSection.Of(result));
    }

    private static NetworkAmplitudes Amplitudes(ScalingTable table, RunContext context)
    {
        var excluded = new ConcurrentDictionary<string, bool>();
        AmplitudeScreen screen = table.Screen(excluded);
        NetworkAmplitudes network = AmplitudeTable.Read((table.Table ?? throw table.Error("give table.")).File(), table.Layout, screen);
        Dictionary<string, double> known = table.KnownMw ?? [];
        IEnumerable<string> idle = table.Exclude.Except(excluded.Keys).Select(name => $"scaling.exclude: \"{name}\"")
            .Concat(known.Keys.Except(network.Events.Select(quake => quake.Name)).Select(name => $"scaling.known_mw: \"{name}\""))
            .Concat((table.ReferenceSites?.Value as string[] ?? []).Where(name => !network.Sites.Any(site => ScalingTable.Names(name, site)))
                .Select(name => $"scaling.reference_sites: \"{name}\""));
        return network with
        {
            Events = [.. network.Events.Select(quake => known.TryGetValue(quake.Name, out double mw) ? quake with { KnownMw = mw } : quake)],
            Warnings = [.. network.Warnings, .. idle.Select(key => $"{key} names nothing in the data.")],
        };
    }
}
