using System.Buffers;
using Faultwave.Records;

namespace Faultwave.Formats.Waveforms;

/// <summary>The header of a SEED data record (SEED manual 2.4, chapter 8).</summary>
/// <param name="Start">With the time correction and the microseconds applied.</param>
/// <param name="RateHz">Blockette 100's where there is one.</param>
/// <param name="Count">The number of samples.</param>
/// <param name="DataOffset">Where they begin.</param>
/// <param name="Length">Null without blockette 1000.</param>
/// <param name="Encoding">Steim-1 without blockette 1000.</param>
/// <param name="BigEndianData">The byte order of the samples.</param>
internal readonly record struct MiniSeed2Record(
    DateTime Start, double RateHz, int Count, int DataOffset, int? Length, SampleEncoding Encoding, bool BigEndianData)
{
    public const int FixedBytes = 48, CodesAt = 8, CodesLength = 12;

    private static readonly SearchValues<byte> SequenceCharacters = SearchValues.Create("0123456789 \0"u8);

    private const int CorrectionAppliedFlag = 2;

    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes.Length >= FixedBytes && HasSequenceNumber(bytes)
        && bytes[6] is (byte)'D' or (byte)'R' or (byte)'Q' or (byte)'M' && bytes[7] is (byte)' ' or 0 or (byte)'*'
        && bytes[24] < 24 && bytes[25] < 60 && bytes[26] <= 60 && (HasDate(new ByteView(bytes, true)) || HasDate(new ByteView(bytes, false)));

    public static bool HasSequenceNumber(ReadOnlySpan<byte> bytes) => bytes.Length >= 8 && !bytes[..6].ContainsAnyExcept(SequenceCharacters);

    public static ChannelId IdOf(ReadOnlySpan<byte> bytes)
    {
        var view = new ByteView(bytes, true);
        return new ChannelId(view.Text(18, 2), view.Text(8, 5), view.Text(13, 2), view.Text(15, 3));
    }

    /// <summary>The header at the start of bytes that <see cref="Matches"/> accepts; null if its blockettes are broken.</summary>
    public static MiniSeed2Record? Parse(ReadOnlySpan<byte> bytes)
    {
        // Three days of 2056 read as a date in both orders; the offset of the first blockette then decides.
        bool little = HasDate(new ByteView(bytes, false)) && (!HasDate(new ByteView(bytes, true)) || bytes[46] > bytes[47]);
        var view = new ByteView(bytes, !little);
        double correctionS = (bytes[36] & CorrectionAppliedFlag) == 0 ? view.Int32(40) * 1e-4 : 0;
        var record = new MiniSeed2Record(
            HeaderValues.Time(view.UInt16(20), view.UInt16(22), bytes[24], bytes[25], bytes[26] + (view.UInt16(28) * 1e-4))!.Value.Plus(correctionS),
            NominalRateHz(view.Int16(32), view.Int16(34)), view.UInt16(30), view.UInt16(44), null, SampleEncoding.Steim1, !little);
        for (int at = view.UInt16(46), previous = FixedBytes - 1, left = bytes[39]; at != 0 && left-- > 0; (previous, at) = (at, view.UInt16(at + 2)))
        {
            if (at <= previous || at + 8 > bytes.Length || (view.UInt16(at) == 1000 && bytes[at + 6] is < 6 or > 24))
            {
                return null;
            }

            record = view.UInt16(at) switch
            {
                100 when view.Single(at + 4) is > 0 and var rateHz && rateHz != (float)record.RateHz =>
                    record with { RateHz = HeaderValues.SnappedRateHz(rateHz) },
                1000 => record with { Encoding = (SampleEncoding)bytes[at + 4], BigEndianData = bytes[at + 5] != 0, Length = 1 << bytes[at + 6] },
                1001 => record with { Start = record.Start.Plus((sbyte)bytes[at + 5] * 1e-6) },
                _ => record,
            };
        }

        return record;
    }

    /// <summary>A negative factor or multiplier divides.</summary>
    public static double NominalRateHz(int factor, int multiplier) =>
        factor == 0 ? 0 : (double)Math.Max(factor, 1) * Math.Max(multiplier, 1) / ((double)Math.Max(-factor, 1) * Math.Max(-multiplier, 1));

    private static bool HasDate(ByteView view) => view.UInt16(20) is >= 1800 and <= 2200 && view.UInt16(22) is >= 1 and <= 366;
}
