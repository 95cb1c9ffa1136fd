using Faultwave.Inversion;
using Faultwave.Inversion.BodyWaves;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Benchmarks;

internal sealed class TeleseismicCoverageWorkload : Workload
{
    // The defaults were chosen on the earthquakes of seeds 1 and 2, so they are judged on others.
    private const int Earthquakes = 100, Seed = 3;

    public override string Name => "teleseismic-coverage";

    public override string Description => "Errors and interval coverage of [teleseismic]: 100 random ruptures of Mw 5.5 to 8.3 in unknown crusts.";

    public override void Run(Bench bench)
    {
        Outcome[] all = Work.Default.Map("earthquakes", Earthquakes, i => Recover(new SyntheticEarthquake(Seed, i)));
        (string Name, Func<SyntheticEarthquake, bool> Holds)[] groups =
        [
            ("all", _ => true), ("under Mw 6.5", quake => quake.Truth.Tensor.Mw < 6.5), ("over Mw 7.5", quake => quake.Truth.Tensor.Mw > 7.5),
            ("deeper than 60 km", quake => quake.Truth.DepthKm > 60), ("at sea", quake => quake.WaterKm > 0),
        ];
        foreach ((string name, Func<SyntheticEarthquake, bool> holds) in groups)
        {
            RecoveryScore.Report(bench, name, [.. all.Where(one => holds(one.Quake)).Select(one => one.Score)]);
        }

        Outcome[] lasting = [.. all.Where(one => one.Quake.DurationS > 60)];
        string Span(Func<Outcome, double> of) =>
            Invariant($"{lasting.Min(of):F2} / {Statistics.Median(lasting.Select(of)):F2} / {lasting.Max(of):F2}");
        bench.Report(
            Invariant($"{lasting.Length} ruptures of 60 to {lasting.Max(one => one.Quake.DurationS):F0} s: least / median / most"),
            $"error in Mw {Span(one => one.Score.Mw)}, duration over the true one {Span(one => one.DurationS / one.Quake.DurationS)}");
    }

    private static Outcome Recover(SyntheticEarthquake quake)
    {
        var settings = new BodyWaveSettings { AtSea = quake.IsNearSea };
        var waves = BodyWaveData.From(quake.Records(Work.Serial), quake.Catalog, settings, Work.Serial);
        SourceModel found = BodyWaveInversion.Run(waves, settings, Work.Serial).Fit.Source;
        return new Outcome(quake, RecoveryScore.Of(found, quake.Truth), found.DurationS());
    }

    private sealed record Outcome(SyntheticEarthquake Quake, RecoveryScore Score, double DurationS);
}
