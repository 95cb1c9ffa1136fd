using System.Text.RegularExpressions;
using Faultwave.Formats.Text;
using Faultwave.Sources;

namespace Faultwave.Formats.Events;

/// <summary>Global CMT's five lines of fixed columns per event. Moments are in dyne cm.</summary>
internal static partial class NdkFormat
{
    private const int LinesPerEvent = 5;

    public static bool Matches(string head) => Opening().IsMatch(head);

    public static IEnumerable<Earthquake> Read(EventReading reading) => reading.FilledLines().Chunk(LinesPerEvent).Select(lines =>
        lines.Length == LinesPerEvent && reading.File.Lines[lines[2]].StartsWith("CENTROID:", StringComparison.OrdinalIgnoreCase)
            ? Event(reading, lines)
            : throw reading.File.Error(lines[0], "an NDK event has five lines, the third starting CENTROID:. This one is cut short or out of step."));

    private static Earthquake Event(EventReading reading, int[] lines)
    {
        TextFile file = reading.File;
        string Text(int row, int start, int length) => TextValue.Columns(file.Lines[lines[row]], start, length);
        double Number(int row, int start, int length, string what) => file.Number(lines[row], Text(row, start, length), what);

        if (!TextValue.TryUtc(Text(0, 5, 21), out DateTime time))
        {
            throw file.Error(lines[0], $"columns 6-26 must hold the date and time, not {TextValue.Quoted(Text(0, 5, 21))}.");
        }

        var hypocenter = new Origin(
            time, reading.Place(lines[0], Number(0, 26, 7, "the latitude"), Number(0, 33, 8, "the longitude")), Number(0, 41, 6, "the depth"));
        var centroid = new Origin(
            reading.Shifted(lines[2], time, Number(2, 9, 9, "the centroid time")),
            reading.Place(lines[2], Number(2, 22, 7, "the centroid latitude"), Number(2, 34, 8, "the centroid longitude")),
            Number(2, 47, 6, "the centroid depth"));
        double unitNm = Math.Pow(10, Number(3, 0, 2, "the exponent") - 7), momentNm = unitNm * Number(4, 48, 8, "the scalar moment");
        MomentTensor tensor = reading.Tensor(
            lines[3], unitNm, [.. Enumerable.Range(0, 6).Select(i => Number(3, 2 + (13 * i), 7, "a tensor component"))]);
        return new Earthquake(Text(1, 0, 16), centroid)
        {
            Hypocenter = hypocenter,
            Magnitude = momentNm > 0 && double.IsFinite(momentNm) ? Math.Round(Magnitude.Mw(momentNm), 2) : null,
            MagnitudeType = "Mw",
            Description = Text(0, 56, 24),
            Tensor = tensor,
            Plane = new NodalPlane(Number(4, 56, 4, "the strike"), Number(4, 60, 3, "the dip"), Number(4, 63, 5, "the rake")),
            HalfDurationS = Number(1, 75, 5, "the half duration"),
        };
    }

    [GeneratedRegex(@"^.{4} \d{4}/\d\d/\d\d .*\n+.*\n+CENTROID:", RegexOptions.Multiline)]
    private static partial Regex Opening();
}
