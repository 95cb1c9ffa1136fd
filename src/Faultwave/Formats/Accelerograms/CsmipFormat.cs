using System.Text.RegularExpressions;
using Faultwave.Formats.Text;
using Faultwave.Records;
using Faultwave.Signal;

namespace Faultwave.Formats.Accelerograms;

/// <summary>The corrected (V2) files of the California Strong Motion Instrumentation Program: any number of channels, each with its header.</summary>
internal sealed partial class CsmipFormat : SeismicFormat
{
    private const string Opening = "Corrected accelerogram";
    private const int TextLines = 25, UsualWidth = 10;

    public override string Name => "CSMIP V2";

    public override bool Matches(SourceFile file) => Opens(file.Head);

    public override void Read(SourceFile file, FileContents contents) => Read(file.Text, Motion.Acceleration, contents);

    /// <summary>One of the three series of every channel. Only the acceleration is the record; the others are the agency's integrals.</summary>
    internal static void Read(TextFile text, Motion motion, FileContents contents)
    {
        int[] starts = [.. Enumerable.Range(0, text.Lines.Length).Where(line => Opens(text.Lines[line])), text.Lines.Length];
        foreach ((int first, int end) in starts.Zip(starts[1..]))
        {
            var header = new Header(text, first, first + TextLines);
            Func<string, HeaderField> block = new Header(text, first, end).Require(Block(motion), "line that counts its points");
            Func<string, HeaderField> station = header.Require(Station(), "station number"), channel = header.Require(Channel(), "channel");
            int line = block("count").Line + 1;
            double[] samples = AccelerogramText.Numbers(
                text, ref line, block("count").Count, block("width").Text.Length > 0 ? block("width").Count : UsualWidth);
            DateTime? start = Start(header.Find(StartTime()));
            if (start is null)
            {
                contents.Warnings.Add($"{text.Path}: no start time in UTC is given, so the record is taken to start on 1970-01-01.");
            }

            // The channels of an instrumented structure repeat directions, so their numbers keep them apart.
            string location = header.Find(ChannelCount())?.Invoke("count").Number > 3 ? channel("number").Text.PadLeft(2, '0') : "";
            Trace trace = AccelerogramText.Trace(
                "CE", station("code").Text, location, channel("direction").Text, start ?? DateTime.UnixEpoch, block("interval").Positive, samples,
                block("unit").Unit);
            contents.Traces.Add(trace with { Place = station("ns").Text.Length > 0 ? AccelerogramText.Hemispheres(station) : null });
        }
    }

    private static bool Opens(string text) => text.AsSpan().TrimStart().StartsWith(Opening, StringComparison.OrdinalIgnoreCase);

    /// <summary>The programme began in 1972, which settles a two-digit year.</summary>
    private static DateTime? Start(Func<string, HeaderField>? groups)
    {
        string year = groups?.Invoke("year").Text ?? "";
        string century = year.Length != 2 ? "" : string.CompareOrdinal(year, "70") >= 0 ? "19" : "20";
        return groups is null
            ? null
            : (groups("time") with { Text = $"{century}{year}-{groups("month").Text}-{groups("day").Text} {groups("time").Text.Replace(' ', '0')}" })
                .Time();
    }

    private static Regex Block(Motion motion) => new(
        $@"^\s*(?<count>[0-9]+) points of {motion.ToString()[..5]} data equally spaced at\s+(?<interval>[0-9.]+) sec"
        + @"\W+(?:in|units:)\s+(?<unit>[^\s.)]+)"
        + @"(?:.*\([0-9]+[fe](?<width>[0-9]+)\.)?",
        AccelerogramText.AnyCase);

    [GeneratedRegex(
        @"Station No\.\s*(?<code>\w+)(?:\s+(?<latitude>[0-9.]+)\s*(?<ns>[NS]),?\s*(?<longitude>[0-9.]+)\s*(?<ew>[EW]))?", AccelerogramText.AnyCase)]
    private static partial Regex Station();

    [GeneratedRegex(@"^\s*Chan\s+(?<number>[0-9]+):\s*(?<direction>\w+)", AccelerogramText.AnyCase)]
    private static partial Regex Channel();

    [GeneratedRegex(@"Chns of\s+(?<count>[0-9]+)", AccelerogramText.AnyCase)]
    private static partial Regex ChannelCount();

    [GeneratedRegex(
        @"(?:Start|Trigger) time:\s*(?<month>[0-9]+)/\s*(?<day>[0-9]+)/(?<year>[0-9]+),\s*(?<time>[0-9]+:[ 0-9]{2}:[ 0-9]{2}[.0-9]*)\s*(?:UTC|GMT)",
        AccelerogramText.AnyCase)]
    private static partial Regex StartTime();
}
