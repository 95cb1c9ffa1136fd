using System.Buffers.Binary;
using System.Text;

namespace Faultwave.Formats.Waveforms;

/// <summary>Bytes read as numbers in one byte order. The caller checks that they are there.</summary>
internal readonly ref struct ByteView(ReadOnlySpan<byte> bytes, bool bigEndian)
{
    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public bool BigEndian => bigEndian;

    public short Int16(int at) => bigEndian ? BinaryPrimitives.ReadInt16BigEndian(Bytes[at..]) : BinaryPrimitives.ReadInt16LittleEndian(Bytes[at..]);

    public ushort UInt16(int at) => (ushort)Int16(at);

    public int Int24(int at) => bigEndian ? (Int16(at) << 8) | Bytes[at + 2] : (Int16(at + 1) << 8) | Bytes[at];

    public int Int32(int at) => bigEndian ? BinaryPrimitives.ReadInt32BigEndian(Bytes[at..]) : BinaryPrimitives.ReadInt32LittleEndian(Bytes[at..]);

    public long Int64(int at) => bigEndian ? BinaryPrimitives.ReadInt64BigEndian(Bytes[at..]) : BinaryPrimitives.ReadInt64LittleEndian(Bytes[at..]);

    public float Single(int at) => BitConverter.Int32BitsToSingle(Int32(at));

    public double Double(int at) => BitConverter.Int64BitsToDouble(Int64(at));

    public string Text(int at, int length) => Encoding.Latin1.GetString(Bytes.Slice(at, length));
}
