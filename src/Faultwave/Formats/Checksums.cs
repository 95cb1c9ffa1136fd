using System.Numerics;

namespace Faultwave.Formats;

internal static class Checksums
{
    private static readonly uint[] Table = [.. Enumerable.Range(0, 256).Select(value =>
        Enumerable.Range(0, 8).Aggregate((uint)value, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320)))];

    /// <summary>Zip's CRC-32.</summary>
    public static uint Crc32(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc = Table[(byte)(crc ^ value)] ^ (crc >> 8);
        }

        return ~crc;
    }

    /// <summary>CRC-32C (RFC 3309), with the four bytes at <paramref name="ownOffset"/> taken as zero.</summary>
    public static uint Crc32C(ReadOnlySpan<byte> bytes, int ownOffset)
    {
        uint crc = uint.MaxValue;
        for (int i = 0; i < bytes.Length; i++)
        {
            crc = BitOperations.Crc32C(crc, (uint)(i - ownOffset) < 4 ? (byte)0 : bytes[i]);
        }

        return ~crc;
    }
}
