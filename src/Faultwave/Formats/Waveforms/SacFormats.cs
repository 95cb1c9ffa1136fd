using System.Text;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Waveforms;

/// <summary>Binary SAC, versions 6 and 7, in either byte order.</summary>
internal sealed class SacFormat : SeismicFormat
{
    private const int WholesAt = 4 * SacHeader.RealCount, TextsAt = WholesAt + (4 * SacHeader.WholeCount);

    public override string Name => "SAC";

    public override int Rank => 0;

    public override bool Matches(SourceFile file) => IsHeader(new ByteView(file.Start, false)) || IsHeader(new ByteView(file.Start, true));

    public override void Read(SourceFile file, FileContents contents)
    {
        var view = new ByteView(file.Bytes, bigEndian: !IsHeader(new ByteView(file.Start, false)));
        var header = new SacHeader();
        for (int i = 0; i < SacHeader.WholeCount; i++)
        {
            header.Wholes[i] = view.Int32(WholesAt + (4 * i));
        }

        long end = SacHeader.Bytes + (4L * header[SacWhole.Points]);
        long footerBytes = header[SacWhole.Version] == 7 ? 8 * SacHeader.FooterPositions.Length : 0;
        if (view.Bytes.Length < end + footerBytes)
        {
            throw file.Error(view.Bytes.Length, Invariant(
                $"the file is cut short: its header promises {header[SacWhole.Points]} samples, in {end + footerBytes} bytes. Get it again."));
        }

        for (int i = 0; i < SacHeader.RealCount; i++)
        {
            header.Reals[i] = view.Single(4 * i);
        }

        for (int i = 0; i < footerBytes / 8; i++)
        {
            header.Reals[SacHeader.FooterPositions[i]] = view.Double((int)end + (8 * i));
        }

        view.Bytes.Slice(TextsAt, SacHeader.TextBytes).CopyTo(header.Texts);
        double[] samples =
            SampleCodec.Decode(SampleEncoding.Float32, new ByteView(view.Bytes[SacHeader.Bytes..], view.BigEndian), header[SacWhole.Points], out _)!;
        contents.Traces.Add(header.ToTrace(samples, file.Path, contents.Warnings.Add));
        if (view.Bytes.Length > end + footerBytes)
        {
            contents.Warnings.Add(
                Invariant($"{file.Path}: {view.Bytes.Length - end - footerBytes} bytes follow the samples that NPTS counts, and are ignored."));
        }
    }

    private static bool IsHeader(ByteView view) => view.Bytes.Length >= TextsAt
        && Whole(view, SacWhole.Version) is 6 or 7 && Whole(view, SacWhole.Points) >= 0
        && Whole(view, SacWhole.FileType) is (>= 1 and <= 4) or 51 or SacHeader.Undefined
        && Whole(view, SacWhole.Even) is 0 or 1 or SacHeader.Undefined
        && !MiniSeed2Record.Matches(view.Bytes);

    private static int Whole(ByteView view, SacWhole name) => view.Int32(WholesAt + (4 * (int)name));
}

/// <summary>Alphanumeric SAC: 14 lines of reals, 8 of whole numbers, 8 of text, the samples, and in version 7 the footer.</summary>
internal sealed class SacTextFormat : SeismicFormat
{
    private const int RealLines = 14, WholeLines = 8, HeaderLines = 30, PerLine = 5, RealWidth = 15, TextWidth = 24;

    public override string Name => "SAC text";

    public override bool Matches(SourceFile file) => file.Head.Split('\n', HeaderLines) is { Length: HeaderLines } lines
        && TextValue.Words(lines[RealLines + 1]) is [_, "6" or "7", _, _, _] && file.Head.Contains("-12345", StringComparison.Ordinal)
        && lines.Take(RealLines + WholeLines).All(line => Fields(line).Length == PerLine);

    public override void Read(SourceFile file, FileContents contents)
    {
        TextFile text = file.Text;
        IEnumerable<double> Numbers(int first, int count) => Enumerable.Range(first, Math.Max(Math.Min(count, text.Lines.Length - first), 0))
            .SelectMany(line => Fields(text.Lines[line]).Select(field => text.Number(line, field, "each value")));
        var header = new SacHeader();
        Numbers(0, RealLines).Take(SacHeader.RealCount).ToArray().CopyTo(header.Reals, 0);
        Numbers(RealLines, WholeLines).Take(SacHeader.WholeCount).Select(value => (int)value).ToArray().CopyTo(header.Wholes, 0);
        Encoding.ASCII.GetBytes(
            string.Concat(text.Lines.Take(HeaderLines).Skip(RealLines + WholeLines).Select(line => line.PadRight(TextWidth)[..TextWidth])),
            header.Texts);

        double[] values = [.. Numbers(HeaderLines, int.MaxValue)];
        int points = header[SacWhole.Points], footer = header[SacWhole.Version] == 7 ? SacHeader.FooterPositions.Length : 0;
        if (points < 0 || values.Length - footer < points)
        {
            throw text.Error(text.Lines.Length - 1, Invariant($"the file is cut short: its header promises {points} samples. Get it again."));
        }

        for (int i = 0; i < footer; i++)
        {
            header.Reals[SacHeader.FooterPositions[i]] = values[points + i];
        }

        contents.Traces.Add(header.ToTrace(values[..points], file.Path, contents.Warnings.Add));
    }

    /// <summary>Wide numbers may fill their columns and touch.</summary>
    private static string[] Fields(string line) => TextValue.Words(line) is var words && line.Length == PerLine * RealWidth && words.Length < PerLine
        ? [.. line.Chunk(RealWidth).Select(field => new string(field)).Where(field => !string.IsNullOrWhiteSpace(field))]
        : words;
}
