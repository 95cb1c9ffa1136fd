using System.Globalization;
using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Signal;

namespace Faultwave.Tests.Synthetics;

public sealed class SyntheticsStepTests : IDisposable
{
    private const string Source = "[source]\nstrike_deg = 10\ndip_deg = 30\nrake_deg = 80\nmw = 6\ndepth_km = 20\n";
    private const string Distant = "[synthetics]\nreceivers = [{ name = \"A\", distance_deg = 60, azimuth_deg = 45 }]\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_Damxung_study_matches_hudson96()
    {
        Product.Result(folder["out"], "run", SharedData.Study("damxung-teleseismic"));
        Assert.All(from n in Enumerable.Range(1, 5) from phase in "PS" select (Name: Invariant($"b-{n}"), Phase: phase), trace =>
        {
            double[][] ours = Columns(folder[$"out/synthetics/{trace.Name}.{trace.Phase}.csv"]);
            var window = SharedData.Rows($"teleseismic/reference-synthetics/{trace.Name}-{trace.Phase}.csv")
                .Where(row => row.Number("time_s") is >= -5 and <= 50).ToList();
            double[] want = [.. window.Select(row => row.Number(trace.Phase == 'P' ? "z_m" : "t_m"))];
            double[] got = [.. window.Select(row => Interpolation.Linear(ours[0], ours[trace.Phase == 'P' ? 1 : 3], row.Number("time_s")))];
            Assert.InRange(Correlation.Coefficient(got, want), 0.999, 1);
            Assert.Equal(1, TensorPrimitives.Norm<double>(got) / TensorPrimitives.Norm<double>(want), 0.13);
        });
    }

    [Fact]
    public void Defaults_are_filled_in_so_that_the_run_folder_s_study_repeats_the_result()
    {
        JsonNode first =
            Product.Result(folder["a"], "run", folder.Write("s.toml", Source.Replace("= 20", "= 500") + Distant + "later_phases = true"));
        JsonNode second = Product.Result(folder["b"], "run", folder["a/study.toml"]);

        Assert.Equal("teleseismic", (string?)first["synthetics"]!["method"]);
        Assert.Equal(first["synthetics"]!["seismograms"]!.ToJsonString(), second["synthetics"]!["seismograms"]!.ToJsonString());
        Assert.Contains("duration_s", File.ReadAllText(folder["a/study.toml"]));
        Assert.InRange(Columns(folder["a/synthetics/A.S.csv"])[0][^1], 200, 400);
    }

    [Fact]
    public void A_tensor_and_places_give_what_angles_and_a_distance_do_and_velocity_is_the_derivative()
    {
        // A thrust of strike 0 and dip 45 is Mrr = -Mpp = M0.
        const string Shared = "depth_km = 20\ntime_function = { shape = \"cosine-ramp\", duration_s = 8 }\n";
        Product.Result(folder["a"], "run", folder.Write("a.toml", $"[source]\nstrike_deg = 0\ndip_deg = 45\nrake_deg = 90\nmoment_Nm = 1e18\n{Shared}"
            + Distant.Replace("45", "90")));
        Product.Result(
            folder["b"], "run", folder.Write("b.toml", $"[source]\ntensor_Nm = {{ rr = 1e18, tt = 0, pp = -1e18, rt = 0, rp = 0, tp = 0 }}\n{Shared}"
            + "latitude = 0\nlongitude = 10\n[synthetics]\nmotion = \"velocity\"\nreceivers = [{ name = \"A\", latitude = 0, longitude = 70 }]"));

        double[] want = Calculus.Differentiate(Columns(folder["a/synthetics/A.P.csv"])[1], 0.1), got = Columns(folder["b/synthetics/A.P.csv"])[1];
        Assert.InRange(TensorPrimitives.Distance<double>(got, want) / TensorPrimitives.Norm<double>(want), 0, 0.01);
        Assert.StartsWith("time_s,up_m_s,radial_m_s,transverse_m_s", File.ReadAllText(folder["b/synthetics/A.P.csv"]));
    }

    [Fact]
    public void The_SAC_files_hold_the_same_motion_with_its_time_and_path()
    {
        string source = Source + "latitude = 10\nlongitude = 20\ntime = 2020-01-02T03:04:05Z\n";
        JsonNode result = Product.Result(folder["a"], "run", folder.Write("s.toml", source + Distant.Replace("\"A\"", "\"../a long name\"")));
        Trace trace = SeismicFiles.Read(Directory.GetFiles(folder["a/synthetics/sac"], "*.S.T.sac").Single()).Traces.Single();
        double[][] csv = Columns(folder[$"a/{result["synthetics"]!["seismograms"]![1]!["file"]}"]);

        Assert.InRange(TensorPrimitives.Distance<double>(trace.Samples, csv[3]) / TensorPrimitives.Norm<double>(csv[3]), 0, 1e-6);
        double startS = (trace.Start - new DateTime(2020, 1, 2, 3, 4, 5, DateTimeKind.Utc)).TotalSeconds;
        Assert.Equal(SphericalModel.Ak135.Curve("S", 20).First(60)!.TimeS + csv[0][0], startS, 0.002);
        GreatCircle path = trace.PathFrom(null)!.Value;
        Assert.Equal((60, 45), (Math.Round(path.DistanceDeg, 3), Math.Round(path.AzimuthDeg, 3)));
        Assert.Equal(Angle.Wrap360(path.BackAzimuthDeg - 90), trace.Orientation!.Value.AzimuthDeg, 0.001);
    }

    [Fact]
    public void A_whole_mantle_of_flat_layers_serves_as_its_crust_does()
    {
        double[] Up(string name, string keys)
        {
            Product.Result(folder[name], "run", folder.Write($"{name}.toml", Source + Distant.Replace("60", "31") + keys));
            return Columns(folder[$"{name}/synthetics/A.S.csv"])[3];
        }

        double[] crust = Up("a", ""), whole = Up("b", "model = \"ak135\"\nreceiver_model = \"ak135\"");
        Assert.InRange(TensorPrimitives.Distance<double>(whole, crust) / TensorPrimitives.Norm<double>(crust), 0, 0.02);
    }

    [Theory]
    [InlineData("mw = 6", "mw = 6\nmoment_Nm = 1e18", "exactly one of")]
    [InlineData("mw = 6", "moment_Nm = 1e25", "dyn cm")]
    [InlineData("dip_deg = 30\n", "", "all of strike_deg")]
    [InlineData("depth_km = 20\n", "", "need depth_km")]
    [InlineData("mw = 6", "mw = 6\ntime_function = { shape = \"trapezoid\", rise_s = 6, duration_s = 10 }", "two flanks")]
    [InlineData("mw = 6", "mw = 6\ntime_function = { shape = \"triangles\" }", "needs weights")]
    [InlineData(Source, "", "needs a source")]
    [InlineData("[synthetics]", "[synthetics]\nmethod = \"teleseismc\"", "Did you mean \"teleseismic\"")]
    [InlineData("[synthetics]", "[synthetics]\nband_hz = [0.1, 6]", "Nyquist")]
    [InlineData("distance_deg = 60", "distance_deg = 140", "30 to 90")]
    [InlineData("distance_deg = 60", "distance_deg = 60, distance_km = 5", "one of distance_km")]
    [InlineData("distance_deg = 60, azimuth_deg = 45", "latitude = 1, longitude = 2", "need the source's")]
    [InlineData(" }]", " }, { name = \"a\", distance_deg = 50, azimuth_deg = 0 }]", "names two receivers")]
    public void Check_refuses_a_faulty_study_at_its_place(string from, string to, string message)
    {
        string error = Product.Refusal("check", folder.Write("s.toml", (Source + Distant).Replace(from, to)));
        Assert.Contains(message, error);
        Assert.Matches(@"s\.toml:\d+", error);
    }

    private static double[][] Columns(string path)
    {
        double[][] rows = [.. File.ReadLines(path).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];
        return [.. rows[0].Select((_, column) => rows.Select(row => row[column]).ToArray())];
    }
}
