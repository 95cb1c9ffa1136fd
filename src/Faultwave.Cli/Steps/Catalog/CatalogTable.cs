using Faultwave.Cli.Inputs;
using Faultwave.Cli.Running;
using Faultwave.Cli.Studies;
using Faultwave.Formats.Events;
using Faultwave.Numerics;
using Faultwave.Seismicity;
using Faultwave.Sources;

namespace Faultwave.Cli.Steps.Catalog;

internal enum CatalogExport
{
    Csv,
    Quakeml,
    Geojson,
    Meca,
}

/// <summary>The keys that say where a catalogue is and how to read it.</summary>
internal abstract class CatalogSourceTable : StudyTable
{
    [Key("QuakeML, NDK, CMTSOLUTION, Nordic, FDSN text or ComCat CSV files, or tables with English or Chinese headings.")]
    public required StudyPath[] Files { get; set; }

    [Key("Of tables' times that state none, such as \"+08:00\" or \"Asia/Shanghai\". Default: the zone in the time's heading, or else UTC.")]
    public string? TimeZone { get; set; }

    [Key("A table's columns by heading or by number from 1, where the headings are not the usual ones: { time = \"t0\", magnitude = 5 }.")]
    public Dictionary<string, OneOf<string, int>>? Columns { get; set; }

    private TimeZoneInfo? Zone => TimeZone is null ? null : At(nameof(TimeZone), () => TimeZones.Parse(TimeZone));

    public override void Validate()
    {
        _ = Zone;
        if (Columns?.Keys.Except(CatalogHeadings.Roles).FirstOrDefault() is { } unknown)
        {
            throw Error(nameof(Columns), $"there is no column \"{unknown}\" to name. {Spelling.Suggestion(unknown, CatalogHeadings.Roles)}");
        }
    }

    /// <summary>The located events. What was assumed or left out goes to the report.</summary>
    public IReadOnlyList<Earthquake> Read(RunContext context)
    {
        var read = CatalogFiles.Read(Files.Files(), Zone, (Columns ?? []).ToDictionary(pair => pair.Key, pair => Invariant($"{pair.Value.Value}")));
        read.Warnings.ToList().ForEach(context.Warn);
        read.Readings.ToList().ForEach(context.Assume);
        read.LeftOut.ToList().ForEach(context.LeaveOut);
        return read.Events.Count > 0
            ? read.Events
            : throw Error(nameof(Files), $"there is no located earthquake here. {(read.LeftOut is [var first, ..] ? first : "")}".TrimEnd());
    }
}

internal sealed class CompareTable : CatalogSourceTable
{
    [Key("The most that matched origin times differ.", Above = 0, Max = 3600)]
    public double MaxTimeS { get; set; } = new CatalogSettings().MatchTimeS;

    [Key("The most that matched epicentres differ.", Above = 0)]
    public double MaxDistanceKm { get; set; } = new CatalogSettings().MatchDistanceKm;
}

internal sealed class SectionLineTable : StudyTable
{
    [Key("The label on the map. Default: A, B and so on.")]
    public string? Name { get; set; }

    [Key("The section's left end.")]
    public required PlaceTable Start { get; set; }

    [Key("The section's right end.")]
    public required PlaceTable End { get; set; }

    [Key("The whole width of the strip whose events are shown. Default: a fifth of the length.", Above = 0)]
    public double? WidthKm { get; set; }

    public static SectionLineTable Of(SectionLine line) =>
        new() { Name = line.Name, Start = PlaceTable.Of(line.Start), End = PlaceTable.Of(line.End), WidthKm = line.WidthKm };

    public override void Validate()
    {
        if (Start.Point.PathTo(End.Point).DistanceDeg is < 1e-6 or > 179)
        {
            throw Error("start and end must be two places, and not opposite on the globe.");
        }
    }

    public SectionLine Line(int index) => new(
        Name ?? (index < 26 ? $"{(char)('A' + index)}" : Invariant($"S{index + 1}")),
        Start.Point,
        End.Point,
        WidthKm ?? Start.Point.PathTo(End.Point).DistanceKm / 5);
}

[Section("catalog", "Selects events from a catalogue, and gives maps, sections, the b-value, aftershock decay and zone, and mean axes.")]
internal sealed class CatalogTable : CatalogSourceTable
{
    [Key("The first time kept; UTC unless it states a zone, whatever time_zone is.")]
    public DateTime? Start { get; set; }

    [Key("The last time kept; UTC unless it states a zone. A date alone is the start of that day.")]
    public DateTime? End { get; set; }

    [Key("The least magnitude kept.", Min = -5, Max = 10)]
    public double? MinMagnitude { get; set; }

    [Key("The greatest magnitude kept. The b-value ignores it.", Min = -5, Max = 10)]
    public double? MaxMagnitude { get; set; }

    [Key("The least depth kept.", Min = -10, Max = 800)]
    public double? MinDepthKm { get; set; }

    [Key("The greatest depth kept.", Min = -10, Max = 800)]
    public double? MaxDepthKm { get; set; }

    [Key("The region's south and north edges, in degrees.", Min = -90, Max = 90, Count = 2, Ascending = true)]
    public double[]? Latitudes { get; set; }

    [Key("The region's west and east edges, in degrees. [170, -170] and [170, 190] both cross 180°.", Min = -360, Max = 360, Count = 2)]
    public double[]? Longitudes { get; set; }

    [Key("The middle of a round region.")]
    public PlaceTable? Center { get; set; }

    [Key("The radius of a round region.", Above = 0)]
    public double? RadiusKm { get; set; }

    [Key("The least magnitude in the b-value's fit. Default: maximum curvature + 0.2, and no less than min_magnitude.", Min = -5, Max = 12)]
    public double? CompletenessMagnitude { get; set; }

    [Key("Picks the mainshock: the largest event within a minute of this. Default: [event], or else the region's largest event.")]
    public DateTime? MainshockTime { get; set; }

    [Key("The mainshock's mechanism, to compare with the aftershock zone. Default: its own.")]
    public PlaneTable? Mechanism { get; set; }

    [Key("How far from the mainshock its aftershocks lie. Default: twice its rupture length and 15 km more.", Above = 0)]
    public double? AftershockRadiusKm { get; set; }

    [Key("The days after the mainshock that Omori's law is fitted to. Default: from the return of completeness to day 100.",
        Above = 0, Count = 2, Ascending = true)]
    public double[]? AftershockDays { get; set; }

    [Key("The least magnitude in Omori's law. Default: the b-value's; without aftershock_days, raised so that earlier days can be fitted.",
        Min = -5, Max = 12)]
    public double? AftershockMagnitude { get; set; }

    [Key("Faults to draw: GeoJSON, or GMT text with longitude first.")]
    public StudyPath[] Faults { get; set; } = [];

    [Key("The formats in which the selected events are written.", AllowEmpty = true)]
    public CatalogExport[] Export { get; set; } = Enum.GetValues<CatalogExport>();

    [Key("Vertical cross-sections. Default: one along and one across the events.", AllowEmpty = true)]
    public SectionLineTable[]? Sections { get; set; }

    [Key("Another agency's catalogue, to match with this one.")]
    public CompareTable? Compare { get; set; }

    public CatalogSelection Selection => new()
    {
        Start = Start,
        End = End,
        MinMagnitude = MinMagnitude,
        MaxMagnitude = MaxMagnitude,
        MinDepthKm = MinDepthKm,
        MaxDepthKm = MaxDepthKm,
        LatitudesDeg = Latitudes is [var south, var north] ? new Interval(south, north) : null,
        LongitudesDeg = Longitudes is [var west, var east] ? (west, east) : null,
        Circle = Center is null ? null : (Center.Point, RadiusKm!.Value),
    };

    public override void Validate()
    {
        base.Validate();
        (bool Wrong, string Key, string Problem)[] rules =
        [
            (Start >= End, nameof(End), "it must be after start."),
            (MinMagnitude > MaxMagnitude, nameof(MaxMagnitude), "it is below min_magnitude."),
            (MinDepthKm > MaxDepthKm, nameof(MaxDepthKm), "it is less than min_depth_km."),
            (Center is null != RadiusKm is null, Center is null ? nameof(RadiusKm) : nameof(Center), "give center and radius_km together."),
        ];
        if (rules.FirstOrDefault(rule => rule.Wrong) is (true, var key, var problem))
        {
            throw Error(key, problem);
        }
    }
}
