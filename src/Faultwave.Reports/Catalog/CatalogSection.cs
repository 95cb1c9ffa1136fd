using Faultwave.Earth;
using Faultwave.Seismicity;
using Faultwave.Sources;
using static Faultwave.Reports.Numbers;

namespace Faultwave.Reports.Catalog;

/// <summary>The catalogue step's part of the report.</summary>
internal static class CatalogSection
{
    public const string Title = "Catalogue";

    public static ReportSection Of(CatalogResult result, IReadOnlyList<GeoPoint[]> faults)
    {
        var maps = new CatalogMaps(result, faults);
        return new ReportSection(Title)
        {
            Answer = [.. Selected(result), .. Findings(result)],
            Lead = maps.Epicenters(),
            Warnings = faults.Count == 0 || maps.FaultsAreNear()
                ? result.Warnings
                : [.. result.Warnings, "No fault lies near the events. A fault file gives longitude first, then latitude."],
            Evidence = [.. Seismicity(result, maps), .. Sequence(result.Sequence, maps), .. Mechanisms(result, maps), .. Comparison(result.Comparison, maps)],
            Choices = [.. Choices(result)],
            Citations = [.. Citations(result)],
        };
    }

    /// <summary>What the selection kept: all that a check can say.</summary>
    public static IEnumerable<Fact> Selected(CatalogResult result)
    {
        IReadOnlyList<Earthquake> events = result.Events;
        string dropped = string.Join(", ", result.Dropped.Where(limit => limit.Count > 0).Select(limit => $"{Count(limit.Count)} by {limit.Limit}"));
        string sizes = events.Min(quake => quake.Magnitude) is { } least ? $", M {Fixed(least, 1)} to {Fixed(events.Max(quake => quake.Magnitude), 1)}" : "";
        yield return new Fact("Events", Count(events.Count) + sizes, dropped.Length > 0 ? $"not selected: {dropped}" : null);
        yield return new Fact("Time", $"{Time(events[0].Origin.Time)} to {Time(events[^1].Origin.Time)} UTC");
    }

    private static IEnumerable<Fact> Findings(CatalogResult result)
    {
        if (result.Magnitudes is { Fit: { } fit } statistics)
        {
            yield return new Fact("Completeness", $"M {Short(statistics.Completeness)}", "maximum curvature + 0.2");
            yield return new Fact("b-value", Fixed(fit.B, 2), $"90%: {Range(fit.BInterval90, 2)}; {Count(fit.Events)} events of M ≥ {Short(fit.Threshold)}");
        }

        if (result.Sequence is { Zone: { } zone } sequence)
        {
            yield return new Fact("Mainshock", Describe(sequence.Mainshock), Count(sequence.Aftershocks.Count, "aftershock"));
            yield return new Fact(
                "Aftershock zone",
                $"{Short(zone.LengthKm, 2)} × {Short(zone.WidthKm, 2)} km{(zone.IsElongated ? $", trend {Fixed(zone.TrendDeg)}°" : "")}",
                !zone.IsElongated ? "no clear trend"
                : sequence.FavoredPlane is { } plane ? $"along the plane {plane}"
                : $"± {Fixed(Math.Ceiling(zone.TrendInterval90.Width / 2))}° from sampling alone");
        }

        if (result.Sequence?.Omori is { } omori)
        {
            yield return new Fact(
                "Omori's p",
                Fixed(omori.P, 2),
                $"90%: {Range(omori.PInterval90, 2)}; {Count(omori.EventDays.Count)} events of days {Short(omori.Days.Low, 2)} to {Short(omori.Days.High)}");
        }

        if (result.Mechanisms is [{ Style: null } mean, ..])
        {
            yield return new Fact("Mean axes", $"P {Orientation(mean.P)}, T {Orientation(mean.T)}", $"azimuth/plunge; {Count(mean.Events, "mechanism")}");
        }

        if (result.Comparison is { } comparison)
        {
            double? offset = comparison.Typical(match => match.DistanceKm)?.Median;
            yield return new Fact("Matched", Count(comparison.Matches.Count, "event"), offset is null ? null : $"median offset {Short(offset, 2)} km");
        }
    }

    private static IEnumerable<Block> Seismicity(CatalogResult result, CatalogMaps maps) =>
    [
        CatalogCharts.History(result),
        .. result.Magnitudes is { Fit: { } fit } statistics ? [CatalogCharts.Sizes(statistics, fit)] : Array.Empty<Block>(),
        .. maps.Sections(),
        new Table(
            "The largest events.",
            ["Time (UTC)", "Latitude (°)", "Longitude (°)", "Depth (km)", "Magnitude", "Scale", "Place"],
            [
                .. result.Events.OrderByDescending(quake => quake.Magnitude).Take(10).Select(quake => new[]
                {
                    Time(quake.Origin.Time), Fixed(quake.Place().LatitudeDeg, 3), Fixed(quake.Place().LongitudeDeg, 3), Fixed(quake.Origin.DepthKm, 1),
                    Fixed(quake.Magnitude, 1), quake.MagnitudeType, quake.Description,
                }),
            ]),
    ];

    private static IEnumerable<Block> Sequence(AftershockSequence? sequence, CatalogMaps maps)
    {
        if (sequence is null || (sequence.Zone is null && sequence.Omori is null))
        {
            yield break;
        }

        yield return new Heading($"Aftershocks of {Describe(sequence.Mainshock)}");
        if (sequence.Zone is { } zone)
        {
            yield return new Paragraph(
                $"{Count(zone.Members.Count)} of the {Count(sequence.Aftershocks.Count)} aftershocks form a zone {Short(zone.LengthKm)} km long and "
                + $"{Short(zone.WidthKm)} km wide{(sequence.DepthsKm is { } depths ? $", at depths of {Range(depths, 1)} km" : "")}. {Verdict(sequence)}");
            yield return maps.Zone(sequence, zone);
        }

        if (sequence.Planes.Count > 0)
        {
            yield return new Table(
                "The nodal planes against the zone. Errors in depth add to the scatter about a gentle plane more than about a steep one.",
                ["Strike/dip/rake", "Strike from the trend (°)", "Scatter of hypocentres about it (km)"],
                [.. sequence.Planes.Select(plane => new[] { plane.Plane.ToString(), Fixed(plane.TrendDifferenceDeg), Fixed(plane.ScatterKm, 1) })]);
        }

        if (sequence.Omori is { } omori)
        {
            yield return new Paragraph(
                $"The rate K / (t + c)^p of {Count(omori.EventDays.Count)} aftershocks has p = {Fixed(omori.P, 2)}, K = {Significant(omori.K)} and "
                + $"c = {Short(omori.CDays, 2)} days{(omori.ResolvesC ? "" : ", which the data do not resolve")}.");
            yield return CatalogCharts.Decay(omori);
        }
    }

    private static string Verdict(AftershockSequence sequence) => sequence switch
    {
        { Zone.IsElongated: false } => "It is too nearly round to show a trend.",
        { Planes.Count: 0 } => "Give the mainshock's mechanism to compare its nodal planes with the trend.",
        { FavoredPlane: { } plane } => $"Its trend favours {plane} as the fault plane.",
        _ => "Its trend does not choose between the nodal planes.",
    };

    private static IEnumerable<Block> Mechanisms(CatalogResult result, CatalogMaps maps) => result.Mechanisms.Count == 0 ? [] :
    [
        new Heading("Focal mechanisms"),
        maps.Mechanisms(),
        CatalogCharts.Axes(result),
        new Table(
            "Mean axes as azimuth/plunge in degrees. The spread is the median angle to the mean; consistency is 1 if all mechanisms are alike.",
            ["Style", "Events", "P axis", "P spread (°)", "T axis", "T spread (°)", "Consistency"],
            [
                .. result.Mechanisms.Select(mean => new[]
                {
                    mean.Style?.Name() ?? "all", Fixed(mean.Events), Orientation(mean.P), Fixed(mean.PSpreadDeg), Orientation(mean.T), Fixed(mean.TSpreadDeg),
                    Fixed(mean.Consistency, 2),
                }),
            ]),
        new Table(
            "Each event's faulting style.",
            ["Time (UTC)", "Magnitude", "Depth (km)", "Plane 1", "Plane 2", "P axis", "T axis", "Style", "Place"],
            [
                .. from quake in result.Events
                   where quake.Mechanism is not null
                   let plane = quake.Mechanism!.Value
                   select new[]
                   {
                       Time(quake.Origin.Time), Fixed(quake.Magnitude, 1), Fixed(quake.Origin.DepthKm, 1), plane.ToString(), plane.Auxiliary.ToString(),
                       Orientation(plane.PAxis), Orientation(plane.TAxis), plane.Style().Name(), quake.Description,
                   },
            ]),
    ];

    private static IEnumerable<Block> Comparison(CatalogComparison? comparison, CatalogMaps maps)
    {
        if (comparison is not { Matches.Count: > 0 })
        {
            return [];
        }

        (string Name, Func<EventMatch, double?> Offset, int Decimals)[] offsets =
        [
            ("Time (s)", match => match.TimeS, 1), ("Distance (km)", match => match.DistanceKm, 1), ("North (km)", match => match.Offset.NorthKm, 1),
            ("East (km)", match => match.Offset.EastKm, 1), ("Depth (km)", match => match.DepthKm, 1), ("Magnitude", match => match.Magnitude, 2),
            ("Kagan angle (°)", match => match.KaganAngleDeg, 0),
        ];
        offsets = [.. offsets.Where(kind => comparison.Typical(kind.Offset) is not null)];
        return
        [
            new Heading("Against the other catalogue"),
            new Paragraph(
                $"Events in both: {Count(comparison.Matches.Count)}. Only in this one: {Count(comparison.OnlyHere)}. "
                + $"Only in the other, within the same selection: {Count(comparison.OnlyOther)}."),
            new Table(
                "The other catalogue's values less this one's.",
                ["Offset", "Median", "Robust standard deviation"],
                [
                    .. from kind in offsets
                       let typical = comparison.Typical(kind.Offset)!.Value
                       select new[] { kind.Name, Fixed(typical.Median, kind.Decimals), Fixed(typical.Deviation, kind.Decimals) },
                ]),
            maps.Offsets(comparison),
            CatalogCharts.Offsets(comparison),
            new Table(
                "Each matched event and its offsets.",
                ["Time (UTC)", "M", .. offsets.Select(kind => kind.Name)],
                [
                    .. comparison.Matches.Select(match => (IReadOnlyList<string>)
                        [Time(match.Event.Origin.Time), Fixed(match.Event.Magnitude, 1), .. offsets.Select(kind => Fixed(kind.Offset(match), kind.Decimals))]),
                ]),
        ];
    }

    private static IEnumerable<string> Choices(CatalogResult result)
    {
        if (result.Magnitudes is { } statistics)
        {
            yield return $"The fits use M ≥ {Short(statistics.Threshold)}: completeness_magnitude, or else the estimated completeness, and no less than "
                + $"min_magnitude. Magnitudes are {(statistics.Precision > 0 ? $"rounded to {Short(statistics.Precision)}" : "not rounded")}. "
                + "The catalogue is not declustered.";
        }

        if (result.Sequence is { } sequence)
        {
            yield return $"Aftershocks are the selected events within {Short(sequence.RadiusKm)} km (aftershock_radius_km) and "
                + $"{Short(Math.Max(0, sequence.Days.High))} days (aftershock_days) of {Describe(sequence.Mainshock)} (mainshock_time). "
                + $"There are {Count(sequence.Aftershocks.Count)}; a zone needs {Count(EventZone.FewestEvents)}, and Omori's law "
                + $"{Count(OmoriLaw.FewestEvents)} above the threshold.";
        }
    }

    private static IEnumerable<string> Citations(CatalogResult result)
    {
        if (result.Magnitudes?.Fit is not null)
        {
            yield return "Tinti and Mulargia (1987), Bull. Seismol. Soc. Am. 77, 2125-2134: the b-value of rounded magnitudes.";
            yield return "Shi and Bolt (1982), Bull. Seismol. Soc. Am. 72, 1677-1687: its standard error.";
            yield return "Woessner and Wiemer (2005), Bull. Seismol. Soc. Am. 95, 684-698: completeness.";
        }

        if (result.Sequence?.Omori is not null)
        {
            yield return "Ogata (1983), J. Phys. Earth 31, 115-124: the fit of Omori's law.";
        }

        if (result.Mechanisms.Count > 0)
        {
            yield return "Zoback (1992), J. Geophys. Res. 97, 11703-11728: faulting styles.";
        }

        yield return "Coastlines are from Natural Earth (public domain).";
    }

    private static string Describe(Earthquake quake) => $"{(quake.Magnitude is null ? "" : $"M {Fixed(quake.Magnitude, 1)}, ")}{Time(quake.Hypocenter.Time)}";
}
