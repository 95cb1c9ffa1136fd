using System.Text.Json.Nodes;

namespace Faultwave.Tests.Earth;

public class TravelTimeCommandTests
{
    [Fact]
    public void Arrivals_come_in_time_order_with_TauP_s_values()
    {
        var want = SharedData.Rows("teleseismic/travel-times/grid-iasp91.csv")
            .Where(row => row["depth_km"] == "300" && row["distance_deg"] == "85").OrderBy(row => row.Number("time_s")).ToList();
        string phases = string.Join(',', want.Select(row => row["phase"]).Order(StringComparer.Ordinal));
        JsonArray got = Product.Ask("traveltime", "--depth", "300", "--distance", "85", "--phases", phases, "--model", "IASP91")["arrivals"]!
            .AsArray();

        Assert.Equal(want.Select(row => row["phase"]), got.Select(ray => (string?)ray!["phase"]));
        Assert.All(want.Zip(got), pair => Assert.Equal(pair.First.Number("time_s"), pair.Second.Number("time_s"), 0.03));
        Assert.All(want.Zip(got), pair => Assert.Equal(pair.First.Number("ray_param_s_per_deg"), pair.Second.Number("ray_parameter_s_deg"), 0.02));
    }

    [Fact]
    public void An_absent_phase_is_said_to_be_so() =>
        Assert.Contains("no P ray", Product.Succeed("traveltime", "--depth", "10", "--distance", "120", "--phases", "P,PP").Error);

    [Theory]
    [InlineData("--phases", "Pn", "not a known phase")]
    [InlineData("--model", "ak136", "ak135, iasp91, prem")]
    public void Unknown_names_are_refused(string option, string value, string message) =>
        Assert.Contains(message, Product.Refusal("traveltime", "--depth", "10", "--distance", "50", option, value));
}
