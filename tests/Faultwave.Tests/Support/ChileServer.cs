using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Formats.Events;
using Faultwave.Formats.Waveforms;
using Faultwave.Records;
using Faultwave.Sources;

namespace Faultwave.Tests.Support;

/// <summary>A request as the server saw it, and how many times the same one has come.</summary>
internal sealed record FdsnRequest(string Method, string Path, string Query, string Body, int Attempt)
{
    public string[][] Lines => [.. Body.Split('\n').Select(line => line.Split(' ')).Where(fields => fields.Length == 6)];

    public string Station => Lines.FirstOrDefault()?[1] ?? "";

    public bool IsWaveforms => Path.Contains("/dataselect/");
}

/// <summary>FDSN services on loopback that serve the Chile earthquake's files, and misbehave as a test tells them.</summary>
internal sealed class ChileServer : IDisposable
{
    private static readonly Lazy<IReadOnlyList<SeismicFile>> Files =
        new(() =>
            SeismicFiles.Scan([SharedData.Path("teleseismic/chile-2010-03-04/waveforms"), SharedData.Path("teleseismic/chile-2010-03-04/stations")]));

    private static readonly Earthquake Quake = new(
        "chile2010", new Origin(new DateTime(2010, 3, 4, 22, 39, 26, 500, DateTimeKind.Utc), new GeoPoint(-22.23, -68.33), 114))
    { Magnitude = 6.3 };

    private readonly HttpListener listener = new();
    private readonly ConcurrentDictionary<string, int> attempts = new();

    public ChileServer()
    {
        _ = Files.Value;
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Address = $"http://127.0.0.1:{((IPEndPoint)probe.LocalEndpoint).Port}/";
        }

        listener.Prefixes.Add(Address);
        listener.Start();
        new Thread(Listen) { IsBackground = true }.Start();
    }

    public string Address { get; }

    public ConcurrentQueue<FdsnRequest> Requests { get; } = [];

    /// <summary>Answers a request in its own way and returns true, or returns false for the proper answer.</summary>
    public Func<FdsnRequest, HttpListenerResponse, bool> Misbehave { get; set; } = (_, _) => false;

    public static IEnumerable<Trace> Traces => Files.Value.SelectMany(file => file.Traces);

    public static bool Send(HttpListenerResponse response, int status, byte[]? body = null, params (string Name, string Value)[] headers)
    {
        response.StatusCode = status;
        Array.ForEach(headers, header => response.AddHeader(header.Name, header.Value));
        response.Close(body ?? [], willBlock: true);
        return true;
    }

    /// <summary>What the specification asks for; empty for no data.</summary>
    public static byte[] Proper(FdsnRequest request)
    {
        if (request.Path.Contains("/event/"))
        {
            bool matches = request.Query.Contains("eventid=chile2010") || request.Query.Contains("starttime=2010-03-04T22");
            return matches ? Encoding.UTF8.GetBytes(QuakeMlWriter.Write(Quake)) : [];
        }

        if (request.IsWaveforms)
        {
            static DateTime Time(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);
            return MiniSeedWriter.Write([.. request.Lines.SelectMany(line => Traces
                .Where(trace => trace.Id == new ChannelId(line[0], line[1], line[2], line[3]))
                .Select(trace => trace.Cut(Time(line[4]), Time(line[5]))))
                .Where(trace => trace.Samples.Length > 0)]);
        }

        return request.Method == "POST"
            ? File.ReadAllBytes(Files.Value.First(file => file.Channels.Any(channel => channel.Id.Station == request.Station)).Path)
            : Encoding.UTF8.GetBytes(
                "#Network|Station|Location|Channel|Latitude|Longitude|Elevation|Depth|Azimuth|Dip"
                + "|SensorDescription|Scale|ScaleFreq|ScaleUnits|SampleRate|StartTime|EndTime\n"
                + string.Concat(SeismicFiles.Assemble(Files.Value).Traces.Select(trace => Invariant(
                    $"{trace.Id.ToString().Replace('.', '|')}|{trace.Place!.Value.LatitudeDeg}|{trace.Place.Value.LongitudeDeg}")
                    + Invariant($"|0|0|0|0|STS|1E9|1|M/S|{trace.SampleRateHz}|2000-01-01T00:00:00|\n"))));
    }

    public void Dispose() => listener.Close();

    private void Listen()
    {
        while (Record.Exception(() => new Thread(Serve) { IsBackground = true }.Start(listener.GetContext())) is null)
        {
        }
    }

    // A client that has given up makes the answer fail, which is no fault of the server's.
    private void Serve(object? state) => _ = Record.Exception(() =>
    {
        var context = (HttpListenerContext)state!;
        using var reader = new StreamReader(context.Request.InputStream);
        (Uri url, string body) = (context.Request.Url!, reader.ReadToEnd());
        var request = new FdsnRequest(
            context.Request.HttpMethod, url.AbsolutePath, Uri.UnescapeDataString(url.Query), body,
            attempts.AddOrUpdate($"{url}{body}", 1, (_, count) => count + 1));
        Requests.Enqueue(request);
        if (!Misbehave(request, context.Response))
        {
            byte[] answer = Proper(request);
            Send(context.Response, answer.Length > 0 ? 200 : 204, answer);
        }
    });
}
