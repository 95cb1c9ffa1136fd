using Faultwave.Formats.Text;
using Faultwave.Sources;

namespace Faultwave.Formats.Events;

/// <summary>The located events of some files in any event format or table, each once, and a sentence on how each file was read.</summary>
internal sealed record CatalogFiles(
    IReadOnlyList<Earthquake> Events, IReadOnlyList<Rejection> LeftOut, IReadOnlyList<string> Warnings, IReadOnlyList<string> Readings)
{
    /// <param name="paths">The files, which may be gzip, zip or tar.</param>
    /// <param name="zone">Of tables' times that state none. The standard formats are always UTC.</param>
    /// <param name="columns">Of tables; see <see cref="CatalogHeadings"/>.</param>
    public static CatalogFiles Read(IEnumerable<string> paths, TimeZoneInfo? zone, IReadOnlyDictionary<string, string> columns)
    {
        List<Earthquake> events = [];
        List<Rejection> leftOut = [];
        List<string> warnings = [], readings = [];
        HashSet<Origin> seen = [];
        foreach (TextFile text in paths.SelectMany(Unpacked))
        {
            string path = text.Path;
            (EventFile file, string reading) = ReadOne(text, zone, columns);
            leftOut.AddRange(file.LeftOut);
            warnings.AddRange(file.Warnings);
            readings.Add(reading);
            foreach (Earthquake quake in WithoutZeroForUnknown(file.Events, path, warnings))
            {
                // Where only the day is known, two events at one place need not be one.
                bool repeated = quake.Origin.Time.TimeOfDay != TimeSpan.Zero && !seen.Add(quake.Origin);
                string? objection = quake.Origin.Epicenter is null ? "it has no epicentre."
                    : repeated ? "it repeats an earlier entry's time and place."
                    : EventTypes.Objection(file.Types.GetValueOrDefault(quake.Origin, ""));
                if (objection is not null)
                {
                    leftOut.Add(new Rejection($"{path}: {TextValue.Iso(quake.Origin.Time)}", objection));
                }
                else
                {
                    events.Add(quake);
                }
            }
        }

        return new CatalogFiles(events, leftOut, warnings, readings);
    }

    public static (EventFile File, string Reading) ReadOne(TextFile text, TimeZoneInfo? zone, IReadOnlyDictionary<string, string> columns)
    {
        string head = text.Text[..Math.Min(text.Text.Length, 8192)];
        if (head.Contains('\0') || head.TrimStart() is ['{' or '[', ..])
        {
            throw new InputException($"{text.Path}: this is neither an event file nor a table of text. Save a spreadsheet or JSON as CSV.");
        }

        // ComCat's CSV often passes through a spreadsheet, and as a table it may lose a bad row and keep the rest.
        if (EventFormats.Detect(head) is null || EventTables.MatchesComCat(head))
        {
            return CatalogTableReader.Read(text, zone ?? (EventTables.MatchesComCat(head) ? TimeZoneInfo.Utc : null), columns);
        }

        EventFile file = EventFormats.Read(text);
        string[] ignored = zone is null || zone.BaseUtcOffset == TimeSpan.Zero
            ? []
            : [$"{text.Path}: {file.Format} is always UTC, so time_zone was not applied."];
        return (file with { Warnings = [.. file.Warnings, .. ignored] }, $"{text.Path} is {file.Format}.");
    }

    private static List<TextFile> Unpacked(string path)
    {
        if (!File.Exists(path) || (SourceFile.Open(path) is var outermost && !Archives.Matches(outermost)))
        {
            return [TextFile.Read(path)];
        }

        // A workbook is a zip of XML.
        List<TextFile> members = [];
        new Archives(outermost).Visit(outermost, member => members.Add(
            member.Path.EndsWith("[Content_Types].xml", StringComparison.Ordinal) || member.Path.EndsWith("mimetype", StringComparison.Ordinal)
                ? throw new InputException($"{path}: this is a spreadsheet. Save it as CSV.")
                : member.Text));
        return members;
    }

    /// <summary>Magnitudes of exactly 0, with no other near 0, stand for "unknown".</summary>
    private static IEnumerable<Earthquake> WithoutZeroForUnknown(IReadOnlyList<Earthquake> events, string path, List<string> warnings)
    {
        int zeros = events.Count(quake => quake.Magnitude == 0);
        if (zeros == 0 || events.Any(quake => quake.Magnitude is < 0.5 and not 0))
        {
            return events;
        }

        warnings.Add(Invariant($"{path}: magnitudes of exactly 0, with no other below 0.5, were taken as missing: {zeros}."));
        return events.Select(quake => quake.Magnitude == 0 ? quake with { Magnitude = null } : quake);
    }
}
