using System.Text.RegularExpressions;
using Faultwave.Formats.Text;
using Faultwave.Records;

namespace Faultwave.Formats.Accelerograms;

/// <summary>The COSMOS strong-motion format, version 1.20: for each channel, text, integer and real headers, comments and samples.</summary>
internal sealed partial class CosmosFormat : SeismicFormat
{
    private const double UsualUnknown = -999;

    public override string Name => "COSMOS";

    public override bool Matches(SourceFile file) => Opening().IsMatch(file.Head.TrimStart().Split('\n', 2)[0]);

    public override void Read(SourceFile file, FileContents contents)
    {
        TextFile text = file.Text;
        for (int line = 0; line < text.Lines.Length;)
        {
            if (Opening().IsMatch(text.Lines[line]))
            {
                contents.Traces.Add(Channel(text, ref line));
            }
            else
            {
                line++;
            }
        }
    }

    private static Trace Channel(TextFile text, ref int line)
    {
        int first = line;
        line += new Header(text, line, line + 1).Require(Opening(), "format version")("lines").Count;
        var prose = new Header(text, first, line);
        double[] integers = Block(text, ref line, "count of integer values").Values, reals = Block(text, ref line, "count of real values").Values;
        int comments = line;
        line += 1 + new Header(text, line, line + 1).Require(Comments(), "count of comments")("count").Count;
        (double[] samples, HeaderField unit) = Block(text, ref line, "count of samples");

        // The specification numbers the header values from 1.
        double unknown = prose.Find(Unknown())?.Invoke("value").Number ?? UsualUnknown;
        double? Value(double[] values, int number) => number <= values.Length && values[number - 1] != unknown ? values[number - 1] : null;
        HeaderField Field(int number, string name) => new(text, first, name, Invariant($"{Value(reals, number)}"));
        if (Value(integers, 1) > 2)
        {
            throw text.Error(first, "this holds spectra, not a record. Give the V2 file of acceleration.");
        }

        Func<string, HeaderField>? seed = new Header(text, comments, line).Find(SeedCodes()), station = prose.Find(Station());
        Trace trace = AccelerogramText.Trace(
            (seed ?? station)?.Invoke("network").Text ?? "", (seed ?? station)?.Invoke("station").Text ?? Invariant($"{Value(integers, 8)}"),
            seed?.Invoke("location").Text.Trim('-') ?? (Value(integers, 23) > 3 ? Invariant($"{Value(integers, 50):00}") : ""),
            Direction(Value(integers, 54)) ?? seed?.Invoke("channel").Text ?? Invariant($"C{Value(integers, 50)}"),
            Start(number => Value(integers, number), Value(reals, 30)) ?? throw text.Error(first, "the header that starts here has no start time."),
            Value(reals, 62) / 1e3 ?? Field(34, "the sampling interval").Positive, samples,
            unit.Text.StartsWith("count", StringComparison.OrdinalIgnoreCase) ? null : unit.Unit);
        trace = trace with
        {
            Id = new ChannelId(trace.Id.Network, trace.Id.Station, trace.Id.Location, seed?.Invoke("channel").Text ?? trace.Id.Channel),
            Place = Field(1, "the station's latitude").With(Field(2, "the station's longitude")),
            ElevationM = Value(reals, 3),
        };
        return prose.Find(Origin()) is { } origin && TextValue.TryUtc(origin("time").Text, out DateTime time)
            ? trace.From(time, Field(10, "the epicentre's latitude").With(Field(11, "the epicentre's longitude")), Value(reals, 12), Value(reals, 13)
                ?? Value(reals, 15))
            : trace;
    }

    /// <summary>A line that counts and formats the numbers after it, and those numbers.</summary>
    private static (double[] Values, HeaderField Unit) Block(TextFile text, ref int line, string what)
    {
        Func<string, HeaderField> groups = new Header(text, line, ++line).Require(Counted(), what);
        return (AccelerogramText.Numbers(text, ref line, groups("count").Count, groups("width").Count), groups("unit"));
    }

    /// <summary>North is 360. Files write 0 for a direction that they do not know, verticals included.</summary>
    private static string? Direction(double? code) => code switch { >= 1 and <= 360 => Invariant($"{code}"), 400 => "UP", 401 => "DOWN", _ => null };

    private static DateTime? Start(Func<int, double?> integer, double? seconds) =>
        (integer(40), integer(42), integer(43), integer(44), integer(45)) is ({ } year, { } month, { } day, { } hour, { } minute)
            ? TextValue.Time((int)year, (int)month, (int)day, (int)hour, (int)minute, seconds ?? 0)
            : null;

    [GeneratedRegex(@"\(Format v[0-9.]+ with\s+(?<lines>[0-9]+) text lines\)", AccelerogramText.AnyCase)]
    private static partial Regex Opening();

    [GeneratedRegex(
        @"^\s*(?<count>[0-9]+)\s(?:.*units\s*=\s*(?<unit>[^(,]+))?.*Format\s*=\s*\([0-9]*[IFEG](?<width>[0-9]+)", AccelerogramText.AnyCase)]
    private static partial Regex Counted();

    [GeneratedRegex(@"^\s*(?<count>[0-9]+)\s+Comment", AccelerogramText.AnyCase)]
    private static partial Regex Comments();

    [GeneratedRegex(@"unknown/unspecified:\s*(?<value>[-0-9]+)", AccelerogramText.AnyCase)]
    private static partial Regex Unknown();

    [GeneratedRegex(@"<SCNL>(?<station>[^.\s]+)\.(?<channel>\w{3})\.(?<network>\w*)\.(?<location>[-\w]*)", AccelerogramText.AnyCase)]
    private static partial Regex SeedCodes();

    [GeneratedRegex(@"Code:\s*(?<network>\w+)\s*-(?<station>\w+)", AccelerogramText.AnyCase)]
    private static partial Regex Station();

    [GeneratedRegex(@"^Origin:\s*(?<time>[0-9/]+,?\s+[0-9:.]+)\s*(?:UTC|GMT)", AccelerogramText.AnyCase)]
    private static partial Regex Origin();
}
