using System.Text.RegularExpressions;
using Faultwave.Formats.Text;
using Faultwave.Sources;

namespace Faultwave.Formats.Events;

/// <summary>SEISAN's S-files, in the original and the Nordic2 layout. Column 80 gives a line's type; a blank line ends an event.</summary>
internal static partial class NordicFormat
{
    private static readonly Dictionary<char, string> MagnitudeTypes = new()
    {
        ['L'] = "ML",
        ['b'] = "mb",
        ['B'] = "mB",
        ['s'] = "Ms",
        ['S'] = "MS",
        ['W'] = "Mw",
        ['G'] = "MbLg",
        ['C'] = "Mc",
    };

    public static bool Matches(string head) => head.Split('\n').FirstOrDefault(line => line.Trim().Length > 0) is { } first && IsHypocenter(first);

    public static IEnumerable<Earthquake> Read(EventReading reading)
    {
        string[] text = reading.File.Lines;
        int[] filled = reading.FilledLines();

        // A compact file is hypocentre lines alone, one event each.
        bool compact = filled.All(line => IsHypocenter(text[line]));
        var lines = new List<int>();
        foreach (int line in filled)
        {
            lines.Add(line);
            if (compact || line + 1 == text.Length || string.IsNullOrWhiteSpace(text[line + 1]))
            {
                yield return Event(reading, lines);
                lines = [];
            }
        }
    }

    private static char TypeOf(string line) => line.Length >= 80 ? line[79] : ' ';

    private static bool IsHypocenter(string line) => TypeOf(line) is '1' or ' ' && HypocenterLine().IsMatch(line);

    private static Earthquake Event(EventReading reading, List<int> lines)
    {
        TextFile file = reading.File;
        int first = lines[0];
        if (!IsHypocenter(file.Lines[first]))
        {
            throw file.Error(first, "a Nordic event must start with its hypocentre line (type 1).");
        }

        // The H line repeats the hypocentre with more digits.
        Origin origin = Origin(reading, first, [16, 20, 23, 30, 30, 38, 38, 43]);
        if (lines.FirstOrDefault(line => TypeOf(file.Lines[line]) == 'H', -1) is >= 0 and var precise)
        {
            origin = Origin(reading, precise, [16, 22, 23, 32, 33, 43, 44, 52]) is { Epicenter: not null } better ? better : origin;
        }

        reading.Types[origin] = file.Lines[first][22] switch { 'E' => "explosion", 'P' => "probable explosion", _ => "" };
        (double Value, string Type)[] magnitudes =
        [
            .. from line in lines
               where line == first
                   || (TypeOf(file.Lines[line]) == '1' && file.Lines[line].StartsWith(file.Lines[first][..23], StringComparison.Ordinal))
               from start in Enumerable.Range(0, 3).Select(slot => 55 + (8 * slot))
               let value = Number(file, line, start, start + 4, "the magnitude")
               where value is not null
               select (value.Value, MagnitudeTypes.GetValueOrDefault(file.Lines[line].ElementAtOrDefault(start + 4), "")),
        ];
        (double Value, string Type)? preferred = magnitudes.Length == 0 ? null : magnitudes.FirstOrDefault(m => m.Type == "Mw", magnitudes[0]);
        string Tagged(char type, string tag, int length) => lines.Select(line => file.Lines[line])
            .Where(line => TypeOf(line) == type && line.Contains(tag, StringComparison.Ordinal))
            .Select(line => TextValue.Columns(line[..79], line.IndexOf(tag, StringComparison.Ordinal) + tag.Length, length)).FirstOrDefault("");

        return new Earthquake(Tagged('I', " ID:", 14), origin)
        {
            Magnitude = preferred?.Value,
            MagnitudeType = preferred?.Type ?? "",
            Description = Tagged('3', "LOCALITY:", 70),
            Plane = lines.Where(line => TypeOf(file.Lines[line]) == 'F').Select(line => Plane(file, line)).FirstOrDefault(),
            Picks = Picks(file, lines, origin.Time),
        };
    }

    /// <summary>The columns are the starts and ends of the seconds, latitude, longitude and depth.</summary>
    private static Origin Origin(EventReading reading, int line, int[] columns)
    {
        TextFile file = reading.File;
        double? Field(int index, string what) => Number(file, line, columns[2 * index], columns[(2 * index) + 1], what);
        return new Origin(
            Time(file, line, Date(file, line), 11, Field(0, "the seconds") ?? 0),
            (Field(1, "the latitude"), Field(2, "the longitude")) is (double north, double east) ? reading.Place(line, north, east) : null,
            Field(3, "the depth"));
    }

    private static NodalPlane? Plane(TextFile file, int line) =>
        (Number(file, line, 0, 10, "the strike"), Number(file, line, 10, 20, "the dip"), Number(file, line, 20, 30, "the rake"))
            is (double strike and > -720 and < 720, double dip and > -720 and < 720, double rake and > -720 and < 720)
            ? new NodalPlane(strike, dip, rake)
            : null;

    private static Pick[] Picks(TextFile file, List<int> lines, DateTime originTime)
    {
        // Only Nordic2 has a network, which its heading line shows.
        bool second = lines.Any(line => TypeOf(file.Lines[line]) == '7' && file.Lines[line].Contains("NTLO", StringComparison.Ordinal));
        (int hourAt, int secondsAt, int secondsEnd) = second ? (26, 30, 37) : (18, 22, 29);
        DateTime date = Date(file, lines[0]);
        var picks = new List<Pick>();
        foreach (int line in lines.Skip(1).Where(line => TypeOf(file.Lines[line]) is ' ' or '4'))
        {
            string text = file.Lines[line];
            if (Number(file, line, secondsAt, secondsEnd, "the pick's seconds") is not { } seconds)
            {
                continue;
            }

            // Hours after midnight are written 24 or 00. A name over four letters long runs into the weight's column.
            DateTime time = Time(file, line, date, hourAt, seconds);
            bool longName = !second && char.IsLetter(text[14]);
            picks.Add(new Pick(
                second ? TextValue.Columns(text, 10, 2) : "",
                TextValue.Columns(text, 1, 5),
                second ? TextValue.Columns(text, 16, 8) : TextValue.Columns(text, 10, longName ? 8 : 4),
                originTime - time > TimeSpan.FromHours(12) ? time.AddDays(1) : time));
        }

        return [.. picks];
    }

    private static DateTime Date(TextFile file, int line) =>
        TextValue.Time(Whole(file, line, 1, 5), Whole(file, line, 6, 8), Whole(file, line, 8, 10))
            ?? throw file.Error(line, "there is no such date.");

    private static DateTime Time(TextFile file, int line, DateTime date, int hourAt, double seconds) =>
        TextValue.Time(date.Year, date.Month, date.Day, Whole(file, line, hourAt, hourAt + 2), Whole(file, line, hourAt + 2, hourAt + 4), seconds)
        ?? throw file.Error(line, "there is no such time of day.");

    private static int Whole(TextFile file, int line, int start, int end) => (int)(Number(file, line, start, end, "the time") ?? 0);

    private static double? Number(TextFile file, int line, int start, int end, string what) =>
        TextValue.Columns(file.Lines[line], start, end - start) is { Length: > 0 } text
            ? file.Number(line, text, Invariant($"{what} (columns {start + 1}-{end})"))
            : null;

    [GeneratedRegex(@"^ \d{4} [ 01]\d[ 0-3]\d[ Ff][ 0-2]\d[ 0-6]\d [ \d.]{4}.[LRD].")]
    private static partial Regex HypocenterLine();
}
