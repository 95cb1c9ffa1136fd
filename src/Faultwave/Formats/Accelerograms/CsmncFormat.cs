using System.Text.RegularExpressions;
using Faultwave.Formats.Text;
using Faultwave.Records;

namespace Faultwave.Formats.Accelerograms;

/// <summary>The text files of the China Strong Motion Network Centre. They state the origin in Beijing time, and no time for the record.</summary>
internal sealed partial class CsmncFormat : SeismicFormat
{
    private const int HeaderLines = 24;
    private const double ZoneHours = 8;

    public override string Name => "CSMNC";

    public override bool Matches(SourceFile file) =>
        file.Head.Contains("NO. OF POINTS:", StringComparison.OrdinalIgnoreCase) && file.Head.Contains("\nCOMP.", StringComparison.OrdinalIgnoreCase);

    public override void Read(SourceFile file, FileContents contents)
    {
        TextFile text = file.Text;
        var header = new Header(text, 0, HeaderLines);
        Func<string, HeaderField> sampling = header.Require(Sampling(), "number of points and interval"),
            station = header.Require(Station(), "station");
        Func<string, HeaderField>? when = header.Find(Time()), where = header.Find(Epicenter());
        int line = Array.FindIndex(text.Lines, sampling("count").Line, row => TextValue.Words(row) is { Length: > 0 } words
            && !words[0].Any(c => c is not ('E' or 'e') && char.IsLetter(c)));
        DateTime? origin = when?.Invoke("time").Time(when("zone").Text.Equals("BTM", StringComparison.OrdinalIgnoreCase) ? ZoneHours : 0);
        Trace trace = AccelerogramText.Trace(
            "", station("code").Text, "", header["COMP."].Text,
            origin?.Plus(-header.Find(PreEvent())?.Invoke("seconds").Number ?? 0) ?? DateTime.UnixEpoch,
            sampling("interval").Positive, AccelerogramText.LastNumbers(text, line < 0 ? text.Lines.Length : line, sampling("count").Count),
            header.Require(Unit(), "unit")("unit").Unit) with
        {
            Place = station("ns").Text.Length > 0 ? AccelerogramText.Hemispheres(station) : null,
        };
        contents.Warnings.Add(
            "CSMNC files do not give the time of their first sample. It is taken as the origin time less the pre-event time, which is "
            + "early by the P wave's travel time; mend it with records.shift_s where absolute time matters.");
        contents.Traces.Add(origin is null ? trace : trace.From(
            origin.Value, AccelerogramText.Hemispheres(where), where?.Invoke("depth").OptionalNumber,
            header.Find(Magnitude())?.Invoke("magnitude").Number));
    }

    [GeneratedRegex(@"NO\. OF POINTS:\s*(?<count>\S+)\s+EQUALLY SPACED INTERVALS OF:\s*(?<interval>\S+)", AccelerogramText.AnyCase)]
    private static partial Regex Sampling();

    [GeneratedRegex(@"^STATION:\s*(?<code>\S+)(?:\s+(?<latitude>[0-9.]+)(?<ns>[NS])\s+(?<longitude>[0-9.]+)(?<ew>[EW]))?", AccelerogramText.AnyCase)]
    private static partial Regex Station();

    [GeneratedRegex(@"^EPICENTER\s+(?<latitude>[0-9.]+)(?<ns>[NS])\s+(?<longitude>[0-9.]+)(?<ew>[EW])(?:\s+DEPTH\s+(?<depth>[0-9.]+))?",
        AccelerogramText.AnyCase)]
    private static partial Regex Epicenter();

    [GeneratedRegex(@"(?<time>[0-9]{4}-[0-9]+-[0-9]+\s+[0-9]+:[0-9]+:[0-9.]+)\s*(?<zone>BTM|UTC|GMT)", AccelerogramText.AnyCase)]
    private static partial Regex Time();

    [GeneratedRegex(@"^MAGNITUDE\s+(?<magnitude>[0-9.]+)", AccelerogramText.AnyCase)]
    private static partial Regex Magnitude();

    [GeneratedRegex(@"^PRE-EVENT TIME:\s*(?<seconds>[0-9.]+)", AccelerogramText.AnyCase)]
    private static partial Regex PreEvent();

    [GeneratedRegex(@"UNIT:\s*(?<unit>\S+)", AccelerogramText.AnyCase)]
    private static partial Regex Unit();
}
