using Faultwave.Numerics;
using Faultwave.Scaling;
using Faultwave.Scaling.Fitting;
using Faultwave.Scaling.Regression;

namespace Faultwave.Tests.Scaling;

/// <summary>The fit, on Fourier amplitudes worked out here from the paper's equations in its cgs units.</summary>
public class ModelFitTests
{
    private const int Sites = 10;
    private const double Q0 = 350, QExponent = 0.4, KappaS = 0.03, StressBar = 40, Amplification = 1.5;
    private static readonly ModelFitSettings GivenHinges = new() { HingesKm = [60, 120] };

    [Fact]
    public void Exact_amplitudes_give_back_the_model_its_hinges_and_every_magnitude()
    {
        FittedModel model = Fit(seed: 1, events: 80, scatter: 0, new ModelFitSettings()).Model!;
        Assert.Equal([60, 120], model.HingesKm);
        Assert.Equal([-1, 0, -0.5], model.Exponents.Select(exponent => exponent.Value), (a, b) => Math.Abs(a - b) < 0.02);
        Assert.Equal(1, model.Q0.Value / Q0, 0.01);
        Assert.Equal(QExponent, model.QExponent.Value, 0.005);
        Assert.Equal(KappaS, model.KappaS.Value, 0.0005);
        Assert.Equal(1, model.StressBar.Value / StressBar, 0.03);
        Assert.Equal(1, model.Amplification.Value / Amplification, 0.02);
        Assert.All(model.Magnitudes, quake => Assert.Equal(Mw(quake.Key), quake.Value.Value, 0.01));
        Assert.True(model.IsQResolved);
    }

    [Fact]
    public void The_intervals_hold_the_truth_about_nine_times_in_ten_and_show_Q_trading_against_spreading()
    {
        FittedModel[] trials = [.. Enumerable.Range(0, 20).Select(seed => Fit(seed, 40, 0.2, GivenHinges).Model!)];
        (Func<FittedModel, Parameter> Of, double Truth)[] parameters =
        [
            (model => model.Q0, Q0), (model => model.QExponent, QExponent), (model => model.Exponents[1], 0), (model => model.Exponents[2], -0.5),
            (model => model.KappaS, KappaS), (model => model.StressBar, StressBar),
        ];
        double[] held = [.. parameters.Select(one => trials.Average(model => one.Of(model).Interval90!.Value.Contains(one.Truth) ? 1 : 0))];
        Assert.InRange(held.Min(), 0.7, 1);
        Assert.InRange(held.Average(), 0.83, 0.98);
        List<string> names = [.. trials[0].Names];
        Assert.InRange(trials.Average(model => model.Correlations[names.IndexOf("Q0")][names.IndexOf("exponent from 120 km")]), -1, -0.7);
    }

    [Fact]
    public void Held_parameters_stay_as_given_and_have_no_interval()
    {
        FittedModel model = Fit(2, 30, 0.1, GivenHinges with { Q0 = 300, KappaS = 0.02, StressBar = 2000, FixedExponents = [-1.1, 0.1] }).Model!;
        Assert.Equal([new(300, null), new(0.02, null), new(2000, null)], new[] { model.Q0, model.KappaS, model.StressBar });
        Assert.Equal(
            (300, 2000, 0.1), (Math.Round(model.Model.Q.Q0, 6), Math.Round(model.Model.StressBar, 6), Math.Round(model.Exponents[1].Value, 6)));
        Assert.Equal(["exponent from 120 km", "exponent of Q", "amplification"], model.Names);
    }

    [Fact]
    public void A_hinge_beyond_the_records_gives_a_reason_and_no_model()
    {
        ScalingResult result = Fit(3, 30, 0.1, new ModelFitSettings { HingesKm = [60, 900] });
        Assert.Null(result.Model);
        Assert.Contains("hinges_km", result.Warnings[0]);
    }

    [Theory]
    [InlineData(true, "need an amplification of 1.5E+03")]
    [InlineData(false, "above the catalogue's magnitudes")]
    public void Millimetres_taken_for_metres_get_the_first_warning(bool isAnchored, string sign)
    {
        NetworkAmplitudes sound = Fit(4, 20, 0, GivenHinges).Network;
        NetworkAmplitudes wrong = sound with
        {
            Events = [.. sound.Events.Select((quake, i) => quake with { KnownMw = isAnchored ? quake.KnownMw : null, CatalogMagnitude = Mw(i) })],
            Series = [.. sound.Series.Select(series =>
                series with { Amplitudes = [.. series.Amplitudes.Select(record => record with { Value = 1e3 * record.Value })] })],
        };
        Assert.Contains(sign, RegionalScaling.Analyze(wrong, new RegressionSettings(), GivenHinges, Work.Serial).Warnings[0]);
    }

    private static double Mw(int quake) => 2 + (0.3 * (quake % 10));

    /// <summary>The rms over an octave of the filtered velocity spectrum, with 70% of its energy, in m.</summary>
    private static double Fourier(double mw, double km, double centreHz)
    {
        double moment = Math.Pow(10, (1.5 * mw) + 16.05), corner = 4.9e6 * 3.5 * Math.Cbrt(StressBar / moment);
        double spreading = km < 60 ? 1 / km : km < 120 ? 1 / 60.0 : Math.Sqrt(120 / km) / 60, low = centreHz / Math.Sqrt(2);
        double Squared(double f) =>
            Math.Pow(f / (1 + Math.Pow(f / corner, 2)) * Math.Exp(-Math.PI * f * (KappaS + (km / (3.5 * Q0 * Math.Pow(f, QExponent))))), 2)
            / ((1 + Math.Pow(low / f, 16)) * (1 + Math.Pow(f / (2 * low), 16)));
        double level = 0.55 * 2 * 0.7071 * 1e-22 * moment * 2 * Math.PI / (4 * Math.PI * 2.8 * Math.Pow(3.5, 3));
        return Amplification * level * spreading * Math.Sqrt(0.7 * Enumerable.Range(0, 20).Average(i => Squared(low * (1 + ((i + 0.5) / 20)))));
    }

    private static ScalingResult Fit(int seed, int events, double scatter, ModelFitSettings settings)
    {
        var random = new RandomStream(seed);
        RecordValue[] records =
        [
            .. from quake in Enumerable.Range(0, events)
               from site in Enumerable.Range(0, Sites)
               select new RecordValue(quake, site, 15 * Math.Pow(30, random.Uniform()), double.Exp10(scatter * random.Gaussian())),
        ];
        AmplitudeSeries Series(double hz) => new("fourier", AmplitudeKind.Fourier, hz, [.. records.Select(record => record with
        {
            Value = record.Value * double.Exp10(scatter / 2 * random.Gaussian()) * Fourier(Mw(record.Event), record.DistanceKm, hz),
        })]);
        var network = new NetworkAmplitudes(
            [.. Enumerable.Range(0, events).Select(quake => new ScalingEvent($"E{quake}", Mw(quake) > 4 ? Mw(quake) : null))],
            [.. Enumerable.Range(0, Sites).Select(site => new ScalingSite($"S{site}", $"S{site}"))],
            [Series(1), Series(3), Series(6), Series(12)]);
        return RegionalScaling.Analyze(network, new RegressionSettings(), settings, Work.Serial);
    }
}
