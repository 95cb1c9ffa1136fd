using System.Text.RegularExpressions;
using Faultwave.Formats.Text;
using Faultwave.Sources;

namespace Faultwave.Formats.Events;

/// <summary>The two catalogue tables with fixed headings and UTC times: the FDSN event service's text, and ComCat's CSV.</summary>
internal static partial class EventTables
{
    public static bool MatchesFdsnText(string head) => FdsnHeadings().IsMatch(head);

    // magType tells ComCat, whose times are UTC, from a user's table with like headings and an unknown zone.
    public static bool MatchesComCat(string head) => ComCatHeadings().IsMatch(head);

    public static IEnumerable<Earthquake> ReadFdsnText(EventReading reading) =>
        Read(reading, id: "EventID", depth: "Depth/km", magnitude: "Magnitude", place: "EventLocationName");

    public static IEnumerable<Earthquake> ReadComCat(EventReading reading) =>
        Read(reading, id: "id", depth: "depth", magnitude: "mag", place: "place");

    private static IEnumerable<Earthquake> Read(EventReading reading, string id, string depth, string magnitude, string place)
    {
        var table = new DataTable(reading.File);
        reading.Warnings.AddRange(table.Notes.Except(reading.Warnings).ToList());
        (int times, int latitudes, int longitudes) = (table.Column("time"), table.Column("latitude"), table.Column("longitude"));
        (int depths, int magnitudes) = (table.Column(depth), table.Column(magnitude));
        (int? ids, int? types, int? places) = (table.FindColumn(id), table.FindColumn("magType"), table.FindColumn(place));
        string Text(int row, int? column) => column is { } present ? table.Text(row, present) : "";

        Earthquake Event(int row) => new(
            Text(row, ids),
            new Origin(
                DateTime.SpecifyKind(table.Time(row, times), DateTimeKind.Utc),
                (table.NumberOrNull(row, latitudes), table.NumberOrNull(row, longitudes)) is (double north, double east)
                    ? reading.Place(table.Line(row) - 1, north, east)
                    : null,
                table.NumberOrNull(row, depths)))
        {
            Magnitude = table.NumberOrNull(row, magnitudes),
            MagnitudeType = Text(row, types),
            Description = Text(row, places),
        };

        int? kinds = table.FindColumn("EventType", "type");
        for (int row = 0; row < table.RowCount; row++)
        {
            Earthquake quake = Event(row);
            reading.Types[quake.Origin] = Text(row, kinds);
            yield return quake;
        }
    }

    [GeneratedRegex(@"^[^\w\n]*EventID\W+Time\W+Latitude", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex FdsnHeadings();

    [GeneratedRegex(
        @"^[^\w\n]*time\W+latitude\W+longitude\W+depth\W+mag\W+magType\b", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex ComCatHeadings();
}
