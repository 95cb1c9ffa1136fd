using System.Numerics;
using System.Text;
using System.Text.Json.Nodes;
using Faultwave.Formats;
using Faultwave.Formats.Responses;
using Faultwave.Formats.Waveforms;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Signal;
using static Faultwave.Tests.Formats.SampleFiles;

namespace Faultwave.Tests.Formats;

public class SeismicFileTests
{
    public static TheoryData<string> Formats => [.. All.Keys];

    public static TheoryData<string> ReferenceFolders =>
    [
        "cmtsolution", "comcat_csv", "dataless", "fdsn_text", "fullseed", "mseed2", "mseed3", "ndk", "nordic", "quakeml", "resp", "sac", "sac_alpha",
        "sacpz", "seisan", "stationxml",
    ];

    [Theory]
    [MemberData(nameof(ReferenceFolders))]
    public void Info_agrees_with_other_readers_on_public_files(string folder)
    {
        string root = SharedData.Path($"formats/{folder}");
        foreach ((string name, JsonNode? want) in JsonNode.Parse(File.ReadAllText(Path.Combine(root, "expected.json")))!.AsObject())
        {
            JsonNode[] responses = [.. Items(want!["channels"]).Where(channel => channel["response"] is not null)];
            double[] hz = [.. responses.SelectMany(channel => channel["response"].Numbers("hz")).Append(1).Distinct()];
            JsonNode got =
                Product.Ask("info", Path.Combine(root, name), "--response-at", string.Join(',', hz.Select(f => Invariant($"{f}"))))["files"]![0]!;
            JsonNode[] traces =
                [.. Items(want["traces_by_libmseed3"] ?? want["traces"]).Where(trace => trace["sum"] is not null && trace.Number("sample_rate") > 0)];
            Assert.True(traces.Length == Items(got["traces"]).Count(), $"{name}: the number of segments");
            Assert.All(traces, trace => Assert.True(Items(got["traces"]).Any(ours => SameTrace(ours, trace)), $"{name}: {trace}"));
            Assert.All(responses, channel => Assert.True(Items(got["channels"]).Any(ours => SameResponse(ours, channel, hz)), $"{name}: {channel}"));
            Assert.All(
                Items(want["events"]).Select(quake => quake["origin"]).OfType<JsonNode>(),
                origin => Assert.Contains(Items(got["events"]), ours => Math.Abs(SecondsApart(ours["time"], origin["time"])) < 0.01));
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_format_is_told_by_content_also_inside_archives(string format)
    {
        byte[] bytes = All[format]();
        foreach (byte[] file in new[] { bytes, Gzip(bytes), Zip(("a/b.txt", bytes)), Gzip(Tar(("../../b.sac", Gzip(bytes)))) })
        {
            SeismicFile read = Read(file);
            Assert.Equal((format, null), (read.Format, read.Damage));
            Assert.Equal(1, Math.Sign(read.Traces.Count + read.Channels.Count + read.Events.Count));
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void No_mutation_of_a_file_crashes_its_reader(string format) => Fuzz.Survives(format, All[format]());

    [Fact]
    public void No_mutation_of_prepared_windows_crashes_their_reader() => Fuzz.Survives(
        "Kikuchi-Kanamori",
        Encoding.ASCII.GetBytes("Test 20/03/04 05:06 vel.  30.00  90.00  10.00  5  6  7.00\n"
            + "STA 43 8.96\n 10 -170 60 0.06 7.6 1\n 1 1 1\n 0 0 1\n 2 1\n 200 4 0.5\n 0 1\n 1 0\n"));

    [Fact]
    public void One_bad_channel_costs_a_response_file_no_other()
    {
        string sound = Encoding.ASCII.GetString(All["RESP"]());
        SeismicFile file = Read(sound.Replace("0.75", "three quarters") + "\n" + sound.Replace("BHZ", "BHN"));
        Assert.Equal([false, true], file.Channels.Select(channel => channel.Response is not null));
        Assert.Contains("must be a number", file.Channels[0].ResponseProblem);
    }

    [Fact]
    public void No_mutation_of_an_archive_crashes_its_reader()
    {
        Fuzz.Survives("gzip", Gzip(All["SAC"]()));
        Fuzz.Survives("zip", Zip(("a", All["SAC"]()), ("b", All["RESP"]())));
        Fuzz.Survives("tar", Tar(("a", All["SAC"]()), ("b", All["RESP"]())));
    }

    [Theory]
    [InlineData("SAC")]
    [InlineData("SAC text")]
    [InlineData("miniSEED 2")]
    [InlineData("miniSEED 3")]
    [InlineData("SEISAN")]
    [InlineData("SEED")]
    [InlineData("StationXML")]
    [InlineData("SAC pole-zero")]
    public void A_file_cut_short_is_refused_by_name(string format)
    {
        using var folder = new TempFolder();
        Assert.Matches("cut\\.dat.*cut short", Product.Refusal("info", folder.Write("cut.dat", All[format]()[..^27])));
        Assert.Matches("cut\\.gz.*cut short", Product.Refusal("info", folder.Write("cut.gz", Gzip(All[format]())[..^27])));
    }

    [Fact]
    public void Stray_and_damaged_files_in_a_folder_are_reported_and_the_rest_is_read()
    {
        using var folder = new TempFolder();
        folder.Write("good.sac", All["SAC"]());
        folder.Write("notes.txt", "station,gain\nA,1\nB,2\nC,3\nD,4\n");
        folder.Write("empty", "");
        folder.Write("inner/cut.mseed", MiniSeedWriter.Write(Counts("XX.TWO..BHZ"), Counts("XX.CUT..BHZ"))[..^100]);
        RecordSet records = SeismicFiles.ReadRecords([folder.Path]);
        Assert.Equal(["XX.STA", "XX.TWO"], records.Sensors.Select(sensor => sensor.Station));
        Assert.Equal(["empty", "cut.mseed", "notes.txt"], records.LeftOut.Select(file => Path.GetFileName(file.Id)));
        Assert.Contains("byte 4096", Product.Succeed("info", folder.Path).Error);
        Assert.Contains("known format", Product.Refusal("info", folder["notes.txt"]));
    }

    [Fact]
    public void Archives_past_their_limits_are_refused()
    {
        Assert.Contains("may expand", Read(Gzip(new byte[ReadLimits.FreeExpansionBytes + 1])).Damage);
        Assert.Contains("nested", Read(Enumerable.Range(0, 5).Aggregate(All["SAC"](), (bytes, _) => Gzip(bytes))).Damage);
    }

    [Fact]
    public void Xml_entities_are_never_resolved()
    {
        using var folder = new TempFolder();
        string declaration = $"<!DOCTYPE FDSNStationXML [<!ENTITY x SYSTEM \"{new Uri(folder.Write("private.txt", "31"))}\">]>\n<FDSNStationXML";
        string xml = StationXmlWriter.Write(Epoch()).Replace("<FDSNStationXML", declaration).Replace("<Latitude>31", "<Latitude>&x;");
        Assert.Contains("undeclared entity", Read(xml).Damage);
    }

    [Fact]
    public void MiniSeed_keeps_every_sample_time_and_rate()
    {
        double[] rates = [0.1, 1 / 60.0, 75.19, 250, 19.999, 48000], scales = [1, 1, 1, 0.5, 0.1];
        for (int round = 0; round < 160; round++)
        {
            var random = new RandomStream(7, round);
            double Draw(double most) => Math.Floor(most * random.Uniform());
            double size = Math.Pow(2, 1 + (round % 32)), rateHz = rates[round % rates.Length], scale = scales[round % scales.Length];
            double[] samples = [.. Enumerable.Range(0, 1 + (int)Draw(8000)).Select(_ => scale * (Draw(size) - (size / 2)))];
            var trace = new Trace(Counts().Id, Start.AddMicroseconds(Draw(1e6)), rateHz, samples);
            Trace back = Assert.Single(Read(MiniSeedWriter.Write(trace)).Traces);
            Assert.Equal((trace.Id, trace.Start), (back.Id, back.Start));
            Assert.Equal(rateHz, back.SampleRateHz, 1e-12 * rateHz);
            Assert.True(samples.SequenceEqual(back.Samples), $"round {round}");
        }
    }

    [Fact]
    public void Written_responses_read_back_the_same()
    {
        foreach (string text in
            new[] { StationXmlWriter.Write(Epoch(azimuthDeg: 238, dipDeg: 0)), PoleZeroWriter.Write(Epoch(azimuthDeg: 238, dipDeg: 0)) })
        {
            Channel back = Assert.Single(Read(text).Channels);
            Assert.Equal(Epoch(azimuthDeg: 238, dipDeg: 0) with { Response = null }, back with { Response = null, Path = "", ElevationM = null });
            Assert.InRange(Complex.Abs((back.Response!.At(0.3, Motion.Velocity) / Geophone.At(0.3, Motion.Velocity)) - 1), 0, 1e-8);
            Assert.Empty(back.Response.Warnings);
        }
    }

    [Theory]
    [InlineData("SAC_PZs_IU_ANMO_BHZ_00_2002.323.21.07.00.0000_2008", "IU.ANMO.00.BHZ")]
    [InlineData("SAC_PZs_GE_SNAA_BHE___", "GE.SNAA..BHE")]
    [InlineData("SACPZ.IU.ANMO.10.BH1", "IU.ANMO.10.BH1")]
    [InlineData("G.CAN..BHZ.pz", "G.CAN..BHZ")]
    [InlineData("SAC_PZs_KARC_BHZ", "*.KARC.*.BHZ")]
    [InlineData("sensor.pz", "*.*.*.*")]
    public void A_bare_pole_zero_file_is_named_by_its_file(string name, string id) =>
        Assert.Equal(id, $"{Read("ZEROS 1\nPOLES 0\nCONSTANT 5\n", name).Channels[0].Id}");

    [Fact]
    public void Sac_without_a_channel_is_named_by_its_file_or_its_orientation()
    {
        byte[] sac = SacWriter.Write(Counts("XX.STA..") with { Orientation = new Orientation(90, 0) });
        Assert.Equal(["E", "T", "BHN"], new[] { "a.sac", "sta.t", "XX.STA..BHN.SAC" }.Select(name => Read(sac, name).Traces[0].Id.Channel));
    }

    [Theory]
    [InlineData("0.000 1\n0.008 2\n0.016 3\n0.023 4\n0.031 5\n0.039 6\n0.047 7\n0.055 8\n0.063 9\n0.070 9\n0.078 9\n", 128, null, 0.02)]
    [InlineData("Time (s);Acc (g)\r\n0,00;1,0\r\n0,01;2,0\r\n0,02;3,0\r\n0,03;4,5\r\n", 100, "g", 0)]
    [InlineData("remark,up_m,time\nfirst,1,0\n,2,2\n,3,4\nlast,4,6\n", 0.5, "m", 0)]
    [InlineData("时间（s）,加速度（g）\n0,1\n1,2\n2,3\n3,4\n", 1, "g", 0)]
    [InlineData("time_ms,east_cm_s2\n0,1\n5,2\n10,3\n15,4\n", 200, "cm/s2", 0)]
    public void Columns_of_text_give_their_rate_and_unit(string text, double rateHz, string? unit, double tolerance)
    {
        Trace trace = Assert.Single(Read(Encoding.Unicode.GetBytes("\uFEFF" + text)).Traces);
        Assert.Equal(rateHz, trace.SampleRateHz, tolerance * rateHz);
        Assert.Equal((unit, 3), (trace.Unit?.ToString(), trace.Samples[2]));
    }

    [Fact]
    public void Uneven_times_are_refused_at_their_line() =>
        Assert.StartsWith("sample:5: the times must rise", Read("time,g\n0,1\n1,1\n2,1\n2,1\n3,1\n").Damage);

    [Fact]
    public void Missing_rows_and_values_in_columns_are_gaps() => Assert.Equal(
        [3, 2, 3],
        Read("0 1\n1 1\n2 1\n3 NaN\n4 1\n5 1\n9 1\n10 1\n11 1\n").Traces.Select(trace => trace.Samples.Length));

    private static IEnumerable<JsonNode> Items(JsonNode? list) => list?.AsArray().OfType<JsonNode>() ?? [];

    private static double SecondsApart(JsonNode? first, JsonNode? second) =>
        (first!.GetValue<DateTime>() - second!.GetValue<DateTime>()).TotalSeconds;

    private static bool SameTrace(JsonNode ours, JsonNode theirs)
    {
        double tolerance = 1e-6 * Math.Max(Math.Abs(theirs.Number("min")), Math.Abs(theirs.Number("max")));
        return ours.Number("samples") == theirs.Number("npts") && Math.Abs(SecondsApart(ours["start"], theirs["start"])) < 2e-5
            && Math.Abs((ours.Number("sample_rate_hz") / theirs.Number("sample_rate")) - 1) < 1e-6
            && Math.Abs(ours.Number("sum") - theirs.Number("sum")) <= tolerance * Math.Sqrt(ours.Number("samples"))
            && Math.Abs(ours.Number("min") - theirs.Number("min")) <= tolerance && Math.Abs(ours.Number("max") - theirs.Number("max")) <= tolerance;
    }

    /// <summary>The tolerance is that of the one tabulated response, which ObsPy interpolates by splines.</summary>
    private static bool SameResponse(JsonNode ours, JsonNode theirs, double[] hz)
    {
        static Complex Value(JsonNode? response, string amplitude, int at) =>
            Complex.FromPolarCoordinates(response.Numbers(amplitude)[at], double.DegreesToRadians(response.Numbers("phase_deg")[at]));
        return ours["response"] is { } response && (theirs["id"] is null || $"{theirs["id"]}" == $"{ours["id"]}")
            && theirs["response"].Numbers("hz").Index().All(pair => Complex.Abs(
                (Value(response, "counts_per_m_s", Array.IndexOf(hz, pair.Item)) / Value(theirs["response"], "amplitude", pair.Index)) - 1) < 3e-3);
    }
}
