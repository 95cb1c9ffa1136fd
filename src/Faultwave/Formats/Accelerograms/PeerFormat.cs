using System.Text.RegularExpressions;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Accelerograms;

/// <summary>PEER's AT2, VT2 and DT2 files, old and new. They hold no time of day, so a record starts at midnight of its date.</summary>
internal sealed partial class PeerFormat : SeismicFormat
{
    private const int HeaderLines = 4;

    public override string Name => "PEER";

    public override bool Matches(SourceFile file) =>
        file.Head.TrimStart().Split('\n', HeaderLines + 1) is [_, _, var units, var sampling, ..]
        && units.Contains("UNITS OF", StringComparison.OrdinalIgnoreCase) && sampling.Contains("NPTS", StringComparison.OrdinalIgnoreCase);

    public override void Read(SourceFile file, FileContents contents)
    {
        TextFile text = file.Text;
        int first = Array.FindIndex(text.Lines, line => !string.IsNullOrWhiteSpace(line));
        var header = new Header(text, first, first + HeaderLines);
        Func<string, HeaderField> sampling = header.Require(Sampling(), "NPTS and DT");
        double[] samples = AccelerogramText.LastNumbers(text, first + HeaderLines, sampling("count").Count);

        // Earthquake, date, station, component. The record's number tells two earthquakes at one station apart.
        string title = text.Lines[first + 1];
        string[] parts = Remark().Replace(title, "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string station = RecordNumber().Match(Path.GetFileName(file.Path)) is { Success: true } number ? number.Value
            : parts.Length > 2 ? parts[^2] : Path.GetFileNameWithoutExtension(file.Path);
        DateTime start = TextValue.TryTime(Date().Match(title).Value, out DateTime date, dayFirst: false) ? date : DateTime.UnixEpoch;
        contents.Traces.Add(AccelerogramText.Trace(
            "", station, "", parts.LastOrDefault() ?? "", DateTime.SpecifyKind(start, DateTimeKind.Utc), sampling("interval").Positive, samples,
            header.Require(Units(), "unit")("unit").Unit));
    }

    [GeneratedRegex(
        @"NPTS\s*=\s*(?<count>[^\s,]+)[\s,]+DT\s*=\s*(?<interval>[-+.0-9E]+)|^\s*(?<count>\S+)\s+(?<interval>\S+)\s+NPTS", AccelerogramText.AnyCase)]
    private static partial Regex Sampling();

    [GeneratedRegex(@"UNITS OF\s+(?<unit>[^\s.,]+)", AccelerogramText.AnyCase)]
    private static partial Regex Units();

    [GeneratedRegex(@"\([^()]*\)\s*$")]
    private static partial Regex Remark();

    [GeneratedRegex("^RSN[0-9]+", AccelerogramText.AnyCase)]
    private static partial Regex RecordNumber();

    [GeneratedRegex("[0-9]{1,2}/[0-9]{1,2}/[0-9]{4}")]
    private static partial Regex Date();
}
