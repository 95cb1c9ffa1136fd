using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using Faultwave.Formats.Text;

namespace Faultwave.Tests.Synthetics.Wavenumber;

public sealed class WavenumberCommandTests : IDisposable
{
    private const string Source = """
        [source]
        strike_deg = 30
        dip_deg = 60
        rake_deg = 80
        mw = 5.5
        depth_km = 6
        [synthetics]
        model = "half-space"

        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("lancang-near-field", "a_q_15.17km")]
    [InlineData("lhasa-regional", "c_q_30km", "c_q_75km", "c_q_200km")]
    public void The_acceptance_studies_match_PyGRT(string study, params string[] names)
    {
        JsonNode result = Product.Result(folder["out"], "run", SharedData.Study(study))["synthetics"]!;

        Assert.InRange(result["wavenumbers"].Number("truncation_error"), 1e-9, 5e-4);
        foreach (string name in names)
        {
            double[] want = Motion(SharedData.Path($"layered-media/wavenumber/{name}.csv")), got = Motion(folder[$"out/synthetics/{name}.csv"]);
            Assert.InRange(TensorPrimitives.Distance<double>(want, got) / TensorPrimitives.Norm<double>(want), 0, 1e-3);
        }
    }

    [Fact]
    public void A_chosen_rupture_is_written_back_and_runs_again_to_the_same_numbers()
    {
        string study = folder.Write(
            "study.toml", Source
                + "rupture = {}\nmax_frequency_hz = 1\ndt_s = 0.25\nreceivers = [{ name = \"a\", distance_km = 12, azimuth_deg = 70, "
                + "depth_km = 0.3 }]");
        JsonNode result = Product.Result(folder["first"], "run", study)["synthetics"]!;
        Product.Result(folder["second"], "run", folder["first/study.toml"]);

        Assert.InRange(result["fault"].Number("points"), 100, 200);
        Assert.Contains("hypocenter_down_km", File.ReadAllText(folder["first/study.toml"]));
        Assert.Equal(Motion(folder["first/synthetics/a.csv"]), Motion(folder["second/synthetics/a.csv"]));
    }

    [Theory]
    [InlineData("rupture = { length_km = 5, hypocenter_along_km = 6 }", 0, "off the fault")]
    [InlineData("rupture = { width_km = 30, hypocenter_down_km = 20 }", 0, "above the ground")]
    [InlineData("rupture = { length_km = 900 }\nmax_frequency_hz = 40", 0, "point sources")]
    [InlineData("dt_s = 0.1\nmax_frequency_hz = 6", 0, "Nyquist")]
    [InlineData("use_slip = true", 0, "no slip")]
    [InlineData("", 6, "here: a receiver lies on the source")]
    public void A_check_refuses_what_cannot_be_computed(string keys, int receiverKm, string message) => Assert.Contains(message, Product.Refusal(
        "check",
        folder.Write("study.toml",
            Invariant($"{Source}{keys}\nreceivers = [{{ name = \"here\", distance_km = 0, azimuth_deg = 0, depth_km = {receiverKm} }}]"))));

    [Fact]
    public void The_library_has_the_names_units_signs_and_headers_of_FK()
    {
        // The largest sample of each file that FK 3.3 wrote for this model, as (sample, value).
        (char File, int Sample, double Value)[] peaks =
        [
            ('0', 165, -1.6858e-4), ('1', 79, 6.4905e-5), ('3', 157, -1.4174e-4), ('4', 156, -4.9329e-5), ('5', 165, 1.0566e-4),
            ('6', 165, -5.6859e-5),
            ('7', 79, 2.2057e-5), ('8', 157, -2.2328e-4), ('a', 54, -1.1786e-5), ('b', 54, -1.6003e-5), ('2', 165, 0), ('c', 165, 0),
        ];
        string model = folder.Write("crust.csv", """
            thickness_km,vp_km_s,vs_km_s,density_g_cm3,qp,qs
            5.5,5.5,3.18,2.4,9000,5000
            10.5,6.3,3.64,2.67,9000,5000
            16,6.7,3.87,2.8,9000,5000
            0,7.8,4.5,3.0,9000,5000
            """);
        string kept = folder.Write("library/crust_15/70.grn.0", "an earlier distance");

        Product.Succeed("greens", model, "--depths", "15,2.5", "--distances", "150", "--dt", "0.2", "--samples", "512", "--taper", "0.3", "-o",
            folder["library"]);

        float Word(char file, int index) => BitConverter.ToSingle(File.ReadAllBytes(folder[$"library/crust_15/150.grn.{file}"]), 4 * index);
        Assert.All(peaks, peak => Assert.Equal(peak.Value, Word(peak.File, 158 + peak.Sample), 0.015 * Math.Abs(peak.Value)));
        Assert.All(
            new[] { (5, 13.46), (7, 0), (11, 23.46), (12, 40.63), (41, 53.87), (42, 53.98), (50, 150) }, header =>
                Assert.Equal(header.Item2, Word('0', header.Item1), 0.01));
        Assert.Equal(
            ["crust_15", "crust_2.5"], Directory.GetFileSystemEntries(folder["library"]).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.True(File.Exists(kept));
    }

    [Fact]
    public void Greens_refuses_an_unphysical_row_and_writes_nothing()
    {
        string model = folder.Write("crust.csv", "thickness_km,vp_km_s,vs_km_s,density_g_cm3\n5,5,2.9,2.6\n0,3.5,6,2.8\n");

        Assert.Contains("crust.csv:3", Product.Refusal(
            "greens", model, "--depths", "5", "--distances", "9", "--dt", "1", "--samples", "64", "-o", folder["out"]));
        Assert.False(Directory.Exists(folder["out"]));
    }

    private static double[] Motion(string path) => [.. File.ReadLines(path).Skip(1).SelectMany(line => line.Split(',')[1..4])
        .Select(cell => TextValue.TryNumber(cell, out double value) ? value : double.NaN)];

    [Fact]
    public void A_librarys_files_end_quietly_once_the_waves_have_passed()
    {
        using var library = new TempFolder();
        Product.Succeed("greens", "half-space", "--depths", "6", "--distances", "10", "--dt", "0.2", "--samples", "256", "-o", library["out"]);

        Assert.All("068a", file =>
        {
            double[] samples = Faultwave.Formats.SeismicFiles.Read(library[$"out/half-space_6/10.grn.{file}"]).Traces[0].Samples;
            Assert.InRange(samples[^40..].Max(Math.Abs) / samples.Max(Math.Abs), 0, 2e-3);
        });
    }
}
