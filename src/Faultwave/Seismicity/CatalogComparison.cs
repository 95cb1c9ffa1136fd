using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Seismicity;

/// <summary>One earthquake in two catalogues. Every offset is the other's value less this one's.</summary>
/// <param name="Event">In the catalogue analysed.</param>
/// <param name="Other">In the other.</param>
public sealed record EventMatch(Earthquake Event, Earthquake Other)
{
    /// <summary>Between the hypocentres' times.</summary>
    public double TimeS => (Other.Hypocenter.Time - Event.Hypocenter.Time).TotalSeconds;

    /// <summary>Between the preferred origins.</summary>
    public (double NorthKm, double EastKm) Offset => Event.Place().OffsetTo(Other.Place());

    /// <summary>Between the preferred origins.</summary>
    public double DistanceKm => Event.Place().PathTo(Other.Place()).DistanceKm;

    /// <summary>Null unless both have a depth.</summary>
    public double? DepthKm => Other.Origin.DepthKm - Event.Origin.DepthKm;

    /// <summary>Null unless both have a magnitude.</summary>
    public double? Magnitude => Other.Magnitude - Event.Magnitude;

    /// <summary>Null unless both have a mechanism.</summary>
    public double? KaganAngleDeg => Event.Mechanism is { } ours && Other.Mechanism is { } theirs ? ours.KaganAngleDeg(theirs) : null;
}

/// <summary>The events that two catalogues share.</summary>
/// <param name="Matches">Of the selected events, in time order.</param>
/// <param name="OnlyHere">Selected events with no match.</param>
/// <param name="OnlyOther">The other's events that the selection would keep, and that have no match.</param>
/// <param name="BetterShiftHours">Hours that, added to the other's times, would match far more events: a sign of a wrong time zone.</param>
public sealed record CatalogComparison(IReadOnlyList<EventMatch> Matches, int OnlyHere, int OnlyOther, double? BetterShiftHours)
{
    /// <summary>The median and the robust standard deviation of an offset; null if no match has it.</summary>
    internal (double Median, double Deviation)? Typical(Func<EventMatch, double?> offset) =>
        Matches.Select(offset).OfType<double>().ToArray() is { Length: > 0 } values
            ? (Statistics.Median(values), Statistics.RobustDeviation(values))
            : null;

    /// <summary>Whole catalogues are matched before any selection, so that an event just outside it keeps its own partner.</summary>
    internal static CatalogComparison Of(IReadOnlyList<Earthquake> all, int selected, CatalogSettings settings)
    {
        Earthquake[] others = [.. settings.Other!.Where(quake => quake.Origin.Epicenter is not null).OrderBy(quake => quake.Hypocenter.Time)];
        List<EventMatch> pairs = Match(all, others, settings, 0);
        HashSet<Earthquake> taken = new(pairs.Select(match => match.Other), ReferenceEqualityComparer.Instance);
        EventMatch[] matches = [.. pairs.Where(match => settings.Selection.Keeps(match.Event)).OrderBy(match => match.Event.Origin.Time)];

        // A wrong zone shows in any part of the catalogue, so a large one is sampled.
        Earthquake[] sample = [.. all.Where((_, i) => i % (1 + (all.Count / 3000)) == 0)];
        (double hours, int count) = Enumerable.Range(-56, 113).Select(quarters => quarters / 4.0)
            .Select(shift => (shift, Match(sample, others, settings, shift).Count)).MaxBy(trial => trial.Count);
        return new CatalogComparison(
            matches,
            selected - matches.Length,
            others.Count(quake => settings.Selection.Keeps(quake) && !taken.Contains(quake)),
            count >= 3 + (2 * Match(sample, others, settings, 0).Count) ? hours : null);
    }

    /// <summary>One to one, the closest pairs first, with time and distance each measured against its limit.</summary>
    private static List<EventMatch> Match(IReadOnlyList<Earthquake> events, Earthquake[] others, CatalogSettings settings, double shiftHours)
    {
        List<(double Cost, int Here, int There)> candidates = [];
        foreach ((int here, Earthquake quake) in events.Index())
        {
            double SecondsTo(Earthquake other) => (other.Hypocenter.Time - quake.Hypocenter.Time).TotalSeconds + (3600 * shiftHours);
            int first = ~others.AsSpan().BinarySearch(new FirstWhere(other => SecondsTo(other) >= -settings.MatchTimeS));
            for (int there = first; there < others.Length && SecondsTo(others[there]) <= settings.MatchTimeS; there++)
            {
                double distance = quake.Place().PathTo(others[there].Place()).DistanceKm / settings.MatchDistanceKm;
                if (distance <= 1)
                {
                    candidates.Add((double.Hypot(distance, SecondsTo(others[there]) / settings.MatchTimeS), here, there));
                }
            }
        }

        List<EventMatch> matches = [];
        HashSet<int> usedHere = [], usedThere = [];
        foreach ((_, int here, int there) in candidates.Order())
        {
            if (!usedHere.Contains(here) && usedThere.Add(there))
            {
                usedHere.Add(here);
                matches.Add(new EventMatch(events[here], others[there]));
            }
        }

        return matches;
    }

    /// <summary>Makes a binary search end just before the first event that passes a test.</summary>
    private readonly record struct FirstWhere(Func<Earthquake, bool> Passes) : IComparable<Earthquake>
    {
        public int CompareTo(Earthquake? other) => Passes(other!) ? -1 : 1;
    }
}
