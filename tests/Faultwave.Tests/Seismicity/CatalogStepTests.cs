using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Faultwave.Formats.Events;
using Faultwave.Numerics;

namespace Faultwave.Tests.Seismicity;

public sealed class CatalogStepTests : IDisposable
{
    private const string Fiji = """
        time,lat,lon,depth,mag
        2020-01-01T01:00Z,-17,175,10,5
        2020-01-02T01:00Z,-17,179.9,20,5.1
        2020-01-03T01:00Z,-17,180.1,,5.2
        2020-01-04T01:00Z,-17,-175,600,
        2020-01-05T01:00Z,-17,0,30,5.4
        """;

    private readonly TempFolder folder = new();

    private static string Ridgecrest => SharedData.Path("catalogues/ridgecrest_2019.csv");

    private static string GlobalCmt => SharedData.Path("catalogues/tibet_yunnan.ndk");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Ridgecrest_has_the_reference_b_value()
    {
        JsonNode found = Product.Result(folder["run"], "run", SharedData.Study("ridgecrest"))["catalog"]!;
        Assert.Equal(1101, found.Number("events"));
        Assert.Equal(1.047, found.Number("b_value"), 0.001);
    }

    [Fact]
    public void Ridgecrest_has_the_reference_Omori_decay_and_its_zone_follows_the_northwest_plane()
    {
        JsonNode aftershocks = Run(Ridgecrest, """
            min_magnitude = 3.5
            aftershock_days = [0.01, 28]
            mechanism = { strike_deg = 51, dip_deg = 90, rake_deg = 9 }
            """)["aftershocks"]!;
        Assert.Equal(271, aftershocks["omori"].Number("events"));
        Assert.Equal(1.135, aftershocks["omori"].Number("p"), 0.001);
        Assert.Equal(0.0008, aftershocks["omori"].Number("c_days"), 0.00005);
        Assert.Equal(321, aftershocks["favored_plane"].Number("strike_deg"), 1e-6);
    }

    [Fact]
    public void A_b_value_spoiled_by_events_missed_after_the_mainshock_comes_with_a_warning()
    {
        JsonNode found = Run(Ridgecrest, "export = []");
        Assert.InRange(found.Number("b_value"), 0.6, 0.85);
        Assert.Contains("b depends on the threshold", found["warnings"]!.ToString());
        Assert.Contains("Prefer b-positive", found["warnings"]!.ToString());

        // The reference values, which were found with thresholds and days chosen for this sequence.
        Assert.Equal(1.047, found.Number("b_positive"), 0.05);
        Assert.Equal(1.135, found["aftershocks"]!["omori"].Number("p"), 0.15);
    }

    [Fact]
    public void The_example_gives_back_the_laws_and_the_plane_that_made_it()
    {
        Product.Succeed("init", "lancang-catalog", folder["example"]);
        JsonNode found = Product.Result(folder["run"], "run", folder["example/study.toml"])["catalog"]!;
        Assert.Equal(1, found.Number("b_positive"), 0.1);
        Assert.Equal(1.1, found["aftershocks"]!["omori"].Number("p"), 0.1);
        Assert.Equal(154, found["aftershocks"]!["favored_plane"].Number("strike_deg"), 1e-6);
        Assert.Equal(found.ToString(), Product.Result(folder["again"], "run", folder["run/study.toml"])["catalog"]!.ToString());
    }

    [Fact]
    public void A_zipped_catalogue_is_read_and_a_workbook_is_refused_with_its_mend()
    {
        string Zipped(string name, string member)
        {
            using ZipArchive zip = ZipFile.Open(folder[name], ZipArchiveMode.Create);
            zip.CreateEntryFromFile(folder.Write("fiji.csv", Fiji), member);
            return folder[name];
        }

        Assert.Equal(5, Run(Zipped("events.zip", "fiji.csv")).Number("events"));
        Assert.Contains("Save it as CSV", Product.Refusal("check", Study(Zipped("events.xlsx", "[Content_Types].xml"), "")));
    }

    [Fact]
    public void Pitfall_26_the_Yunnan_catalogue_in_Beijing_time_comes_out_in_UTC()
    {
        JsonNode found = Product.Result(folder["run"], "run", SharedData.Study("yunnan-catalog"))["catalog"]!;
        Assert.Equal((574, "2010-01-01T02:08:20Z"), (found.Number("events"), (string?)found["first_time"]));
        Assert.Contains("574", Product.Succeed("check", SharedData.Study("yunnan-catalog")).Output);
    }

    [Fact]
    public void Global_CMT_matches_the_Yunnan_network_and_a_wrong_time_zone_is_named()
    {
        string yunnan = SharedData.Path("catalogues/yunnan_2010_2021.csv");
        JsonNode comparison = Run(GlobalCmt, $"compare = {{ files = '{yunnan}' }}")["comparison"]!;
        Assert.Equal(29, comparison.Number("matched"));
        Assert.InRange(comparison["median_offsets"].Number("distance_km"), 5, 20);
        Assert.Equal(30, File.ReadAllLines(folder["run/catalog/matches.csv"]).Length);

        string unzoned = folder.Write("unzoned.csv", File.ReadAllText(yunnan).Replace("（北京时间）", ""));
        Assert.Contains("moved by -8 h", Run(GlobalCmt, $"compare = {{ files = '{unzoned}' }}")["warnings"]!.ToString());
    }

    [Fact]
    public void Southern_Tibet_extends_east_and_west()
    {
        JsonNode means = Run(GlobalCmt, "latitudes = [29, 33]\nlongitudes = [81, 92]\nmax_depth_km = 40")["mean_axes"]!;
        Assert.InRange(means[0].Number("t_azimuth_deg") % 180, 80, 110);
        Assert.InRange(means[0].Number("t_plunge_deg"), 0, 10);
        Assert.Equal("normal", (string?)means[1]!["style"]);
        Assert.InRange(means[1].Number("p_plunge_deg"), 70, 90);
    }

    [Fact]
    public void The_run_s_own_study_gives_the_same_result_and_every_export_reads_back()
    {
        JsonNode first = Run(GlobalCmt, "center = { latitude = 31.5, longitude = 104 }\nradius_km = 250");
        Assert.Equal(first.ToString(), Product.Result(folder["again"], "run", folder["run/study.toml"])["catalog"]!.ToString());

        int count = (int)first.Number("events");
        Assert.Equal(count, EventFormats.Read(folder["run/catalog/events.xml"]).Events.Count);
        Assert.Equal(count, File.ReadAllLines(folder["run/catalog/mechanisms.meca"]).Length);
        JsonArray features = JsonNode.Parse(File.ReadAllText(folder["run/catalog/events.geojson"]))!["features"]!.AsArray();
        JsonNode wenchuan = features.MaxBy(feature => feature!["properties"].Number("magnitude"))!;
        Assert.Equal([104.1, 31.44], wenchuan["geometry"].Numbers("coordinates"));
        Assert.Equal("thrust", (string?)wenchuan["properties"]!["style"]);

        File.Copy(folder["run/catalog/events.csv"], folder["exported.csv"]);
        JsonNode second = Run(folder["exported.csv"]);
        Assert.Equal((count, (string?)first["first_time"]), (second.Number("events"), (string?)second["first_time"]));
        Assert.Equal(first["mean_axes"]![0].Number("p_azimuth_deg"), second["mean_axes"]![0].Number("p_azimuth_deg"), 0.1);
    }

    [Theory]
    [InlineData("longitudes = [170, -170]", 4)]
    [InlineData("longitudes = [170, 190]", 4)]
    [InlineData("longitudes = [179.9, -179.9]", 2)]
    [InlineData("longitudes = [-180, 180]", 5)]
    [InlineData("longitudes = [0, 360]", 5)]
    [InlineData("longitudes = [-170, 170]", 1)]
    [InlineData("center = { latitude = -17, longitude = 180 }\nradius_km = 20", 2)]
    public void Pitfall_17_a_region_may_cross_180_degrees_and_longitudes_may_run_to_360(string keys, int events) =>
        Assert.Equal(events, Run(folder.Write("fiji.csv", Fiji), keys).Number("events"));

    [Theory]
    [InlineData("min_magnitude = 5.1\nmax_magnitude = 5.2", 2)]
    [InlineData("max_depth_km = 20", 2)]
    [InlineData("start = 2020-01-02T09:00:00+08:00\nend = 2020-01-04", 2)]
    public void Limits_are_inclusive_and_drop_events_that_lack_the_quantity(string keys, int events) =>
        Assert.Equal(events, Run(folder.Write("fiji.csv", Fiji), keys).Number("events"));

    [Theory]
    [InlineData("min_magnitude = 8", "the limits on magnitude leave no event")]
    [InlineData("time_zone = 'CST'", "study.toml:3: catalog.time_zone")]
    [InlineData("columns = { lattitude = 'y' }", "\"latitude\"")]
    [InlineData("radius_km = 5", "together")]
    [InlineData("mainshock_time = 2020-01-01T09:00:00Z", "the nearest is at 2020-01-01T01:00:00Z")]
    public void A_mistake_is_refused_by_check(string keys, string message) =>
        Assert.Contains(message, Product.Refusal("check", Study(folder.Write("fiji.csv", Fiji), keys)));

    [Fact]
    public void The_report_of_100_000_events_is_under_10_MB()
    {
        var random = new RandomStream(8);
        var csv = new StringBuilder("time,lat,lon,depth,mag\n2020-01-01T00:00Z,30,100,10,7.5\n");
        for (int i = 1; i < 100_000; i++)
        {
            DateTime time = new DateTime(2020, 1, 1).AddDays(Math.Pow(10, random.Uniform(-1, 2)));
            csv.Append(Invariant($"{time:O}Z,{random.Uniform(29.5, 30.5):F5},{random.Uniform(99, 101):F5},{random.Uniform(0, 30):F2},"))
                .AppendLine(Invariant($"{1 - Math.Log10(random.Uniform()):F2}"));
        }

        JsonNode found = Run(folder.Write("many.csv", csv.ToString()), "export = []");
        Assert.Equal(100_000, found.Number("events"));
        Assert.Equal(1, found.Number("b_value"), 0.015);
        Assert.InRange(new FileInfo(folder["run/report.html"]).Length, 1, 10_000_000);
    }

    private string Study(string file, string keys) => folder.Write("study.toml", $"[catalog]\nfiles = '{file}'\n{keys}\n");

    private JsonNode Run(string file, string keys = "") => Product.Result(folder["run"], "run", Study(file, keys))["catalog"]!;
}
