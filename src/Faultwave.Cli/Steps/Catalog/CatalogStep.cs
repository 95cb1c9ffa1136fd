using Faultwave.Cli.Inputs;
using Faultwave.Cli.Running;
using Faultwave.Cli.Studies;
using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Formats.Events;
using Faultwave.Formats.Text;
using Faultwave.Numerics;
using Faultwave.Reports;
using Faultwave.Reports.Catalog;
using Faultwave.Seismicity;
using Faultwave.Sources;

namespace Faultwave.Cli.Steps.Catalog;

internal sealed class CatalogStep : Step<CatalogTable>
{
    private const double MainshockSlackS = 60;

    protected override ReportSection Check(CatalogTable table, RunContext context)
    {
        IReadOnlyList<Earthquake> events = table.Read(context);
        CatalogSettings settings = Settings(table, events, context);
        List<Fact> facts = [.. CatalogSection.Selected(
            table.At(nameof(table.Files), () => CatalogAnalysis.Select([.. events.OrderBy(quake => quake.Origin.Time)], settings.Selection)))];
        facts.AddRange(table.Faults.Length > 0 ? [new Fact("Faults", Numbers.Count(Faults(table).Length, "line"))] : []);
        facts.AddRange(settings.Other is { } other ? [new Fact("Other catalogue", Numbers.Count(other.Count, "event"))] : []);
        return new ReportSection(CatalogSection.Title) { Answer = facts };
    }

    protected override StepResult Run(CatalogTable table, RunContext context)
    {
        IReadOnlyList<Earthquake> events = table.Read(context);
        CatalogSettings settings = Settings(table, events, context);
        GeoPoint[][] faults = Faults(table);
        CatalogResult result = table.At(nameof(table.Files), () => CatalogAnalysis.Run(events, settings));
        RecordChoices(table, settings, result);

        ReportSection? section = null;
        Action[] jobs = [() => section = CatalogSection.Of(result, faults), .. Exports(table, result, context)];
        context.Work.For("Catalogue", jobs.Length, job => jobs[job]());
        return new StepResult(CatalogJson.Of(result), section!);
    }

    private static GeoPoint[][] Faults(CatalogTable table) => [.. table.Faults.Files().SelectMany(path => MapLines.Read(TextFile.Read(path)))];

    private static CatalogSettings Settings(CatalogTable table, IReadOnlyList<Earthquake> events, RunContext context)
    {
        if (table.Longitudes is [var west, var east] && Angle.Wrap360(east - west) > 180 && west > east)
        {
            context.Warn(Invariant($"longitudes runs east from {west}° round to {east}°, over half the globe. Give the west edge first."));
        }

        var settings = new CatalogSettings
        {
            Selection = table.Selection,
            CompletenessMagnitude = table.CompletenessMagnitude,
            Mainshock = Mainshock(table, events, context),
            Mechanism = table.Mechanism?.Plane,
            AftershockRadiusKm = table.AftershockRadiusKm,
            AftershockDays = table.AftershockDays is [var from, var to] ? new Interval(from, to) : null,
            AftershockMagnitude = table.AftershockMagnitude,
            Sections = table.Sections?.Select((section, index) => section.Line(index)).ToArray(),
        };
        return table.Compare is { } other
            ? settings with { Other = other.Read(context), MatchTimeS = other.MaxTimeS, MatchDistanceKm = other.MaxDistanceKm }
            : settings;
    }

    private static Earthquake? Mainshock(CatalogTable table, IReadOnlyList<Earthquake> events, RunContext context)
    {
        if (table.MainshockTime is not { } time)
        {
            return context.Study.Find<EventTable>()?.Earthquake(context);
        }

        double SecondsOff(Earthquake quake) => Math.Abs((quake.Hypocenter.Time - time).TotalSeconds);
        return events.Where(quake => SecondsOff(quake) <= MainshockSlackS).MaxBy(quake => (SecondsOff(quake) == 0, quake.Magnitude))
            ?? throw table.Error(
                nameof(table.MainshockTime),
                $"no event is within a minute of {TextValue.Iso(time)}; the nearest is at "
                + $"{TextValue.Iso(events.MinBy(SecondsOff)!.Hypocenter.Time)}. Give a mainshock that the catalogue lacks as [event].");
    }

    private static void RecordChoices(CatalogTable table, CatalogSettings settings, CatalogResult result)
    {
        table.CompletenessMagnitude ??= result.Magnitudes?.Threshold;
        table.Sections = [.. result.Sections.Select(section => SectionLineTable.Of(section.Line))];
        if (result.Sequence is { } sequence)
        {
            table.MainshockTime ??= settings.Mainshock is null ? sequence.Mainshock.Hypocenter.Time : null;
            table.AftershockRadiusKm = sequence.RadiusKm;
            table.AftershockMagnitude = sequence.LeastMagnitude;
            table.AftershockDays ??= sequence.Days.Width > 0 ? [sequence.Days.Low, sequence.Days.High] : null;
        }
    }

    private static IEnumerable<Action> Exports(CatalogTable table, CatalogResult result, RunContext context)
    {
        IReadOnlyList<Earthquake> events = result.Events;
        foreach (CatalogExport format in table.Export.Distinct().Where(format => format != CatalogExport.Meca || events.Any(MecaWriter.CanWrite)))
        {
            yield return format switch
            {
                CatalogExport.Csv => () => context.Write("events.csv", CatalogWriter.Csv(events)),
                CatalogExport.Quakeml => () => context.Write("events.xml", stream => QuakeMlWriter.Write(events, stream)),
                CatalogExport.Geojson => () => context.Write("events.geojson", stream => CatalogWriter.GeoJson(events, stream)),
                _ => () => context.Write("mechanisms.meca", MecaWriter.Write(events)),
            };
        }

        if (result.Comparison is { } comparison)
        {
            yield return () => context.Write("matches.csv", Matches(comparison));
        }
    }

    private static string Matches(CatalogComparison comparison) => comparison.Matches.Aggregate(
        new CsvWriter(
            "id", "other_id", "time", "latitude", "longitude", "depth_km", "magnitude", "time_offset_s", "distance_km", "north_offset_km",
            "east_offset_km", "depth_offset_km", "magnitude_offset", "kagan_angle_deg"),
        (csv, match) => csv.Row(
            match.Event.Id, match.Other.Id, match.Event.Origin.Time, match.Event.Place().LatitudeDeg, match.Event.Place().LongitudeDeg,
            match.Event.Origin.DepthKm, match.Event.Magnitude, match.TimeS, match.DistanceKm, match.Offset.NorthKm, match.Offset.EastKm,
            match.DepthKm, match.Magnitude, match.KaganAngleDeg)).ToString();
}
