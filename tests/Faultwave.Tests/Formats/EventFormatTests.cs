using System.Text;
using System.Text.Json.Nodes;
using Faultwave.Earth;
using Faultwave.Formats.Events;
using Faultwave.Formats.Text;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Tests.Formats;

public class EventFormatTests
{
    private static readonly DateTime Noon = new(2020, 1, 2, 12, 0, 0, 250, DateTimeKind.Utc);

    private static readonly Earthquake Made = new("made-1", new Origin(Noon.AddSeconds(3.5), new GeoPoint(-22.4, -168.7), 118.7))
    {
        Hypocenter = new Origin(Noon, new GeoPoint(-22.2, -168.3), 114),
        Magnitude = 6.32,
        MagnitudeType = "Mw",
        Description = "拉萨 <b>&",
        Tensor = MomentTensor.DoubleCouple(new NodalPlane(155, 26, -115), 3.8e18),
        HalfDurationS = 3.5,
        Picks = [new Pick("XX", "ONE", "P", Noon.AddSeconds(20))],
    };

    private static readonly string[] MadeTexts =
    [
        QuakeMlWriter.Write(Made),
        CmtSolutionFormat.Write(Made),
        "#EventID|Time|Latitude|Longitude|Depth/km|MagType|Magnitude\na|2020-01-02T12:00:00|1.5|2.5|10|Mw|6\n",
        "time,latitude,longitude,depth,mag,magType,place\n2020-01-02T12:00:00Z,1.5,2.5,10,6,mb,\"Here, there\"\n",
        Nordic("2359 54.9", "24 0  3.33"),
        """
        PDEW 2020/01/02 12:00:00.0 -10.00  -20.00  30.0 5.5 5.8 MADE UP
        C202001021200A   B: 10  100  40 S: 10  100  50 M: 10   10 125 CMT: 1 TRIHD:  1.8
        CENTROID:      5.0 0.1 -10.10 0.01  -20.10 0.01  35.0  0.4 FREE S-20200102000000
        24  5.000 0.010  0.000 0.010 -5.000 0.010  0.000 0.010  0.000 0.010  0.000 0.010
        V10   5.000 90   0   0.000  0   0  -5.000  0  90   5.000   0 45   90 180 45   90
        """,
    ];

    [Theory]
    [InlineData("quakeml")]
    [InlineData("ndk")]
    [InlineData("cmtsolution")]
    [InlineData("nordic")]
    [InlineData("comcat_csv")]
    [InlineData("fdsn_text")]
    public void Events_match_what_ObsPy_reads(string folder)
    {
        var expected = JsonNode.Parse(File.ReadAllText(SharedData.Path($"formats/{folder}/expected.json")))!.AsObject()
            .Where(pair => pair.Value!["events"] is not null).ToList();
        Assert.NotEmpty(expected);
        foreach ((string name, JsonNode? file) in expected)
        {
            JsonNode[] wanted = [.. file!["events"]!.AsArray().Where(quake => quake!["origin"] is not null).Select(quake => quake!)];
            EventFile read = EventFormats.Read(SharedData.Path($"formats/{folder}/{name}"));

            // ObsPy drops the second event of this file, whose type is not in the schema's list.
            int dropped = name == "usgs_event.xml" ? 1 : 0;
            Assert.Equal(file["events"]!.AsArray().Count + dropped, read.Events.Count + read.LeftOut.Count);
            Assert.All(wanted, (want, i) => AssertSame(want, read.Events[i]));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_written_solution_reads_back(int format)
    {
        Earthquake read = Assert.Single(EventFormats.Read(new TextFile("made", MadeTexts[format])).Events);
        Assert.Equal((Made.Id, Made.Origin, Made.Hypocenter, Made.Description), (read.Id, read.Origin, read.Hypocenter, read.Description));
        Assert.Equal((Made.Magnitude, Made.HalfDurationS), (read.Magnitude, read.HalfDurationS));
        Assert.InRange((read.Tensor!.Value + (-1 * Made.Tensor!.Value)).MomentNm, 0, 1e13);
    }

    [Fact]
    public void The_meca_line_is_in_dyne_cm_with_r_up() => Assert.Equal(
        "20.0000 10.0000 5.0 2.0000 0.0000 -2.0000 0.0000 0.0000 0.0000 25 0 0 a_b\n",
        MecaWriter.Write(new Earthquake("a b", new Origin(Noon, new GeoPoint(10, 20), 5)) { Tensor = new MomentTensor(0, -2e18, 2e18, 0, 0, 0) })
            .Replace("-0.0000", "0.0000"));

    [Fact]
    public void Pitfall_16_a_depth_in_the_wrong_unit_is_queried()
    {
        Assert.Contains("written in km?", Assert.Single(Read(MadeTexts[0].Replace("118700", "118.7")).Warnings));
        Assert.Contains("Is it in m?", Assert.Single(Read(MadeTexts[2].Replace("|10|", "|10000|")).Warnings));
        Assert.All(MadeTexts, text => Assert.Empty(Read(text).Warnings));
    }

    [Fact]
    public void Pitfall_18_a_moment_in_the_wrong_unit_is_queried()
    {
        Earthquake Scaled(double factor) => Made with { Tensor = factor * Made.Tensor!.Value };
        Assert.Contains("dyne cm and N m", Assert.Single(Read(QuakeMlWriter.Write(Scaled(1e7))).Warnings));
        Assert.Contains("written in N m?", Assert.Single(Read(CmtSolutionFormat.Write(Scaled(1e-7))).Warnings));
    }

    [Theory]
    [InlineData("24 0  3.33")]
    [InlineData(" 0 0  3.33")]
    [InlineData("2359 63.33")]
    [InlineData("2358 123.33")]
    public void Pitfall_19_a_Nordic_pick_after_midnight_rolls_the_day_over(string pick) =>
        Assert.Equal(new DateTime(2020, 1, 3, 0, 0, 3, 330), Read(Nordic("2359 54.9", pick)).Events[0].Picks.Single().Time);

    [Fact]
    public void An_XML_entity_is_never_expanded()
    {
        using var folder = new TempFolder();
        string outside = new Uri(folder.Write("outside.txt", "outside")).AbsoluteUri;
        string text = MadeTexts[0].Replace("<q:quakeml", $"<!DOCTYPE q [<!ENTITY e SYSTEM \"{outside}\">]><q:quakeml").Replace("拉萨", "&e;");
        Assert.Contains("undeclared entity", Assert.Throws<InputException>(() => Read(text)).Message);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes_the_reader()
    {
        var random = new RandomStream(16);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(MadeTexts[trial % MadeTexts.Length]);
            for (int change = random.Index(4); change >= 0; change--)
            {
                bytes[random.Index(bytes.Length)] = random.Index(4) == 0 ? (byte)random.Index(256) : (byte)"0199e-. \n\","[random.Index(11)];
            }

            Exception? error = Record.Exception(
                () => EventFormats.Read(TextFile.Decode("made", bytes.AsSpan(0, trial % 7 == 0 ? random.Index(bytes.Length) : bytes.Length))));
            Assert.True(error is null or InputException, $"trial {trial}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 300, 2900);
    }

    private static EventFile Read(string text) => EventFormats.Read(new TextFile("made", text));

    private static string Nordic(string origin, string pick) =>
        $" 2020  1 2 {origin} L -37.000 178.000 25.0  TES  5 0.6 3.0LTES".PadRight(79) + $"1\n ONE  HZ  P       {pick}\n";

    private static void AssertSame(JsonNode want, Earthquake got)
    {
        JsonNode origin = want["origin"]!;
        Assert.Equal(origin["time"]!.GetValue<DateTime>(), got.Origin.Time, TimeSpan.FromMilliseconds(1));
        Assert.Equal(origin.Number("latitude"), got.Origin.Epicenter!.Value.LatitudeDeg, 1e-6);
        Assert.Equal(origin.Number("longitude"), got.Origin.Epicenter.Value.LongitudeDeg, 1e-6);
        Assert.Equal(origin.Number("depth_km"), got.Origin.DepthKm!.Value, 1e-6);
        if (want["magnitude"] is { } magnitude && want["other_origins"]?.AsArray().Count is null or < 3)
        {
            Assert.Equal(magnitude.Number("value"), got.Magnitude!.Value, 0.011);
        }

        if (want["tensor_Nm"] is { } tensor)
        {
            double[] m = [.. "rr tt pp rt rp tp".Split(' ').Select(name => tensor.Number(name))];
            MomentTensor difference = MomentTensor.FromSpherical(m[0], m[1], m[2], m[3], m[4], m[5]) + (-1 * got.Tensor!.Value);
            Assert.InRange(difference.MomentNm, 0, 1e-6 * got.Tensor.Value.MomentNm);
        }

        foreach (JsonNode? pick in want["first_picks"]?.AsArray() ?? [])
        {
            Assert.Contains(got.Picks, ours => (ours.Station, ours.Phase, ours.Time) == ($"{pick![0]}", $"{pick[1]}", pick[2]!.GetValue<DateTime>()));
        }
    }
}
