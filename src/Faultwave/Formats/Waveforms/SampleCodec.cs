namespace Faultwave.Formats.Waveforms;

/// <summary>SEED's codes for how samples are stored (blockette 1000).</summary>
internal enum SampleEncoding
{
    Text = 0, Int16 = 1, Int24 = 2, Int32 = 3, Float32 = 4, Float64 = 5, Steim1 = 10, Steim2 = 11,
    Geoscope24 = 12, Geoscope16Gain3 = 13, Geoscope16Gain4 = 14, Cdsn = 16, Sro = 30, Dwwssn = 32,
}

/// <summary>Decodes samples (SEED manual 2.4, appendices B and D).</summary>
internal static class SampleCodec
{
    /// <summary>The samples, or null when the bytes cannot hold them. A problem beside samples is a doubt about them.</summary>
    public static double[]? Decode(SampleEncoding encoding, ByteView data, long count, out string? problem)
    {
        double leastBytes = encoding switch
        {
            SampleEncoding.Steim1 or SampleEncoding.Steim2 => 0.5,
            SampleEncoding.Int24 or SampleEncoding.Geoscope24 => 3,
            SampleEncoding.Int32 or SampleEncoding.Float32 => 4,
            SampleEncoding.Float64 => 8,
            _ => 2,
        };
        problem = !Enum.IsDefined(encoding) ? Invariant($"its samples are in encoding {(int)encoding}, which is not read")
            : count * leastBytes > data.Bytes.Length ? Invariant($"it promises {count} samples and has no room for them")
            : null;
        if (problem is not null)
        {
            return null;
        }

        double[] samples = GC.AllocateUninitializedArray<double>((int)count);
        if (encoding is SampleEncoding.Steim1 or SampleEncoding.Steim2)
        {
            return Steim.Decode(data, encoding == SampleEncoding.Steim2, samples, out problem) ? samples : null;
        }

        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = encoding switch
            {
                SampleEncoding.Float32 => data.Single(4 * i),
                SampleEncoding.Int32 => data.Int32(4 * i),
                SampleEncoding.Float64 => data.Double(8 * i),
                SampleEncoding.Int16 or SampleEncoding.Dwwssn => data.Int16(2 * i),
                SampleEncoding.Int24 or SampleEncoding.Geoscope24 => data.Int24(3 * i),
                _ => GainRanged(encoding, data.UInt16(2 * i)),
            };
        }

        return samples;
    }

    private static double GainRanged(SampleEncoding encoding, int word) => encoding switch
    {
        SampleEncoding.Geoscope16Gain3 => Math.ScaleB((word & 0xFFF) - 2048, -((word >> 12) & 7)),
        SampleEncoding.Geoscope16Gain4 => Math.ScaleB((word & 0xFFF) - 2048, -(word >> 12)),
        SampleEncoding.Cdsn => Math.ScaleB((word & 0x3FFF) - 8191, (word >> 14) == 3 ? 7 : 2 * (word >> 14)),
        _ => Math.ScaleB((word << 20) >> 20, 10 - (word >> 12)),
    };
}
