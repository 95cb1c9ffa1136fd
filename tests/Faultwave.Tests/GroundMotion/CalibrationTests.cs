using System.Text.Json.Nodes;
using Faultwave.GroundMotion;
using Faultwave.GroundMotion.Calibration;
using Faultwave.GroundMotion.Observed;
using Faultwave.GroundMotion.Simulation;
using Faultwave.Numerics;
using Faultwave.Tests.Support;

namespace Faultwave.Tests.GroundMotion;

public sealed class CalibrationTests : IDisposable
{
    private static readonly SimulationSettings Settings = new() { Trials = 6, IntervalS = 0.01, FrequenciesHz = [0.5, 2, 5, 10] };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("parkfield", "parkfield-2004.csv", 7)]
    [InlineData("northridge", "northridge-1994-peaks.csv", 5)]
    public void ExsimsBiasIsReproducedAndCalibrationRemovesIt(string name, string peaks, int measures)
    {
        // EXSIM's own control file, with the stations taken from the table of peaks.
        Product.Succeed("convert", SharedData.Path($"ground-motion/observed/{name}-exsim/exsim_dmb.params"), "--to", "study", "-o", folder.Path);
        string study = folder.Write("study.toml", System.Text.RegularExpressions.Regex.Replace(
            File.ReadAllText(folder["exsim_dmb.toml"]), @"(?s)sites = \[\n.*?\n\]\n|\nexsim = .*?(?=\n)|\nfrequencies_hz = .*?(?=\n)", "")
            + "[calibration]\nholdout = 0.5\ntrials = 3\nperiods_s = [0.1, 2]\n");
        JsonNode result = Product.Result(
            folder["run"], "run", study, "--set", $"simulation.observed={SharedData.Path($"ground-motion/observed/{peaks}")}",
            "--set", "simulation.use_vs30=false", "--set", "simulation.frequencies_hz=1")["calibration"]!;

        var exsim = SharedData.Rows($"ground-motion/observed/{name}-exsim/bias.csv");
        JsonArray fitted = result["fitted"]!["bias_before"]!.AsArray(), heldOut = result["held_out"]!["bias_before"]!.AsArray();
        Assert.Equal(measures, fitted.Count);
        Assert.All(exsim, (row, i) =>
            Assert.Equal(row.Number("mean_ln_obs_over_sim"), (fitted[i].Number("mean_ln") + heldOut[i].Number("mean_ln")) / 2, 0.07));

        // A mean of 47 to 92 stations is itself uncertain by 0.06 to 0.1, so the aim of 0.2 must lie within its interval.
        Assert.All(
            result["held_out"]!["bias"]!.AsArray().Where(bias => bias!["period_s"]?.GetValue<double>() is >= 0.1 and <= 2),
            bias => Assert.InRange(bias.Numbers("interval_90").Min(Math.Abs), 0, 0.2));

        // The written model is one that another study can start from.
        string next = folder.Write(
            "next.toml", "[source]\nmw = 6\n[stochastic]\nfile = 'run/calibration/stochastic.toml'\n[simulation]\nsites = [{ distance_km = 9 }]");
        Assert.Contains(Invariant($"{result.Number("stress_bar"):G4} bar"), Product.Succeed("check", next).Output);
    }

    [Fact]
    public void KnownTermsAreFoundAgainWithinTheirIntervals()
    {
        StochasticModel truth = StochasticModel.Yunnan with { StressBar = 250, KappaS = 0.02, Q = new QualityFactor(400, 0.49) };
        CalibrationResult result = Fit(truth, StochasticModel.Yunnan, stations: 40, new CalibrationSettings { Holdout = 0.25 });
        Assert.True(result.Converged);
        Assert.Equal([30, 10], [result.Fitted.After.Biases[0].Stations, result.HeldOut!.After.Biases[0].Stations]);
        Assert.All(result.Terms, term =>
        {
            Interval interval = term.Interval90!.Value;
            Assert.True(term.IsResolved);
            Assert.Equal(term.Term.In(truth), term.Value, interval.Width);
            Assert.InRange(interval.Width / term.Value, 0.05, 0.8);
        });
        Assert.InRange(result.Correlations[0][2], -1, -0.2);
    }

    [Fact]
    public void ATermThatChangesNothingIsNotResolved()
    {
        StochasticModel floored = StochasticModel.Yunnan with { Q = new QualityFactor(100, 0.3) { Minimum = 2000 } };
        CalibrationResult result = Fit(floored, floored, stations: 3, new CalibrationSettings { Terms = [ModelTerm.Stress, ModelTerm.Q0] });
        Assert.Equal([true, false], result.Terms.Select(term => term.IsResolved));
        Assert.All(result.Terms, term => Assert.Null(term.Interval90));
    }

    /// <summary>Fits synthetic peaks: one trial of another seed, times a random factor for each station.</summary>
    private static CalibrationResult Fit(StochasticModel truth, StochasticModel start, int stations, CalibrationSettings settings)
    {
        var (scenario, random) = (Scenario.Point(3e17, 8), new RandomStream(4));
        Site[] sites = [.. Interpolation.LogSpaced(10, 300, stations).Select(km => new Site("", km, 0))];
        Measure[] measures = [Measure.Pga, Measure.Pgv, .. Settings.FrequenciesHz.Select(hz => Measure.Psa(1 / hz))];
        var observed = new Simulator(truth, Settings with { Trials = 1, Seed = 99 }, scenario).Run(sites, Work.Default).Index()
            .ToDictionary(site => site.Index, site =>
        {
            double factor = Math.Exp(0.2 * random.Gaussian());
            return new Observation(
                "", measures.ToDictionary(measure => measure, measure => factor * measure.In(site.Item.Mean, Settings.FrequenciesHz)));
        });
        return Calibrator.Fit(new Simulator(start, Settings, scenario), sites, observed, settings, Work.Default);
    }
}
