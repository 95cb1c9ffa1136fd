using System.Text.RegularExpressions;
using Faultwave.Formats.Text;
using Faultwave.Records;

namespace Faultwave.Formats.Accelerograms;

/// <summary>The three-component text files of Taiwan's Central Weather Bureau. Each time's label states its zone.</summary>
internal sealed partial class CwbFormat : SeismicFormat
{
    private const int Columns = 4, Width = 10;

    public override string Name => "CWB";

    public override bool Matches(SourceFile file) =>
        file.Head.Contains("#StationCode:", StringComparison.OrdinalIgnoreCase)
            && file.Head.Contains("#DataSequence:", StringComparison.OrdinalIgnoreCase);

    public override void Read(SourceFile file, FileContents contents)
    {
        TextFile text = file.Text;
        int line = Array.FindIndex(text.Lines, row => row.AsSpan().TrimStart() is not ([] or ['#', ..])) is >= 0 and var found
            ? found
            : text.Lines.Length;
        var header = new Header(text, 0, line);
        double rateHz = header["#SampleRate(Hz)"].Positive;
        int rows = text.Lines.Skip(line).Count(row => !string.IsNullOrWhiteSpace(row));
        if (rows < (header["#RecordLength(sec)"].Positive - 1) * rateHz)
        {
            throw text.Error(
                text.Lines.Length - 1, Invariant($"the file ends after {rows / rateHz:G5} s, short of its stated length. Get it again."));
        }

        // A value of -10000 gal fills its field, but files that have passed through an editor are no longer in columns.
        bool inColumns = text.Lines.Skip(line).All(row => row.AsSpan().TrimEnd().Length is 0 or Columns * Width);
        double[] table = AccelerogramText.Numbers(text, ref line, Columns * rows, inColumns ? Width : 0);
        Func<string, HeaderField> order = header.Require(Sequence(), "data sequence, such as Time U(+); N(+); E(+)"),
            start = header.Require(Start(), "start time");
        if (start("zone").Text.Length == 0)
        {
            contents.Warnings.Add($"{file.Path}: its start time states no zone, and is taken as UTC. If it is Taiwan's time, shift it by -28800 s.");
        }

        foreach (int column in Enumerable.Range(1, Columns - 1))
        {
            string component =
                order(Invariant($"c{column}")).Text.ToUpperInvariant() switch { "U(-" => "DOWN", "N(-" => "S", "E(-" => "W", var word => word[..1] };
            Trace trace = AccelerogramText.Trace(
                "TW", header["#StationCode"].Text, "", component, Time(start), 1 / rateHz,
                [.. Enumerable.Range(0, rows).Select(row => table[(row * Columns) + column])], header.Require(Unit(), "unit")("unit").Unit) with
            {
                Place = header.Optional("#StationLatitude(N)").With(header.Optional("#StationLongitude(E)")),
            };
            contents.Traces.Add(header.Find(Origin()) is not { } origin ? trace : trace.From(
                Time(origin), header.Optional("#EpicenterLatitude(N)").With(header.Optional("#EpicenterLongitude(E)")),
                header.Optional("#Depth(km)").OptionalNumber, header.Optional("#Magnitude(Ml)").OptionalNumber));
        }
    }

    private static DateTime Time(Func<string, HeaderField> groups) =>
        (groups("time") with { Text = $"{groups("date").Text} {groups("time").Text}" }).Time(groups("zone").OptionalNumber ?? 0);

    [GeneratedRegex(@"#StartTime\s*(?:\(GMT(?<zone>[-+][0-9]{1,2})\))?:\s*(?<date>[0-9/]+)[- ](?<time>\S+)", AccelerogramText.AnyCase)]
    private static partial Regex Start();

    [GeneratedRegex(@"#Origin Time\s*\(GMT(?<zone>[-+][0-9]{1,2})\):\s*(?<date>[0-9/]+)[- ](?<time>\S+)", AccelerogramText.AnyCase)]
    private static partial Regex Origin();

    [GeneratedRegex(@"#DataSequence:\s*Time\s+(?<c1>[UNE]\([-+])\);\s*(?<c2>[UNE]\([-+])\);\s*(?<c3>[UNE]\([-+])\)", AccelerogramText.AnyCase)]
    private static partial Regex Sequence();

    [GeneratedRegex(@"#AmplitudeUnit:\s*(?<unit>[^\s.]+)", AccelerogramText.AnyCase)]
    private static partial Regex Unit();
}
