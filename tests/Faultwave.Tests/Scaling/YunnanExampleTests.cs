using System.Text.Json.Nodes;
using Faultwave.GroundMotion;
using Faultwave.GroundMotion.RandomVibration;
using Faultwave.Numerics;
using Faultwave.Tests.Support;

namespace Faultwave.Tests.Scaling;

/// <summary>From the example's counts to the model that made them.</summary>
public sealed class YunnanExampleTests(YunnanExampleTests.Run run) : IClassFixture<YunnanExampleTests.Run>
{
    private JsonNode Scaling => run.Result["scaling"]!;

    [Fact]
    public void It_has_the_paper_s_size_and_recovers_the_paper_s_model()
    {
        JsonNode model = Scaling["model"]!, first = Scaling["regressions"]![0]!;
        Assert.InRange(first.Number("records"), 6001, 7000);
        Assert.Equal(325, first["excitation_terms"]!.AsObject().Count);
        Assert.Equal(23, first["site_terms"]!.AsObject().Count(site => site.Key.EndsWith('Z')));
        Assert.Equal(200, model.Number("q0"), 20.0);
        Assert.Equal(0.49, model.Number("q_exponent"), 0.05);
        Assert.Equal(0.05, model.Number("kappa_s"), 0.01);
        Assert.Equal([-1, -1.2, 0, -0.5], model.Numbers("exponents"), (a, b) => Math.Abs(a - b) <= 0.15);
        Assert.Equal(-1, model.Number("near_exponent"), 0.05);
        Assert.Equal(100, model.Number("stress_bar"), 20.0);
        Assert.Empty(Scaling["warnings"]!.AsArray());
    }

    [Fact]
    public void Coda_normalisation_agrees_with_the_regression()
    {
        JsonNode coda = Scaling["coda_normalization"]![1]!, regression = Scaling["regressions"]![1]!;
        double Term(JsonNode curve, double km) => Interpolation.Linear(curve.Numbers("nodes_km"), curve.Numbers("distance_terms"), km);
        Assert.All([60, 100, 150], km => Assert.Equal(Term(regression, km), Term(coda, km), 0.08));
    }

    [Fact]
    public void Horizontal_sites_stand_above_the_vertical_ones() =>
        Assert.Equal(0.2, Scaling["regressions"]![3]!["horizontal_over_vertical"]!.AsObject().Average(station => (double)station.Value!), 0.04);

    [Fact]
    public void The_fitted_model_predicts_the_shaking_of_the_true_one_in_this_study_and_in_another()
    {
        string other =
            run.Folder.Write("other.toml", "[stochastic]\nfile = 'out/scaling/stochastic.toml'\n[rvt]\nmagnitudes = [4]\ndistances_km = [10]\n");
        JsonArray cases = run.Result["rvt"]!["cases"]!.AsArray();
        Assert.Equal(cases[0].Number("pga_m_s2"), Product.Result(run.Folder["other"], "run", other)["rvt"]!["cases"]![0].Number("pga_m_s2"), 1e-12);
        Assert.All(cases.Where(one => one.Number("distance_km") >= 40), one =>
        {
            var settings = new RvtSettings { Magnitudes = [one.Number("mw")], DistancesKm = [one.Number("distance_km")] };
            Assert.Equal(1, one.Number("pga_m_s2") / Rvt.Predict(StochasticModel.Yunnan, settings, Work.Serial).Cases[0].PgaMS2, 0.15);
        });
    }

    [Fact]
    public void The_report_has_the_paper_s_eleven_figures()
    {
        string[] names =
        [
            "network", "coverage", "regression", "distance-peak-s-velocity", "duration", "durations", "excitation", "model-fourier", "model-peak",
            "horizontal-to-vertical", "sites",
        ];
        Assert.All(names, name => Assert.InRange(File.ReadLines(run.Folder[$"out/figures/scaling-{name}.csv"]).Count(), 20, int.MaxValue));
    }

    public sealed class Run : IDisposable
    {
        public Run()
        {
            Product.Succeed("init", "yunnan", Folder.Path);
            Result = Product.Result(Folder["out"], "run", Folder["study.toml"]);
        }

        internal TempFolder Folder { get; } = new();

        internal JsonNode Result { get; }

        public void Dispose() => Folder.Dispose();
    }
}
