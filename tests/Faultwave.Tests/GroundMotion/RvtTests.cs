using System.Globalization;
using System.Text.Json.Nodes;
using Faultwave.GroundMotion;
using Faultwave.GroundMotion.RandomVibration;
using Faultwave.GroundMotion.Simulation;
using Faultwave.Numerics;
using Faultwave.Sources;
using Faultwave.Tests.Support;

namespace Faultwave.Tests.GroundMotion;

public class RvtTests
{
    private const string Data = "ground-motion/rvt";

    // pyRVT interpolates Boore and Thompson's table over triangles, and leaves out its PGA and PGV ratios.
    [Theory]
    [InlineData("CLH56", PeakFactor.CartwrightLonguetHiggins1956, Crust.Active, 0.002)]
    [InlineData("BJ84", PeakFactor.BooreJoyner1984, Crust.Active, 0.002)]
    [InlineData("V75", PeakFactor.Vanmarcke1975, Crust.Active, 0.002)]
    [InlineData("BT15_wna", PeakFactor.BooreThompson2015, Crust.Active, 0.005)]
    [InlineData("BT15_cena", PeakFactor.BooreThompson2015, Crust.Stable, 0.005)]
    public void Every_peak_of_the_Yunnan_model_matches_pyRVT(string column, PeakFactor factor, Crust crust, double tolerance) =>
        Assert.All(SharedData.Rows($"{Data}/yunnan-peaks.csv"), row =>
        {
            double[] hz = row["freq_hz"].Length > 0 ? [row.Number("freq_hz")] : [];
            var settings = new RvtSettings
            {
                Magnitudes = [row.Number("mw")],
                DistancesKm = [row.Number("r_km")],
                FrequenciesHz = hz,
                BandsHz = hz,
                PeakFactor = factor,
                Crust = crust,
            };
            RvtCase found = Rvt.Predict(StochasticModel.Yunnan, settings, Work.Serial).Cases[0];
            var ratios = BooreThompson.At(factor, crust, found.Mw, found.DistanceKm);
            double value = row["quantity"] switch
            {
                "pga" => found.PgaMS2 / (ratios?.PgaRatio ?? 1),
                "pgv" => found.PgvMS / (ratios?.PgvRatio ?? 1),
                "psa" => found.PsaMS2[0],
                _ => found.BandPeaksMS[0],
            };
            Assert.Equal(1, 100 * value / row.Number(column), tolerance);
        });

    [Theory]
    [InlineData("bj84", "r020.0", PeakFactor.BooreJoyner1984, Crust.Active)]
    [InlineData("bt12_wna", "r020.0", PeakFactor.BooreThompson2012, Crust.Active)]
    [InlineData("bt12_ena", "r020.0", PeakFactor.BooreThompson2012, Crust.Stable)]
    [InlineData("bt15_wna", "rps021.3", PeakFactor.BooreThompson2015, Crust.Active)]
    [InlineData("bt15_ena", "rps020.8", PeakFactor.BooreThompson2015, Crust.Stable)]
    public void Given_SMSIM_s_spectrum_the_peaks_are_SMSIM_s(string run, string distance, PeakFactor factor, Crust crust)
    {
        const int Hz = 4, Fourier = 8, OscillatorHz = 2, DistanceKm = 6, Psa = 11, DurationS = 16;
        double[][] spectrum = Columns($"test-{run}.m6.00{distance}_fs.col"), response = Columns($"test-{run}.m6.00{distance}_rs.rv.col");
        double[] hz = Interpolation.LogSpaced(spectrum[0][Hz], spectrum[^1][Hz], 1000);
        double[] logHz = [.. spectrum.Select(row => Math.Log(row[Hz]))],
            logFourier = [.. spectrum.Select(row => Math.Log(Math.Max(row[Fourier], 1e-30)))];
        var motion = new RandomMotion(
            hz, [.. hz.Select(f => Math.Exp(Interpolation.Linear(logHz, logFourier, Math.Log(f))))], response[0][DurationS], factor,
            BooreThompson.At(factor, crust, 6, response[0][DistanceKm]));
        Assert.All(response.Where(row => row[OscillatorHz] > 0.2), row => Assert.Equal(1, motion.PsaMS2(row[OscillatorHz], 0.05) / row[Psa], 0.006));
        Dictionary<string, string> peaks = SharedData.Rows($"{Data}/smsim/peaks.csv").Single(row => row["case"] == run);
        Assert.Equal(1, motion.PgaMS2 / peaks.Number("pga_cm_s2"), 0.01);
        Assert.Equal(1, motion.PgvMS / peaks.Number("pgv_cm_s"), 0.01);
    }

    [Theory]
    [InlineData(4.5, 30)]
    [InlineData(6.5, 100)]
    public void RVT_agrees_with_the_mean_of_time_domain_simulations(double mw, double distanceKm)
    {
        double[] hz = [0.5, 1, 2, 5, 10, 20];
        RvtCase expected = Rvt.Predict(
            StochasticModel.ActiveCrust, new RvtSettings { Magnitudes = [mw], DistancesKm = [distanceKm], FrequenciesHz = hz }, Work.Serial).Cases[0];
        var settings = new SimulationSettings
        {
            Window = NoiseWindow.PointSource,
            Trials = 300,
            FrequenciesHz = hz,
            PsaAverage = Average.Arithmetic,
            PeakAverage = Average.Arithmetic,
        };
        var simulator = new Simulator(
            StochasticModel.ActiveCrust, settings,
            Scenario.Point(Magnitude.HanksKanamoriMomentNm(mw), 0.6 * distanceKm));
        var found = simulator.Run([new Site("a", 0.8 * distanceKm, 0)], Work.Serial)[0].Mean;
        double[] ratios = [found.PgaMS2 / expected.PgaMS2, found.PgvMS / expected.PgvMS, .. found.PsaMS2.Zip(expected.PsaMS2, (a, b) => a / b)];
        Assert.All(ratios, ratio => Assert.Equal(1, ratio, 0.06));
    }

    [Fact]
    public void The_peak_factor_of_a_long_narrow_band_motion_is_Davenport_s()
    {
        double root = Math.Sqrt(2 * Math.Log(2 * 5 * 1e4));
        Assert.Equal(root + (0.5772 / root), SpectralMoments.Of([5], [1]).IndependentPeakFactor(1e4), 0.01);
    }

    [Fact]
    public void The_acceptance_study_matches_pyRVT_and_warns_of_the_point_source()
    {
        using var folder = new TempFolder();
        JsonNode found = Product.Result(folder.Path, "run", SharedData.Study("yunnan-rvt"))["rvt"]!;
        Assert.All(SharedData.Rows($"{Data}/yunnan-peaks.csv").Where(row => row["quantity"] == "psa" && row["freq_hz"] == "5"), row =>
        {
            JsonNode one =
                found["cases"]!.AsArray().Single(one => one.Number("mw") == row.Number("mw") && one.Number("distance_km") == row.Number("r_km"))!;
            Assert.Equal(1, 100 * one.Numbers("psa_m_s2")[3] / row.Number("BJ84"), 0.002);
        });
        Assert.Contains("point source overstates", $"{found["warnings"]}");
    }

    [Fact]
    public void A_spectrum_that_never_decays_and_a_case_off_the_table_are_warned_of()
    {
        var settings = new RvtSettings { Magnitudes = [1], DistancesKm = [3] };
        string warnings = string.Join(' ', Rvt.Predict(StochasticModel.ActiveCrust with { KappaS = 0 }, settings, Work.Serial).Warnings);
        Assert.Contains("has not died away", warnings);
        Assert.Contains("covers Mw 2 to 8", warnings);
    }

    private static double[][] Columns(string file) => [.. File.ReadLines(SharedData.Path($"{Data}/smsim/{file}")).Skip(2).Select(line =>
        line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
}
