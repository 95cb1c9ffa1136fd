using System.Text.Json.Nodes;
using Faultwave.Sources;

namespace Faultwave.Tests.Inversion;

/// <summary>Real earthquakes from their raw files, with the defaults, beside their Global CMT solutions.</summary>
public sealed class TeleseismicStudyTests : IDisposable
{
    private static readonly NodalPlane Chile = new(155, 26, -115);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Chile_matches_Global_CMT_and_has_a_narrow_depth()
    {
        JsonNode found = Run(SharedData.Study("chile"));

        Assert.InRange(found.KaganDeg(Chile), 0, 22);
        Assert.InRange(found.Number("depth_km"), 102, 122);
        Assert.InRange(found.Number("variance_reduction"), 0.55, 1);
        Assert.InRange(found.Interval90("depth_km").Width, 2, 15);
        Assert.InRange(found.Number("mw"), 6.2, 6.44);
        Assert.True(found.Interval90("mw").Contains(6.32));
        Assert.DoesNotContain("not resolved", found["warnings"]!.ToJsonString());
        Assert.Contains("GE.WIN..BHT", found["rejected"]!.ToJsonString());
    }

    [Fact]
    public void Chile_is_found_from_a_catalogue_entry_with_a_default_depth_and_a_low_magnitude()
    {
        JsonNode found = Run(SharedData.Study("chile"), "event.depth_km=10", "event.magnitude=5.8", "teleseismic.max_stations=10",
            "teleseismic.bootstrap=0", "teleseismic.line_source=false", "records.quality=\"off\"");

        Assert.InRange(found.KaganDeg(Chile), 0, 25);
        Assert.InRange(found.Number("depth_km"), 102, 122);
        Assert.Contains("far from the hypocentre", found["warnings"]!.ToJsonString());
    }

    [Fact]
    public void An_origin_time_that_is_36_s_early_moves_the_windows_and_does_not_lengthen_the_source()
    {
        JsonNode found = Run(SharedData.Study("chile"), "event.time=2010-03-04T22:38:50Z", "teleseismic.fixed.depth_km=110",
            "teleseismic.bootstrap=0", "teleseismic.line_source=false");

        Assert.InRange(found.KaganDeg(Chile), 0, 22);
        Assert.InRange(found.Number("duration_s"), 1, 15);
        Assert.Contains("every window was moved", found["warnings"]!.ToJsonString());
    }

    [Fact]
    public void Virginia_s_verticals_give_size_and_depth_but_a_wide_strike_and_go_on_to_shaking()
    {
        JsonNode result = Product.Result(folder["out"], "run", SharedData.Study("virginia"));
        (JsonNode found, JsonNode sites) = (result["teleseismic"]!, result["simulation"]!["sites"]!);

        Assert.InRange(found.Number("mw"), 5.58, 5.88);
        Assert.True(found.Interval90("mw").Contains(5.73));
        Assert.InRange(found.Number("depth_km"), 3, 9);
        Assert.InRange(found.Interval90("strike_deg").Width, 45, 360);
        Assert.Contains("The strike is not resolved", found["warnings"]!.ToJsonString());
        Assert.InRange(sites[0].Number("pga_m_s2") / sites[1].Number("pga_m_s2"), 3, 100);
    }

    [Fact]
    public void Illapel_s_100_s_are_fitted_whole_from_seven_long_period_stations()
    {
        string data = SharedData.Path("teleseismic/illapel-2015-09-16").Replace('\\', '/');
        JsonNode found = Run(folder.Write("illapel.toml", $"""
            [event]
            file = "{data}/gcmt.ndk"
            [records]
            files = ["{data}/long-period/*.sac"]
            responses = ["{data}/long-period/station.xml"]
            [teleseismic]
            line_source = false
            bootstrap = 0
            """));

        Assert.InRange(found.KaganDeg(new NodalPlane(7, 19, 109)), 0, 18);
        Assert.InRange(found.Number("mw"), 8.1, 8.35);
        Assert.InRange(found.Number("depth_km"), 12, 30);

        // A shallow thrust's records fix this product, and its factors only loosely.
        static double Radiated(double momentNm, double dipDeg) => momentNm * Math.Sin(double.DegreesToRadians(2 * dipDeg));
        Assert.Equal(1, Radiated(found.Number("moment_Nm"), found["planes"]![0].Number("dip_deg")) / Radiated(3.229e21, 19), 0.25);
        Assert.InRange(found.Number("duration_s"), 80, 140);
        Assert.InRange(found.Number("centroid_time_s"), 40, 60);
    }

    private JsonNode Run(string study, params string[] sets) =>
        Product.Result(folder["out"], ["run", study, .. sets.SelectMany(set => new[] { "--set", set })])["teleseismic"]!;
}
