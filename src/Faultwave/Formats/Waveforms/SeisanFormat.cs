using System.Text;
using Faultwave.Formats.Text;
using Faultwave.Records;

namespace Faultwave.Formats.Waveforms;

/// <summary>SEISAN's waveform file (SEISAN manual, appendix B): Fortran records of any machine. Responses in its headers are not read.</summary>
internal sealed class SeisanFormat : SeismicFormat
{
    private const int LineBytes = 80, ChannelHeaderBytes = 1040, OldPcBlockBytes = 128;

    /// <summary>The bytes of the length that stands before and after each record, and their order. Old PC files use one, after a K.</summary>
    private static readonly Framing[] Framings = [new(4, false), new(4, true), new(8, false), new(8, true), new(1, false)];

    public override string Name => "SEISAN";

    public override int Rank => 0;

    public override bool Matches(SourceFile file) => FramingOf(file) is not null;

    public override void Read(SourceFile file, FileContents contents)
    {
        Framing framing = FramingOf(file)!;
        int at = framing.First;
        int channels = (int)Number(file, at, Encoding.Latin1.GetString(Next(file, framing, ref at, LineBytes)), 31, 3, "the number of channels");
        for (int line = 1; line < 2 + Math.Max(10, (channels + 2) / 3); line++)
        {
            Next(file, framing, ref at, LineBytes);
        }

        for (int channel = 0; channel < channels; channel++)
        {
            int headerAt = at;
            string header = Encoding.Latin1.GetString(Next(file, framing, ref at, ChannelHeaderBytes));
            double Field(int column, int width, string what) => Number(file, headerAt, header, column, width, what);
            int count = (int)Math.Clamp(Field(44, 7, "the number of samples"), 0, 9_999_999), width = header[76] == '4' ? 4 : 2;
            var data = new ByteView(Next(file, framing, ref at, count * width), framing.BigEndian);
            double[] samples = SampleCodec.Decode(width == 4 ? SampleEncoding.Int32 : SampleEncoding.Int16, data, count, out _)!;
            double gain = header[75] == 'G' ? Field(148, 12, "the gain") : 1;
            DateTime start = TextValue.Time(
                1900 + (int)Field(10, 3, "the year"), (int)Field(18, 2, "the month"), (int)Field(21, 2, "the day"),
                (int)Field(24, 2, "the hour"), (int)Field(27, 2, "the minute"), Field(30, 6, "the second"))
                ?? throw file.Error(headerAt, "this channel's start is not a date.");
            var id = new ChannelId($"{header[16]}{header[19]}", header[..5], $"{header[7]}{header[12]}", $"{header[5..7]}{header[8]}");
            var trace = new Trace(id, start, Field(37, 7, "the sample rate"), gain == 1 ? samples : [.. samples.Select(sample => gain * sample)])
            {
                Place = HeaderValues.Place(HeaderValues.NumberOrNull(header.AsSpan(51..59)), HeaderValues.NumberOrNull(header.AsSpan(60..69))),
                ElevationM = HeaderValues.NumberOrNull(header.AsSpan(70..75)),
            };
            contents.Traces.Add(trace);
            contents.Warnings.AddRange(header[28] == 'E' ? [$"{file.Path}: the time of {id} is marked as uncertain."] : []);
        }
    }

    private static Framing? FramingOf(SourceFile file) => file.Start.Length < 2 * (LineBytes + 16) ? null : Framings.FirstOrDefault(framing =>
        (framing.First == 0 || file.Start[0] == 'K') && framing.LengthAt(file.Start, framing.First) == LineBytes
        && framing.LengthAt(file.Start, framing.First + framing.Width + LineBytes) == LineBytes
        && framing.LengthAt(file.Start, framing.First + (2 * framing.Width) + LineBytes) == LineBytes
        && HeaderValues.NumberOrNull(Encoding.Latin1.GetString(file.Start.Slice(framing.First + framing.Width + 30, 3))) > 0);

    private static double Number(SourceFile file, int at, string header, int column, int width, string what) =>
        header.AsSpan(column - 1, width) is var field && field.IsWhiteSpace() ? 0
            : HeaderValues.NumberOrNull(field) ?? throw file.Error(at, $"{what} must be a number, not {TextValue.Quoted(field)}.");

    /// <summary>The next record, which must have this length.</summary>
    private static byte[] Next(SourceFile file, Framing framing, ref int at, int length)
    {
        using var record = new MemoryStream();
        do
        {
            int part = framing.Width == 1 ? Math.Min(OldPcBlockBytes, length - (int)record.Length) : length;
            if (file.Bytes.Length - at < (long)framing.Width + part || framing.LengthAt(file.Bytes, at) != part)
            {
                throw file.Error(at, Invariant($"a record of {length} bytes should begin here: the file is damaged or cut short. Get it again."));
            }

            record.Write(file.Bytes, at + framing.Width, part);
            at += part + (2 * framing.Width);
        }
        while (record.Length < length);
        return record.ToArray();
    }

    private sealed record Framing(int Width, bool BigEndian)
    {
        public int First => Width == 1 ? 1 : 0;

        public long LengthAt(ReadOnlySpan<byte> bytes, int at) =>
            Width == 1 ? bytes[at] : Width == 4 ? new ByteView(bytes, BigEndian).Int32(at) : new ByteView(bytes, BigEndian).Int64(at);
    }
}
