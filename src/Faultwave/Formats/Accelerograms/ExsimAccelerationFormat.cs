using System.Text.RegularExpressions;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Accelerograms;

/// <summary>A horizontal trace simulated by EXSIM. Its file's name is its station, and it starts at 1970-01-01.</summary>
internal sealed partial class ExsimAccelerationFormat : SeismicFormat
{
    private const int HeaderLines = 40;

    public override string Name => "EXSIM acceleration";

    public override bool Matches(SourceFile file) =>
        file.Head.Contains("Acceleration Time Series", StringComparison.OrdinalIgnoreCase)
            && file.Head.Contains("time(s)", StringComparison.OrdinalIgnoreCase);

    public override void Read(SourceFile file, FileContents contents)
    {
        TextFile text = file.Text;
        var header = new Header(text, 0, HeaderLines);
        HeaderField unit = header.Require(Headings(), "column headings")("unit"), stated = header.Require(Samples(), "number of samples")("count");
        int count = stated.Count >= 2 ? stated.Count : throw stated.Error("of samples must be at least 2");
        double[] table = AccelerogramText.LastNumbers(text, unit.Line + 1, 2 * count);

        // The header rounds dt to three decimals, so 0.0025 s is only in the column of times.
        double intervalS = Numerics.RoundNumber.ToDigits((table[^2] - table[0]) / (count - 1), 4);
        if (!(intervalS > 0) || Math.Abs(intervalS - header.Require(Interval(), "dt")("interval").Positive) > 0.00051)
        {
            throw text.Error(
                unit.Line + 1, "the times that start here do not advance by the header's dt. The file is damaged; run the simulation again.");
        }

        contents.Traces.Add(AccelerogramText.Trace(
            "", Path.GetFileNameWithoutExtension(file.Path), "", "H1", DateTime.UnixEpoch, intervalS, [.. table.Where((_, i) => i % 2 == 1)],
            unit.Unit));
    }

    [GeneratedRegex(@"^\s*time\(s\)\s+acc\w*\((?<unit>\S+)\)\s*$", AccelerogramText.AnyCase)]
    private static partial Regex Headings();

    [GeneratedRegex(@"^\s*(?<count>[0-9]+)\s+samples", AccelerogramText.AnyCase)]
    private static partial Regex Samples();

    [GeneratedRegex(@"^\s*dt:\s*(?<interval>\S+)", AccelerogramText.AnyCase)]
    private static partial Regex Interval();
}
