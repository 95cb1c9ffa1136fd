using System.Text.Json.Nodes;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Tests.Inversion;

/// <summary>Real ruptures and the embedded examples, through the program.</summary>
public sealed class FiniteSourceStudyTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Denali_has_the_three_subevents_that_Kikuchi_and_Kanamori_s_program_finds()
    {
        JsonNode found = Product.Result(folder["out"], "run", SharedData.Study("denali"), "--set", "teleseismic.bootstrap=20")["teleseismic"]!;
        JsonArray subevents = found["subevents"]!.AsArray();

        Assert.InRange(found.KaganDeg(new NodalPlane(292.6, 89.7, -177.8)), 0, 5);
        Assert.Equal(7.78, found.Number("mw"), 0.05);
        Assert.InRange(subevents[0].KaganDeg(new NodalPlane(223.7, 39.8, 99.3)), 0, 25);
        Assert.InRange(subevents[2].Number("time_s") - subevents[0].Number("time_s"), 38, 46);
        Assert.All(subevents.Zip([77.0, 191.9, 392.2]), pair => Assert.Equal(1, pair.First.Number("moment_Nm") / 1e18 / pair.Second, 0.2));
        Assert.Equal(found["tensor_Nm"].Number("tp"), subevents.Sum(subevent => subevent!["tensor_Nm"].Number("tp")), 1e12);
    }

    [Fact]
    public void The_Myanmar_rupture_runs_mainly_south_on_the_north_south_plane()
    {
        JsonNode found = Product.Result(
            folder["out"], "run", SharedData.Study("myanmar"), "--set", "teleseismic.bootstrap=0", "--set",
            "teleseismic.subevents=0")["teleseismic"]!;
        JsonNode rupture = found["rupture"]!;
        (double sin, double cos) = Angle.SinCos(rupture["fault_plane"].Number("strike_deg"));
        double alongStrike = rupture["slip"].Number("share_along_strike");

        Assert.InRange(found.KaganDeg(new NodalPlane(353, 60, 175)), 0, 25);
        Assert.InRange(found.Number("mw"), 7.6, 7.85);
        Assert.InRange(found.Number("duration_s"), 70, 130);
        Assert.InRange(Math.Abs(sin), 0, 0.3);
        Assert.InRange(cos > 0 ? 1 - alongStrike : alongStrike, 0.6, 1);
        Assert.Contains("south of the hypocentre", File.ReadAllText(folder["out/report.html"]));
        Assert.StartsWith("% ---", File.ReadAllText(folder["out/teleseismic/slip.fsp"]));
    }

    [Fact]
    public void The_demo_recovers_the_Damxung_source_and_shakes_Lhasa()
    {
        JsonNode result = Product.Result(folder["out"], "demo");
        string report = File.ReadAllText(folder["out/report.html"]);

        Assert.InRange(result["teleseismic"].KaganDeg(new NodalPlane(188.8, 51.6, -114.2)), 0, 10);
        Assert.InRange(result["teleseismic"].Number("depth_km"), 9, 13);
        Assert.InRange(result["teleseismic"].Number("mw"), 5.79, 5.99);
        Assert.Equal(26, result["teleseismic"].Number("stations"));
        Assert.False((bool)result["teleseismic"]!["rupture"]!["resolved"]!);
        Assert.InRange(result["simulation"]!["sites"]![0].Number("pga_m_s2"), 0.03, 0.09);
        Assert.InRange(report.Split("<svg").Length, 7, 1000);
        Assert.Contains("These records are synthetic", report);
    }

    [Fact]
    public void The_Lancang_example_recovers_M1()
    {
        Product.Succeed("init", "lancang", folder["study"]);
        JsonNode found = Product.Result(folder["out"], "run", folder["study/study.toml"], "--set", "teleseismic.bootstrap=0")["teleseismic"]!;

        Assert.InRange(found.KaganDeg(new NodalPlane(154, 86, 181)), 0, 10);
        Assert.Equal(1, found.Number("moment_Nm") / 4.6e19, 0.25);
        Assert.Equal(12, found.Number("depth_km"), 3.0);
        Assert.Equal(30, found["rupture"]!["sizes"]![0].Number("length_km"), 8.0);
    }

    [Theory]
    [InlineData("line = { azimuth_deg = 0, points = 3, spacing_km = 10 }", "Add subevents")]
    [InlineData("subevents = 2\nfixed = { moment_Nm = 1e19 }", "cannot be fixed")]
    [InlineData("subevents = \"many\"", "auto")]
    [InlineData("slip = { along_km = [10, 50] }", "hold the hypocentre")]
    public void Contradictory_keys_are_refused(string keys, string message) =>
        Assert.Contains(message, Product.Refusal("check", folder.Write("s.toml", $"[teleseismic]\n{keys}")));
}
