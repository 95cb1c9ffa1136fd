using System.Buffers.Binary;
using System.IO.Compression;

namespace Faultwave.Reports.Drawing;

/// <summary>An indexed-colour PNG. A field drawn as an image is a hundredth the size of its cells drawn as shapes, and shows no seams.</summary>
internal static class Png
{
    private const int Shades = 128;

    public static byte[] Encode(int width, int height, Ramp ramp, Func<int, int, double> fractionAt)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            // Each row starts with its filter type, 0. Colour 0 is clear.
            byte[] line = new byte[width + 1];
            for (int row = 0; row < height; row++)
            {
                for (int column = 0; column < width; column++)
                {
                    double fraction = fractionAt(column, row);
                    line[column + 1] = (byte)(double.IsNaN(fraction) ? 0 : 1.5 + (Shades * Math.Clamp(fraction, 0, 1)));
                }

                zlib.Write(line);
            }
        }

        byte[] colors = [255, 255, 255, .. Enumerable.Range(0, Shades + 1).SelectMany(shade => BigEndian(ramp.Rgb((double)shade / Shades))[1..])];
        return
        [
            0x89, .. "PNG\r\n\x1a\n"u8,
            .. Chunk("IHDR"u8, [.. BigEndian(width), .. BigEndian(height), 8, 3, 0, 0, 0]),
            .. Chunk("PLTE"u8, colors),
            .. Chunk("tRNS"u8, [0]),
            .. Chunk("IDAT"u8, packed.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] content = [.. type, .. data];
        uint crc = uint.MaxValue;
        foreach (byte next in content)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ (0xEDB88320 * (crc & 1));
            }
        }

        return [.. BigEndian(data.Length), .. content, .. BigEndian((int)~crc)];
    }

    private static byte[] BigEndian(int value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}
