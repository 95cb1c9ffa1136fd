using System.Text.Json.Nodes;
using Faultwave.Tests.Support;

namespace Faultwave.Tests.Scaling;

/// <summary>The regression on real tables, against solutions that other programs made.</summary>
public sealed class ReferenceSolutionTests : IDisposable
{
    private const string Yellowstone = "regression/yellowstone_wood_anderson", NewZealand = "regression/new_zealand_psa";
    private const string Friuli = "regression/friuli_waveforms";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("no_smoothing", "0", "false")]
    [InlineData("second_difference_weight_21.886", "21.886", "false")]
    [InlineData("published_smoothing", "21.886", "true")]
    public void Yellowstone_matches_the_reference_solutions(string solution, string smoothing, string ends) =>
        AssertMatches(Expected(Yellowstone)[solution]!, RunYellowstone($"scaling.smoothing={smoothing}", $"scaling.smooth_ends={ends}"));

    [Fact]
    public void Yellowstone_smoothed_has_the_published_distance_and_station_corrections()
    {
        JsonNode found = RunYellowstone("scaling.smoothing=21.886", "scaling.smooth_ends=true");
        double[] published = [.. SharedData.Rows($"{Yellowstone}/published_distance.csv").Select(row => row.Number("-logA0"))];
        double atReference = published[Array.IndexOf(found.Numbers("nodes_km"), 40)];
        Assert.Equal(published.Select(value => value - atReference), found.Numbers("distance_terms"), (a, b) => Math.Abs(a - b) < 0.0013);
        Assert.All(SharedData.Rows($"{Yellowstone}/published_station.csv"),
            row => Assert.Equal(-row.Number("Sj"), found["site_terms"].Number(row["Sta."]), 0.007));
    }

    [Fact]
    public void Pitfall_20_a_stated_unit_gain_and_reading_give_ground_motion_and_are_reported()
    {
        JsonNode plain = RunYellowstone(), stated = RunYellowstone("scaling.unit=\"mm\"", "scaling.gain=2080", "scaling.peak_to_peak=true");
        Assert.Contains("not stated", $"{plain["unit"]}");
        Assert.Equal("m, zero-to-peak", $"{stated["unit"]}");
        Assert.Equal(Math.Log10(1e-3 / 2080 / 2), stated["excitation_terms"].Number("50154140") - plain["excitation_terms"].Number("50154140"), 1e-9);
    }

    [Fact]
    public void Pitfall_26_New_Zealand_matches_the_reference_and_its_placeholders_are_counted_not_logged()
    {
        JsonObject expected = Expected(NewZealand).AsObject();
        JsonNode found = Run($$"""
            table = '{{SharedData.Path($"{NewZealand}/vertical.csv")}}'
            columns = { event = "CuspID", station = "SiteCode", distance_km = "Rhyp_km", amplitude = {{Json(expected.Select(one => one.Key))}} }
            where = [{ column = "TectClass", is = "crustal" }, { column = "Rhyp_km", max = 300 }]
            nodes_km = [1, 10, 20, 30, 40, 60, 80, 100, 150, 200, 300]
            min_records = 3
            resamples = 5
            """);
        Assert.Equal(expected.Count, found["regressions"]!.AsArray().Count);
        Assert.All(found["regressions"]!.AsArray(), regression => AssertMatches(expected[$"{regression!["measure"]}"]!, regression));
        Assert.Contains(
            found["rejected"]!.AsArray(), rejection => $"{rejection!["reason"]}".StartsWith("f1.0000SA_Vert is missing", StringComparison.Ordinal));
    }

    [Fact]
    public void Friuli_s_table_matches_the_reference_terms_and_its_Q_for_spreading_as_one_over_r()
    {
        JsonNode found = Run($$"""
            table = '{{SharedData.Path($"{Friuli}/amplitudes.csv")}}'
            columns = { component = "channel", distance_km = "rhyp_km", frequency_hz = "freq_hz" }
            components = ["Z"]
            nodes_km = [5, 15, 20, 30, 40, 50, 60, 80, 100, 115]
            min_records = 3
            model = { hinges_km = [], fit_to = "fourier" }
            """);
        JsonNode expected = Expected(Friuli);
        Assert.Equal(16, found["regressions"]!.AsArray().Count);
        Assert.All(found["regressions"]!.AsArray(), regression =>
            AssertMatches(expected[$"{regression!["measure"]}" == "peak" ? "peak_m_s" : "fourier_m"]![$"{regression["frequency_hz"]}"]!, regression));

        // The reference fits each band by itself, and its Q bends away from a power law below 6 Hz.
        Assert.All([6, 8, 10, 12], hz => Assert.Equal(
            1, found["model"].Number("q0") * Math.Pow(hz, found["model"].Number("q_exponent")) / expected["Q_by_frequency"]!["1/r"].Number($"{hz}"),
            0.08));
    }

    private static string Json(IEnumerable<string> names) => $"[\"{string.Join("\", \"", names)}\"]";

    private static JsonNode Expected(string data) => JsonNode.Parse(File.ReadAllText(SharedData.Path($"{data}/expected.json")))!;

    private static void AssertMatches(JsonNode expected, JsonNode found)
    {
        const double Tolerance = 2e-5;
        Assert.Equal(expected.Number("n_records"), found.Number("records"));
        Assert.Equal(expected.Number("rms"), found.Number("rms"), Tolerance);
        Assert.Equal(expected.Numbers("D"), found.Numbers("distance_terms"), (a, b) => Math.Abs(a - b) < Tolerance);
        foreach ((string theirs, string ours) in new[] { ("site", "site_terms"), ("excitation", "excitation_terms") })
        {
            Assert.All(expected[theirs]!.AsObject(), term => Assert.Equal(term.Value!.GetValue<double>(), found[ours].Number(term.Key), Tolerance));
        }
    }

    private JsonNode Run(string keys) => Product.Result(folder["out"], "run", folder.Write("study.toml", $"[scaling]\n{keys}"))["scaling"]!;

    private JsonNode RunYellowstone(params string[] settings) => Product.Result(
        folder["out"],
        ["run", SharedData.Study("yellowstone"), .. settings.SelectMany(setting => new[] { "--set", setting })])["scaling"]!["regressions"]![0]!;
}
