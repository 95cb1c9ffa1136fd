using System.Numerics;

namespace Faultwave.Numerics;

/// <summary>
/// xoshiro256++ (Blackman and Vigna 2021). A stream is named by the seed and by the indices of the item that uses it,
/// so that no result depends on threads or shards.
/// </summary>
internal sealed class RandomStream
{
    private ulong s0, s1, s2, s3;
    private double? spareGaussian;

    public RandomStream(long seed, params ReadOnlySpan<long> indices)
    {
        ulong state = (ulong)seed;
        foreach (long index in indices)
        {
            state = SplitMix(ref state) ^ (ulong)index;
        }

        state = SplitMix(ref state);
        (s0, s1, s2, s3) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double Uniform() => ((NextBits() >> 12) + 0.5) / (1L << 52);

    public double Uniform(double low, double high) => low + ((high - low) * Uniform());

    /// <summary>Uniform on 0 to count - 1.</summary>
    public int Index(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Standard normal, by the Box-Muller transform.</summary>
    public double Gaussian()
    {
        if (spareGaussian is { } spare)
        {
            spareGaussian = null;
            return spare;
        }

        double radius = Math.Sqrt(-2 * Math.Log(Uniform()));
        (double sin, double cos) = double.SinCosPi(2 * Uniform());
        spareGaussian = radius * sin;
        return radius * cos;
    }

    private static ulong SplitMix(ref ulong state)
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
