using System.Net;
using System.Text.Json.Nodes;
using Faultwave.Formats;
using Faultwave.Formats.Fdsn;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Sources;

namespace Faultwave.Tests.Cli;

public sealed class FetchTests : IDisposable
{
    private readonly ChileServer server = new();
    private readonly TempFolder folder = new();

    public void Dispose()
    {
        server.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Fetch_then_run_gives_the_Chile_solution_from_a_server_that_misbehaves()
    {
        server.Misbehave = (request, response) => request switch
        {
            _ when !request.Path.StartsWith("/moved", StringComparison.Ordinal) =>
                ChileServer.Send(response, 302, null, ("Location", $"/moved{request.Path}{request.Query}")),
            { Station: "DRV", IsWaveforms: true } => ChileServer.Send(response, 204),
            { Station: "PTCN", IsWaveforms: true } => ChileServer.Send(response, 404),
            { Attempt: 1 } => ChileServer.Send(response, request.IsWaveforms ? 429 : 503, null, ("Retry-After", "0")),
            { Station: "SUR", Lines.Length: > 1 } => ChileServer.Send(response, 413),
            _ => false,
        };
        Outcome fetched = Product.Succeed(
            "fetch", "--time", "2010-03-04T22:39:00", "--latitude", "-22", "--longitude", "-68", "--service", server.Address, "-o", folder["chile"]);
        Assert.Contains("G.DRV: left out: the service has no records", fetched.Error);
        Assert.Equal(26, Directory.GetFiles(folder["chile/waveforms"]).Length);

        JsonNode found = Product.Result(folder["run"], "run", folder["chile/study.toml"])["teleseismic"]!;
        JsonNode plane = found["planes"]![0]!;
        Assert.InRange(
            new NodalPlane(plane.Number("strike_deg"), plane.Number("dip_deg"), plane.Number("rake_deg")).KaganAngleDeg(new(155, 26, -115)), 0, 22);
        Assert.InRange(found.Number("mw"), 6.2, 6.44);
        Assert.InRange(found.Number("depth_km"), 102, 122);
    }

    [Fact]
    public void A_request_that_is_too_large_is_split_by_channel_and_then_by_time()
    {
        static double SpanS(string[] line) => (DateTime.Parse(line[5], null) - DateTime.Parse(line[4], null)).TotalSeconds;
        server.Misbehave = (request, response) => request.IsWaveforms && request.Lines.Sum(SpanS) > 200 && ChileServer.Send(response, 413);
        Fetch(stations: 1);
        IReadOnlyList<Trace> traces = SeismicFiles.ReadRecords([folder["waveforms"]]).Traces;
        Assert.Equal(3, traces.Count);
        Assert.All(traces, trace =>
            Assert.Equal(ChileServer.Traces.Single(whole => whole.Id == trace.Id).Cut(trace.Start, trace.End).Samples, trace.Samples));
        Assert.All(traces, trace => Assert.Equal(600, trace.DurationS, 0.1));
    }

    [Theory]
    [InlineData("silent")]
    [InlineData("cut off")]
    [InlineData("a web page")]
    public void A_broken_answer_is_asked_for_again(string fault)
    {
        server.Misbehave = (request, response) => request is { IsWaveforms: true, Attempt: 1 } && Break(fault, request, response);
        Download download = Fetch(stations: 1, timeoutS: fault == "silent" ? 2 : 60);
        Assert.Empty(download.LeftOut);
        Assert.Contains(server.Requests, request => request is { IsWaveforms: true, Attempt: 2 });
        Assert.Equal(3, SeismicFiles.Read(Assert.Single(Directory.GetFiles(folder["waveforms"]))).Traces.Count);
    }

    [Fact]
    public void The_pause_that_a_busy_service_asks_for_is_kept()
    {
        var times = new List<long>();
        server.Misbehave = (request, response) =>
        {
            times.AddRange(request.Path.Contains("/event/") ? [System.Diagnostics.Stopwatch.GetTimestamp()] : []);
            return times.Count == 1 && ChileServer.Send(response, 429, null, ("Retry-After", "1"));
        };
        Fetch(stations: 1);
        Assert.InRange(System.Diagnostics.Stopwatch.GetElapsedTime(times[0], times[1]).TotalSeconds, 0.95, double.MaxValue);
    }

    [Fact]
    public void A_failed_download_keeps_no_half_file_and_resumes()
    {
        server.Misbehave = (request, response) => request is { IsWaveforms: true, Station: "SUR" } && Break("cut off", request, response);
        Download first = Fetch(stations: 28);
        Assert.Equal("II.SUR", Assert.Single(first.LeftOut).Id);
        Assert.Equal(1 + 27 + 27, Directory.GetFiles(folder.Path, "*", SearchOption.AllDirectories).Length);

        server.Misbehave = (_, _) => false;
        server.Requests.Clear();
        Download second = Fetch(stations: 28);
        Assert.Equal((27, 28), (second.Kept, second.Stations.Count));
        Assert.Equal("SUR", Assert.Single(server.Requests, request => request.IsWaveforms).Station);
    }

    [Fact]
    public void A_few_stations_surround_the_source_nearly_as_well_as_all() =>
        Assert.InRange(StationChoice.LargestGapDeg(Fetch(stations: 8).Stations), 0, 90);

    [Fact]
    public void What_cannot_be_mended_by_waiting_is_refused()
    {
        string Refusal(string id) => Product.Refusal("fetch", "--event-id", id, "--service", server.Address, "-o", folder["out"]);
        Assert.Contains("no event with the id \"a&b\"", Refusal("a&b"));
        server.Misbehave = (request, response) => ChileServer.Send(response, 307, null, ("Location", request.Path));
        Assert.Contains("in a loop", Refusal("chile2010"));
        server.Misbehave = (_, response) => ChileServer.Send(response, 400, "Error 400: bad eventid"u8.ToArray());
        Assert.Contains("bad eventid", Refusal("chile2010"));
        Assert.False(Directory.Exists(folder["out"]));
    }

    private static bool Break(string fault, FdsnRequest request, HttpListenerResponse response)
    {
        if (fault == "cut off")
        {
            byte[] whole = ChileServer.Proper(request);
            response.ContentLength64 = whole.Length;
            response.OutputStream.Write(whole, 0, 4096);
            response.Abort();
        }

        return fault != "a web page" || ChileServer.Send(response, 200, "<html>Sign in to this network</html>"u8.ToArray());
    }

    private Download Fetch(int stations, double timeoutS = 60) => new FdsnDownload(
        new DownloadSettings(new Uri(server.Address), new Uri(server.Address))
        {
            EventId = "chile2010",
            DistanceDeg = new Interval(30, 90),
            WindowS = new Interval(0, 600),
            Stations = stations,
            Networks = "*",
            Channels = "BH?",
            Timeout = TimeSpan.FromSeconds(timeoutS),
            FirstPause = TimeSpan.FromMilliseconds(1),
        },
        folder.Path,
        Work.Default).Run();
}
