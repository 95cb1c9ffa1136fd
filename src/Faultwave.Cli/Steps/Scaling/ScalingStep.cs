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
    private const string MeasurementsFile = "measurements.csv";

    protected override ReportSection Check(ScalingTable table, RunContext context)
    {
        var input = new ScalingInput(table, context);
        if (table.Table is null)
        {
            return ScalingSection.Planned(NetworkMeasurement.Survey(input.Files(), input.Measurement, context.Work));
        }

        NetworkAmplitudes network = input.Amplitudes(null);
        List<string> notes = [.. network.Notes];
        return ScalingSection.Planned(network, RegionalScaling.Settled(network, table.Regression, notes), notes);
    }

    protected override StepResult Run(ScalingTable table, RunContext context)
    {
        var input = new ScalingInput(table, context);
        MeasuredNetwork? measured = null;
        if (table.Table is null)
        {
            NetworkFiles files = input.Files() with { EarlierTable = Path.Combine(context.FinalFolder!, Name, MeasurementsFile) };
            measured = NetworkMeasurement.Measure(files, input.Measurement, context.Work);
            context.Write(MeasurementsFile, measured.WriteTable);
            input.FillDefaults();
        }

        ScalingResult result =
            RegionalScaling.Analyze(input.Amplitudes(measured), table.Regression, table.FitModel ? table.Model.Settings : null, context.Work);
        (table.NodesKm, table.ReferenceKm) = ([.. result.Settings.NodesKm!], result.Settings.ReferenceKm);
        table.ReferenceSites ??= result.Network.Sites.Any(site => site.Orientation == SiteOrientation.Vertical)
            ? ScalingTable.SiteGroup.Vertical
            : ScalingTable.SiteGroup.All;
        var output = new ScalingOutput(result);
        output.WriteTables(context);
        if (result.Model is { } fitted)
        {
            context.Publish(fitted.Model);
            Fact scope = ScalingSection.Scope(result, fitted);
            string cautions = string.Concat(result.Warnings.Prepend($"Fitted to {scope.Value}: {scope.Detail}.")
                .Select(warning => $"# {string.Concat(warning.Select(c => char.IsControl(c) ? ' ' : c))}\n"));
            context.Write("stochastic.toml", cautions + StochasticTable.Toml(fitted.Model));
        }

        return new StepResult(output.Fields(), ScalingSection.Of(result, measured));
    }
}
