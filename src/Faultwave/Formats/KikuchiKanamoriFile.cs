using System.Text.RegularExpressions;
using Faultwave.Earth;
using Faultwave.Formats.Text;
using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.Formats;

/// <summary>One picked and rotated window of ground displacement, with its ray.</summary>
/// <param name="Station">The station code.</param>
/// <param name="Wave">P, SV or SH.</param>
/// <param name="IsVertical">Whether it is the up component; otherwise radial for SV and transverse for SH.</param>
/// <param name="Path">From the epicentre to the station.</param>
/// <param name="SlownessSKm">The ray parameter.</param>
/// <param name="SpreadingPerM">What replaces 1/r between the half spaces.</param>
/// <param name="StartS">The time of the first sample after the picked arrival; negative.</param>
/// <param name="DtS">The sampling interval.</param>
/// <param name="DisplacementM">The samples.</param>
internal sealed record PreparedWindow(
    string Station, string Wave, bool IsVertical, GreatCircle Path, double SlownessSKm, double SpreadingPerM, double StartS, double DtS,
    double[] DisplacementM)
{
    public string Id => $"{Station}.{Wave}";
}

/// <summary>What a prepared waveform file holds. The hypocentre is null where its title line gives none.</summary>
internal sealed record PreparedWindows(
    string Title, GeoPoint? Epicenter, double? DepthKm, IReadOnlyList<PreparedWindow> Windows, IReadOnlyList<Rejection> LeftOut);

/// <summary>The prepared waveform file (fort.1) of Kikuchi and Kanamori (2003): a title, then a header and samples for each window.</summary>
internal static partial class KikuchiKanamoriFile
{
    private const double MetresPerMicrometre = 1e-6, SpreadingUnitPerM = 1e-8;
    private static readonly string[] Waves = ["P", "SV", "SH", "PP"];

    /// <summary>Whether a file starts as this format does.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> head) => Opening().IsMatch(TextFile.Head(head, 2048));

    public static PreparedWindows Read(string path) => Read(TextFile.Read(path));

    public static PreparedWindows Read(TextFile file)
    {
        var cursor = new Cursor(file);
        string title = cursor.Line("the title");
        (List<PreparedWindow> windows, List<Rejection> leftOut) = ([], []);
        while (!cursor.AtEnd)
        {
            (PreparedWindow window, string? fault) = ReadWindow(cursor);
            fault ??= windows.Any(other => other.Id == window.Id && other.IsVertical == window.IsVertical)
                ? "the file gives this window twice"
                : null;
            if (fault is null)
            {
                windows.Add(window);
            }
            else
            {
                leftOut.Add(new Rejection(window.Id, fault));
            }
        }

        if (windows.Count + leftOut.Count == 0)
        {
            throw file.Error(0, "no window follows the title. Prepare the file again.");
        }

        Match place = Hypocenter().Match(title);
        double[] numbers =
            [.. place.Groups.Values.Skip(1).Where(group => group.Success).Select(group => file.Number(0, group.Value, "the hypocentre"))];
        return numbers is [>= -90 and <= 90, _, _]
            ? new PreparedWindows(title[..place.Index].Trim(), new GeoPoint(numbers[0], numbers[1]), numbers[2], windows, leftOut)
            : new PreparedWindows(title.Trim(), null, null, windows, leftOut);
    }

    private static (PreparedWindow Window, string? Fault) ReadWindow(Cursor cursor)
    {
        string station = TextValue.Words(cursor.Line("a station"))[0];
        double[] ray = cursor.Numbers(6, $"{station}'s azimuth, back azimuth, distance, ray parameter, spreading and samples before the arrival");
        cursor.Require(ray is [_, _, > 0 and <= 180, > 0 and < 0.3, > 0, _],
            "the distance must be 0 to 180°, the ray parameter 0 to 0.3 s/km and the spreading above 0.");
        double[] kind = cursor.Numbers(3, $"{station}'s instrument, wave and component");
        cursor.Require(kind is [_, 1 or 2 or 3 or 4, _], "the wave must be 1 (P), 2 (SV), 3 (SH) or 4 (PP).");
        (double gain, int derivatives, bool throughInstrument) = ReadInstrument(cursor, hasPolesAndZeros: kind[0] == 1);
        double[] size = cursor.Numbers(3, $"{station}'s peak, number of samples and interval");
        cursor.Require(size is [_, >= 2 and < 1e7, > 0] && double.IsInteger(size[1]),
            "the number of samples must be whole and the interval above 0.");
        double[] samples =
            Array.ConvertAll(cursor.Numbers((int)size[1], $"{station}'s samples"), value => value * size[0] * MetresPerMicrometre / gain);

        string wave = Waves[(int)kind[1] - 1];
        var path = new GreatCircle(ray[2], Angle.Wrap360(ray[0]), Angle.Wrap360(ray[1]));
        var window = new PreparedWindow(
            station, wave, wave != "SH" && kind[2] == 1, path, ray[3], ray[4] * SpreadingUnitPerM, -ray[5] * size[2], size[2],
            derivatives == 1 ? Calculus.Integrate(samples, size[2]) : samples);
        return (window, true switch
        {
            _ when throughInstrument || derivatives is not (0 or 1) => "it is not ground displacement or velocity; remove the instrument first",
            _ when wave == "PP" => "a window of PP alone is not modelled",
            _ when wave == "P" && !window.IsVertical => "P is modelled on the vertical component only",
            _ when ray[5] >= samples.Length => "its arrival lies after its last sample, which is how this format switches a window off",
            _ => null,
        });
    }

    private static (double Gain, int Derivatives, bool ThroughInstrument) ReadInstrument(Cursor cursor, bool hasPolesAndZeros)
    {
        if (!hasPolesAndZeros)
        {
            cursor.Numbers(6, "the seismograph's constants");
            return (1, 0, true);
        }

        double[] counts = cursor.Numbers(3, "the numbers of poles, zeros and derivatives");
        cursor.Require(counts is [>= 0 and <= 100, >= 0 and <= 100, _], "there must be 0 to 100 poles and zeros.");
        double[] gains = cursor.Numbers(2, "the two gains");
        cursor.Require(gains[0] * gains[1] != 0, "a gain is 0. Ground motion in micrometres has 1.0 1.0.");
        for (int root = 0; root < counts[0] + counts[1]; root++)
        {
            cursor.Numbers(2, "a pole or zero");
        }

        return (gains[0] * gains[1], (int)counts[2], counts[0] + counts[1] > 0);
    }

    [GeneratedRegex(@"\A\s*\S.*\n\s*\S.*\n\s*(?:[-+.\deE]+[ \t,]+){5}-?\d+\s*\n\s*\d[ \t,]+[1-4][ \t,]+\d\s*\n")]
    private static partial Regex Opening();

    // Latitude, longitude and depth are written with two decimals and may touch; the time of day follows.
    [GeneratedRegex(@"(?<![\d/:])(-?\d+\.\d\d)\s*(-?\d+\.\d\d)\s*(\d+\.\d\d)\s+\d+\s+\d+\s+\d+\.\d")]
    private static partial Regex Hypocenter();

    /// <summary>Reads as Fortran's list-directed input does: a list starts on a new line and runs on until it is full.</summary>
    private sealed class Cursor(TextFile file)
    {
        private int line = -1;

        public bool AtEnd => file.Lines.Skip(line + 1).All(string.IsNullOrWhiteSpace);

        public string Line(string what)
        {
            while (++line < file.Lines.Length)
            {
                if (!string.IsNullOrWhiteSpace(file.Lines[line]))
                {
                    return file.Lines[line];
                }
            }

            throw file.Error(file.Lines.Length - 1, $"the file ends where {what} should be. It is cut short: copy or prepare it again.");
        }

        public double[] Numbers(int count, string what)
        {
            var numbers = new List<double>();
            while (numbers.Count < count)
            {
                numbers.AddRange(TextValue.Words(Line(what).Replace(',', ' ')).Take(count - numbers.Count)
                    .Select(word => file.Number(line, word, what)).ToList());
            }

            return [.. numbers];
        }

        public void Require(bool holds, string problem)
        {
            if (!holds)
            {
                throw file.Error(line, problem);
            }
        }
    }
}
