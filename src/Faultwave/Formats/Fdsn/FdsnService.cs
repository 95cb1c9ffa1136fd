using Faultwave.Earth;
using Faultwave.Formats.Text;
using Faultwave.Records;

namespace Faultwave.Formats.Fdsn;

/// <summary>One line of a bulk request.</summary>
internal sealed record Selection(ChannelId Id, DateTime From, DateTime To)
{
    public override string ToString() =>
        $"{Id.Network} {Id.Station} {(Id.Location.Length > 0 ? Id.Location : "--")} {Id.Channel} {From.Stamp()} {To.Stamp()}\n";
}

/// <summary>The event, station and dataselect queries of one data centre.</summary>
internal sealed class FdsnService(Uri root, FdsnHttp http, CancellationToken cancellation)
{
    private const double ShortestPieceS = 60;

    /// <summary>A data centre's address, with or without its /fdsnws.</summary>
    public static Uri Root(string address) => Uri.TryCreate(address, UriKind.Absolute, out Uri? uri) && uri.Scheme is "http" or "https"
        ? new Uri(uri.GetLeftPart(UriPartial.Path).Split("/fdsnws")[0].TrimEnd('/') + "/")
        : throw new InputException($"{TextValue.Quoted(address)} is not a data centre's address. Give one that starts with https:// or http://.");

    /// <summary>QuakeML, or null if no event matches.</summary>
    public byte[]? Events(params (string Key, object? Value)[] parameters) =>
        http.Send(Query("event", parameters), null, bytes => Events(bytes), cancellation);

    public IReadOnlyList<Sources.Earthquake> Events(byte[] quakeMl) => Formats.Events.EventFormats.Read(TextFile.Decode($"{root}", quakeMl)).Events;

    /// <summary>The open channels in a ring about a place, through a time.</summary>
    public IReadOnlyList<Channel> Channels(
        GeoPoint center, Numerics.Interval distanceDeg, string networks, string channels, DateTime from, DateTime to)
    {
        Uri query = Query(
            "station",
            ("network", networks), ("channel", channels), ("starttime", from.Stamp()), ("endtime", to.Stamp()),
            ("latitude", center.LatitudeDeg), ("longitude", center.LongitudeDeg), ("minradius", distanceDeg.Low), ("maxradius", distanceDeg.High),
            ("level", "channel"), ("format", "text"), ("includerestricted", "false"));
        return http.Send(query, null, bytes => Parsed(bytes), cancellation) is { } answer ? Parsed(answer).Channels : [];
    }

    /// <summary>StationXML documents: one, unless the service wanted smaller requests.</summary>
    public IReadOnlyList<byte[]> Responses(Selection[] selections) => Bulk("station", "level=response\n", selections, splitsTime: false);

    /// <summary>miniSEED; empty if there is none.</summary>
    public byte[] Waveforms(Selection[] selections) => [.. Bulk("dataselect", "", selections, splitsTime: true).SelectMany(piece => piece)];

    private static SeismicFile Parsed(byte[] bytes) =>
        SeismicFiles.Scan(new SourceFile("the answer", bytes))[0] is var file && file is { Damage: null, Format: not null }
            ? file
            : throw SeismicFiles.Refusal(file);

    private byte[][] Bulk(string service, string options, Selection[] selections, bool splitsTime)
    {
        try
        {
            return http.Send(Query(service), options + string.Concat<Selection>(selections), bytes => Parsed(bytes), cancellation) is { } answer
                ? [answer]
                : [];
        }
        catch (RequestTooLargeException) when (Halves(selections, splitsTime) is [var first, var second])
        {
            return [.. Bulk(service, options, first, splitsTime), .. Bulk(service, options, second, splitsTime)];
        }
    }

    /// <summary>By channels while there are several, then by time.</summary>
    private static Selection[][] Halves(Selection[] selections, bool splitsTime) => selections switch
    {
        [_, _, ..] => [selections[..(selections.Length / 2)], selections[(selections.Length / 2)..]],
        [var only] when splitsTime && (only.To - only.From).TotalSeconds / 2 is >= ShortestPieceS and var halfS =>
            [[only with { To = only.From.Plus(halfS) }], [only with { From = only.From.Plus(halfS) }]],
        _ => [],
    };

    private Uri Query(string service, params (string Key, object? Value)[] parameters) => new(
        root,
        $"fdsnws/{service}/1/query{(parameters.Length > 0 ? "?" : "")}" + string.Join(
            '&', parameters.Where(pair => pair.Value is not null).Select(pair => $"{pair.Key}={Uri.EscapeDataString(Invariant($"{pair.Value}"))}")));
}
