using System.Text.Json.Nodes;
using Faultwave.Formats;
using Faultwave.Formats.Waveforms;
using Faultwave.Records;

namespace Faultwave.Tests.Cli;

/// <summary>Chile's records with a late clock, two swapped horizontals and a reversed one written into the files.</summary>
public sealed class QualityStudyTests : IDisposable
{
    private const string Data = "teleseismic/chile-2010-03-04";
    private static readonly string[] Stations = ["PFO", "TAM", "DBIC", "UNM", "SSPA", "SUR", "RPN"];
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_run_leaves_out_the_faulty_traces_and_its_report_gives_the_evidence()
    {
        JsonArray rejected = Product.Result(folder["out"], "run", Study(""))["teleseismic"]!["rejected"]!.AsArray();
        string report = File.ReadAllText(folder["out/report.html"]);
        foreach ((string id, string evidence) in
            new[] { ("II.PFO.00.BHZ", "s late"), ("G.TAM.00.BHT", "BHN is really BHE"), ("GT.DBIC.00.BHT", "BHE is reversed") })
        {
            Assert.Contains(evidence, $"{rejected.Single(one => $"{one!["id"]}" == id)}");
            Assert.Contains(evidence, report);
        }
    }

    [Fact]
    public void The_study_mends_them_and_then_nothing_is_found()
    {
        Outcome outcome = Product.Succeed("check", Study("""
            exclude = ["RPN"]
            flip = ["GT.DBIC.00.BHE"]
            relabel = { "G.TAM.00.BHN" = "BHE", "G.TAM.00.BHE" = "BHN" }
            shift_s = { "II.PFO" = -340 }
            """));
        Assert.DoesNotContain("warning", outcome.Error + outcome.Output);
        Assert.Contains("II.RPN.00.BHZ: left out: excluded", outcome.Output);
        Assert.Equal(3, outcome.Output.Split("left out:").Length - 1);
    }

    [Theory]
    [InlineData("warn", true)]
    [InlineData("off", false)]
    public void The_checks_can_only_warn_or_be_off(string rule, bool warns)
    {
        Outcome outcome = Product.Succeed("check", Study($"quality = '{rule}'"));
        Assert.Contains("GT.DBIC.00.BHT", outcome.Output);
        Assert.Equal(warns, outcome.Error.Contains("BHE is reversed", StringComparison.Ordinal));
    }

    private static Trace Planted(Trace trace) => (trace.Id.Station, trace.Id.Component) switch
    {
        ("PFO", _) => trace with { Start = trace.Start.AddSeconds(340) },
        ("TAM", 'N' or 'E') => trace with { Id = trace.Id.WithComponent(trace.Id.Component == 'N' ? 'E' : 'N') },
        ("DBIC", 'E') => trace with { Samples = Array.ConvertAll(trace.Samples, value => -value) },
        _ => trace,
    };

    private string Study(string keys)
    {
        folder.Write("planted.mseed", MiniSeedWriter.Write(Stations
            .SelectMany(station => Directory.GetFiles(SharedData.Path($"{Data}/waveforms"), $"*.{station}.*"))
            .SelectMany(path => SeismicFiles.Read(path).Traces).Select(Planted)));
        return folder.Write("study.toml", $"""
            [event]
            time = 2010-03-04T22:39:26.5Z
            latitude = -22.23
            longitude = -68.33
            depth_km = 114
            magnitude = 6.3
            [teleseismic]
            depths_km = [114]
            [records]
            files = ["planted.mseed"]
            responses = ['{SharedData.Path($"{Data}/stations")}']
            {keys}
            """);
    }
}
