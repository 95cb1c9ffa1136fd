using Faultwave.Seismicity;
using Faultwave.Sources;
using static Faultwave.Reports.Numbers;

namespace Faultwave.Reports.Catalog;

/// <summary>The figures and tables behind the catalogue's answer.</summary>
internal static class CatalogEvidence
{
    public static IEnumerable<Block> Of(CatalogResult result, CatalogMaps maps) =>
        [.. Seismicity(result, maps), .. Sequence(result.Sequence, maps), .. Mechanisms(result, maps), .. Comparison(result.Comparison, maps)];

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
                    Time(quake.Origin.Time), Fixed(quake.Place().LatitudeDeg, 3), Fixed(quake.Place().LongitudeDeg, 3),
                    Fixed(quake.Origin.DepthKm, 1), Fixed(quake.Magnitude, 1), quake.MagnitudeType, quake.Description,
                }),
            ]),
    ];

    private static IEnumerable<Block> Sequence(AftershockSequence? sequence, CatalogMaps maps)
    {
        if (sequence is null || (sequence.Zone is null && sequence.Omori is null))
        {
            yield break;
        }

        yield return new Heading($"Aftershocks of {CatalogSection.Describe(sequence.Mainshock)}");
        if (sequence.Zone is { } zone)
        {
            string depths = sequence.DepthsKm is { } range ? $", at depths of {Range(range, 1)} km" : "";
            yield return new Paragraph(
                $"{Count(zone.Members.Count)} of the {Count(sequence.Aftershocks.Count)} aftershocks form a zone {Short(zone.LengthKm)} km long and "
                + $"{Short(zone.WidthKm)} km wide{depths}. {Verdict(sequence)}");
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
                    mean.Style?.Name() ?? "all", Fixed(mean.Events), Orientation(mean.P), Fixed(mean.PSpreadDeg), Orientation(mean.T),
                    Fixed(mean.TSpreadDeg), Fixed(mean.Consistency, 2),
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
                       Time(quake.Origin.Time), Fixed(quake.Magnitude, 1), Fixed(quake.Origin.DepthKm, 1), plane.ToString(),
                       plane.Auxiliary.ToString(), Orientation(plane.PAxis), Orientation(plane.TAxis), plane.Style().Name(), quake.Description,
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
                        [
                            Time(match.Event.Origin.Time), Fixed(match.Event.Magnitude, 1),
                            .. offsets.Select(kind => Fixed(kind.Offset(match), kind.Decimals)),
                        ]),
                ]),
        ];
    }
}
