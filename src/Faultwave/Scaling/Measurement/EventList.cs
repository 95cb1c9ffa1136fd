using Faultwave.Earth;
using Faultwave.Records;
using Faultwave.Sources;

namespace Faultwave.Scaling.Measurement;

/// <summary>One event as one station sees it.</summary>
internal sealed record Arrival(Earthquake Quake, double DistanceKm, Windows Windows)
{
    public DateTime At(double afterOriginS) => Quake.Hypocenter.Time.Plus(afterOriginS);
}

/// <summary>Located events in order of time, each with a name of its own.</summary>
internal sealed class EventList
{
    /// <summary>The depth of an event that has none.</summary>
    public const double UsualDepthKm = 10;

    // The method is for regional records; the time is that of S at this distance.
    private const double FarthestKm = 2500, LongestTravelS = 900;

    private readonly Earthquake[] events;
    private readonly long[] ticks;

    public EventList(IEnumerable<Earthquake> quakes)
    {
        events = [.. quakes.Where(quake => quake.Hypocenter.Epicenter is not null).DistinctBy(quake => quake.Hypocenter)
            .OrderBy(quake => quake.Hypocenter.Time)];
        var uses = events.CountBy(quake => quake.Id).ToDictionary();
        HashSet<string> names = [.. uses.Where(id => id.Value == 1).Select(id => id.Key)];
        for (int i = 0; i < events.Length; i++)
        {
            if (events[i].Id.Length == 0 || uses[events[i].Id] > 1)
            {
                string name = NameOf(events[i].Hypocenter.Time);
                events[i] = events[i] with { Id = names.Add(name) ? name : Invariant($"{name}-{i}") };
            }
        }

        ticks = Array.ConvertAll(events, quake => quake.Hypocenter.Time.Ticks);
    }

    public IReadOnlyList<Earthquake> Events => events;

    /// <summary>The event in a trace's header, named by its time; none if the header has no origin time.</summary>
    public static EventList InHeader(Trace trace) => new(trace is { Event: { } quake, OriginTime: not null } ? [quake with { Id = "" }] : []);

    public static ScalingEvent Described(Earthquake quake) => new(
        quake.Id, quake.MagnitudeType.StartsWith("Mw", StringComparison.OrdinalIgnoreCase) ? quake.Magnitude : quake.Tensor?.Mw,
        quake.Hypocenter.Epicenter, quake.Magnitude);

    /// <summary>The events that are under way, from origin to the end of the S window, at some moment between two times.</summary>
    public IEnumerable<Arrival> Between(DateTime start, DateTime end, Trace trace, GeoPoint station, MeasurementSettings settings)
    {
        int first = Array.BinarySearch(ticks, start.Plus(-LongestTravelS).Ticks);
        return
            from quake in events.Skip(first < 0 ? ~first : first).TakeWhile(quake => quake.Hypocenter.Time <= end)
            let km = Math.Max(
                0.01, double.Hypot(quake.Hypocenter.Epicenter!.Value.EllipsoidalDistanceKm(station), quake.Hypocenter.DepthKm ?? UsualDepthKm))
            where km <= FarthestKm
            let arrival = new Arrival(quake, km, Windows.For(quake, trace, km, settings))
            where arrival.At(arrival.Windows.S.High) >= start
            select arrival;
    }

    // Headers in single precision give one origin time with errors of a millisecond, which must not fall either side of a second.
    private static string NameOf(DateTime origin) => Invariant($"{origin.Plus(0.005):yyyyMMdd'T'HHmmss}");
}
