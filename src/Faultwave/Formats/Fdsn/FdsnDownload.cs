using Faultwave.Earth;
using Faultwave.Formats.Events;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Sources;

namespace Faultwave.Formats.Fdsn;

/// <summary>What to download, and from where. The event is named by its id, or else by a time and perhaps a place.</summary>
internal sealed record DownloadSettings(Uri EventService, Uri DataService)
{
    public string? EventId { get; init; }

    public DateTime? Time { get; init; }

    public GeoPoint? Place { get; init; }

    public required Interval DistanceDeg { get; init; }

    /// <summary>The seconds of record, from the origin time.</summary>
    public required Interval WindowS { get; init; }

    public required int Stations { get; init; }

    public required string Networks { get; init; }

    public required string Channels { get; init; }

    public required TimeSpan Timeout { get; init; }

    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(1);
}

/// <summary>What a download found and now holds. <paramref name="Kept"/> counts the stations that an earlier one had finished.</summary>
internal sealed record Download(
    Earthquake Event, IReadOnlyList<Candidate> Stations, int Kept, IReadOnlyList<Rejection> LeftOut, IReadOnlyList<string> Warnings);

/// <summary>Downloads an event's records. A station's waveforms are written last and whole, so their presence marks it as finished.</summary>
internal sealed class FdsnDownload(DownloadSettings settings, string folder, Work work)
{
    public const string EventFile = "event.xml", WaveformFolder = "waveforms", StationFolder = "stations";

    /// <summary>Data centres ask for no more than a few connections.</summary>
    public const int Connections = 3;

    private const double NearS = 60, NearDeg = 5;
    private const int MostFailuresInARow = 2 * Connections;

    private readonly List<string> warnings = [];

    public Download Run()
    {
        using var http = new FdsnHttp(settings.Timeout, settings.FirstPause);
        Earthquake quake = Event(new FdsnService(settings.EventService, http, work.Cancellation));
        (DateTime time, GeoPoint epicenter) = (quake.Hypocenter.Time, quake.Hypocenter.Epicenter!.Value);
        (DateTime from, DateTime to) = (time.Plus(settings.WindowS.Low), time.Plus(settings.WindowS.High));
        var service = new FdsnService(settings.DataService, http, work.Cancellation);
        List<Candidate> candidates = StationChoice.Candidates(
            service.Channels(epicenter, settings.DistanceDeg, settings.Networks, settings.Channels, from, to), epicenter, time, settings.DistanceDeg);
        List<Candidate> had = candidates.FindAll(station => Holds(station, from, to));
        int kept = candidates.RemoveAll(had.Contains), failures = 0, failuresInARow = 0;
        var leftOut = new List<Rejection>();

        // A station with no data makes room for the next best.
        while (failuresInARow < MostFailuresInARow
            && StationChoice.Take(candidates, had, Math.Min(MostFailuresInARow, settings.Stations - had.Count)) is [_, ..] round)
        {
            (string? Reason, bool Failed)[] outcomes = (work with { Threads = Connections, Progress = null })
                .Map("", round.Length, i => Fetch(service, round[i], from, to));
            had.AddRange(round.Where((_, i) => outcomes[i].Reason is null));
            leftOut.AddRange(round.Zip(outcomes).Where(pair => pair.Second.Reason is not null)
                .Select(pair => new Rejection(pair.First.Name, pair.Second.Reason!)));
            failures += outcomes.Count(outcome => outcome.Failed);
            failuresInARow = outcomes.All(outcome => outcome.Failed) ? failuresInARow + round.Length : 0;
            work.Progress?.Report(
                new StageProgress("Downloading", (double)had.Count / Math.Min(settings.Stations, had.Count + candidates.Count + 1)));
        }

        if (had.Count == 0)
        {
            string first = leftOut.Count > 0 ? $" The first, {leftOut[0].Id}: {leftOut[0].Reason}" : "";
            throw failures > 0
                ? new IOException($"Nothing was downloaded.{first}")
                : new InputException($"{settings.DataService}: no station has such records. Widen the networks, channels or distances.{first}");
        }

        warnings.AddRange(
            failures > 0 ? [Invariant($"The service failed for {failures} of the stations. Run the same command again to resume.")] : []);
        return new Download(quake, had, kept, leftOut, warnings);
    }

    private string WaveformPath(Candidate station) => Path.Combine(folder, WaveformFolder, $"{FileNames.Safe(station.Name)}.mseed");

    /// <summary>Whether an earlier download left this station. One of another window is kept too, since no file is ever replaced.</summary>
    private bool Holds(Candidate station, DateTime from, DateTime to)
    {
        if (!File.Exists(WaveformPath(station)))
        {
            return false;
        }

        IReadOnlyList<Trace> traces = SeismicFiles.Read(WaveformPath(station)).Traces;
        if (!traces.Any(trace => trace.Start < from.Plus(NearS)) || !traces.Any(trace => trace.End > to.Plus(-NearS)))
        {
            warnings.Add($"{WaveformPath(station)} was kept, and is shorter than the window asked for. Remove it to download it again.");
        }

        return true;
    }

    private (string? Reason, bool Failed) Fetch(FdsnService service, Candidate station, DateTime from, DateTime to)
    {
        Selection[] selections = [.. station.Channels.Select(id => new Selection(id, from, to))];
        byte[] waveforms;
        IReadOnlyList<byte[]> responses;
        try
        {
            waveforms = service.Waveforms(selections);
            responses = waveforms.Length == 0 ? [] : service.Responses(selections);
        }
        catch (Exception error) when (error is IOException or InputException)
        {
            return (error.Message, error is IOException);
        }

        if (responses.Count == 0)
        {
            return (waveforms.Length == 0 ? "the service has no records for this time." : "the service has records but no response.", false);
        }

        foreach ((int index, byte[] response) in responses.Index())
        {
            AtomicFile.WriteBytes(
                Path.Combine(folder, StationFolder, Invariant($"{FileNames.Safe(station.Name)}{(index > 0 ? $".{index + 1}" : "")}.xml")), response);
        }

        AtomicFile.WriteBytes(WaveformPath(station), waveforms);
        return (null, false);
    }

    private Earthquake Event(FdsnService service)
    {
        byte[]? quakeMl = settings.Time is { } time
            ? service.Events(
                ("starttime", time.Plus(-NearS).Stamp()), ("endtime", time.Plus(NearS).Stamp()), ("latitude", settings.Place?.LatitudeDeg),
                ("longitude", settings.Place?.LongitudeDeg), ("maxradius", settings.Place is null ? null : NearDeg))
            : service.Events(("eventid", settings.EventId));
        Earthquake[] found = [.. (quakeMl is null ? [] : service.Events(quakeMl)).Where(quake => quake.Hypocenter.Epicenter is not null)];
        Earthquake chosen = found.MaxBy(quake => quake.Magnitude) ?? throw new InputException($"{settings.EventService}: there is no event " + (
            settings.Time is null
                ? $"with the id \"{settings.EventId}\". Each catalogue has its own ids."
                : "within a minute and 5° of that. Is the time UTC?"));
        if (found.Length > 1)
        {
            warnings.Add(Invariant($"{found.Length} events match; the largest, {chosen.Id}, was taken. Give an id for another."));
        }

        string path = Path.Combine(folder, EventFile);
        if (!File.Exists(path))
        {
            AtomicFile.WriteBytes(path, found.Length == 1 ? quakeMl! : System.Text.Encoding.UTF8.GetBytes(QuakeMlWriter.Write(chosen)));
            return chosen;
        }

        // The first download's origin stands, though the catalogue may have revised it since.
        return EventFormats.Read(path).Events is [{ Hypocenter.Epicenter: not null } earlier]
            && Math.Abs((earlier.Hypocenter.Time - chosen.Hypocenter.Time).TotalSeconds) <= NearS
            ? earlier
            : throw new InputException($"{path}: this is another earthquake. Give another folder with -o.");
    }
}
