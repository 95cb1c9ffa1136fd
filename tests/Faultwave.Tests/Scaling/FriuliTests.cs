using System.Text.Json.Nodes;
using Faultwave.Numerics;
using Faultwave.Tests.Support;

namespace Faultwave.Tests.Scaling;

/// <summary>Raw records of north-east Italy, against ObsPy's measurements and the faults known to be in them.</summary>
public sealed class FriuliTests(FriuliTests.Run run) : IClassFixture<FriuliTests.Run>
{
    private const string Data = "regression/friuli_waveforms";

    [Theory]
    [InlineData("peak", "peak_m_s")]
    [InlineData("fourier", "fourier_m")]
    public void The_acceptance_study_has_the_reference_distance_terms(string measure, string column)
    {
        JsonNode expected = JsonNode.Parse(File.ReadAllText(SharedData.Path($"{Data}/expected.json")))![column]!["4"]!;
        JsonNode found = run.Result["regressions"]!.AsArray().First(one => $"{one!["measure"]}" == measure && one.Number("frequency_hz") == 4)!;
        Assert.Equal(expected.Numbers("D")[2..^2], found.Numbers("distance_terms")[2..^2], (a, b) => Math.Abs(a - b) < 0.03);

        // The reference keeps one record that is 2,000 times too low, which makes up the rest of its scatter.
        Assert.Contains("OX.PRED, event 00001551", $"{run.Result["rejected"]!.AsArray().Single(one => $"{one}".Contains("outlier_factor"))}");
        Assert.InRange(expected.Number("rms") - found.Number("rms"), 0.04, 0.09);
    }

    [Theory]
    [InlineData("peak_m_s", 0.01)]
    [InlineData("fourier_m", 0.02)]
    [InlineData("duration_s", 0.02)]
    public void Nine_measurements_in_ten_match_ObsPy_s(string column, double tolerance)
    {
        string[][] lines = [.. File.ReadLines(run.File("scaling/measurements.csv")).Select(line => line.Split(','))];
        double[] errors =
        [
            .. from ours in lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())
               join theirs in SharedData.Rows($"{Data}/amplitudes.csv").Where(row => row["channel"][^1] == 'Z' && row.Number("snr") >= 3)
                   on (ours.Number("event"), ours["station"], ours["frequency_hz"])
                       equals (theirs.Number("event"), theirs["station"], theirs["freq_hz"])
               select Math.Abs((ours.Number(column) / theirs.Number(column)) - 1),
        ];
        Assert.InRange(errors.Length, 2900, 3100);
        Assert.InRange(Statistics.Quantile(errors, 0.9), 0, tolerance);
    }

    [Fact]
    public void Pitfall_23_the_filled_and_railed_traces_are_listed_and_no_others()
    {
        IEnumerable<string> bad = SharedData.Rows($"{Data}/bad_traces.csv").Where(row => row["channel"][^1] == 'Z')
            .Select(row => $"{row["channel"]}, event {row["event"].PadLeft(8, '0')}");
        IEnumerable<string> rejected =
            run.Result["rejected"]!.AsArray().Select(one => $"{one!["id"]}").Where(id => id.Contains("..", StringComparison.Ordinal));
        Assert.Equal(bad.Order(), rejected.Order());
    }

    [Fact]
    public void Pitfall_24_the_station_that_is_far_too_low_is_flagged_alone()
    {
        Assert.Equal("NI.DST2", run.Result["outlying_sites"]!.AsObject().Single().Key);
        Assert.InRange(run.Result["outlying_sites"].Number("NI.DST2"), -2.2, -0.8);
        Assert.Contains("move every excitation by -0.03", $"{run.Result["warnings"]}");
    }

    [Fact]
    public void Pitfall_25_clustered_events_leave_Q_unresolved_and_the_stations_spans_are_shown()
    {
        Assert.False((bool)run.Result["model"]!["q_resolved"]!);
        Assert.Contains("A typical station spans 28 km", $"{run.Result["warnings"]}");
        double[] q0 = run.Result["model"]!["intervals_90"].Numbers("q0");
        Assert.True(q0[1] > 3 * q0[0]);
        Assert.Contains("The distances that each station spans", File.ReadAllText(run.File("report.html")));
    }

    [Fact]
    public void A_rerun_measures_only_what_is_new_and_gives_the_same_result()
    {
        using var folder = new TempFolder();
        string[] command = ["run", SharedData.Study("friuli"), "--set", "scaling.s_velocity_km_s=3.3", "--threads", "1"];
        Product.Result(folder.Path, [.. command, "--set", "scaling.exclude=[\"00000969\"]", "--set", "scaling.fit_model=false"]);
        int earlier = (File.ReadLines(folder["scaling/measurements.csv"]).Count() - 1) / 8;
        Assert.Equal($"{run.Result}", $"{Product.Result(folder.Path, command)["scaling"]}");
        Assert.Matches($@"\b{earlier} of 3\d\d records were unchanged", File.ReadAllText(folder["report.html"]));
    }

    [Fact]
    public void The_table_of_measurements_is_itself_a_table_of_amplitudes()
    {
        using var folder = new TempFolder();
        string study = folder.Write("study.toml", $"""
            [scaling]
            table = '{run.File("scaling/measurements.csv")}'
            nodes_km = [5, 15, 20, 30, 40, 50, 60, 80, 100, 115]
            outlier_factor = 20
            """);
        JsonNode found = Product.Result(folder["out"], "run", study)["scaling"]!;
        Assert.Equal(run.Result["model"].Number("kappa_s"), found["model"].Number("kappa_s"), 1e-4);
        Assert.Equal(run.Result["coda_normalization"]![0].Numbers("distance_terms"), found["coda_normalization"]![0].Numbers("distance_terms"),
            (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Check_says_what_would_be_used_and_finds_responses_among_the_files()
    {
        using var folder = new TempFolder();
        string data = SharedData.Path(Data);
        string study = folder.Write("study.toml", $"[records]\nfiles = ['{data}/waveforms/1179', '{data}/stations', '{data}/events']\n[scaling]\n");
        string output = Product.Succeed("check", study).Output;
        Assert.Contains("1 event, ", output);
        Assert.Contains("OX.ACOM..HHZ, event 00001179: left out", output);
    }

    /// <summary>The acceptance study, with the reference's S velocity.</summary>
    public sealed class Run : IDisposable
    {
        private readonly TempFolder folder = new();

        internal JsonNode Result =>
            field ??= Product.Result(folder.Path, "run", SharedData.Study("friuli"), "--set", "scaling.s_velocity_km_s=3.3")["scaling"]!;

        public void Dispose() => folder.Dispose();

        internal string File(string name)
        {
            Assert.NotNull(Result);
            return folder[name];
        }
    }
}
