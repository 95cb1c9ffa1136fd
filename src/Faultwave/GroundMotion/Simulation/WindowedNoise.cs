using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Faultwave.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>
/// Gaussian noise under a window, in single precision. A simulation's time goes here, and the framework's vector Exp and SinCos work in
/// double precision, so short series stand in for them. The eight lanes are fixed, so that a seed gives the same noise on any processor.
/// </summary>
internal sealed class WindowedNoise(NoiseWindow window)
{
    private const int Lanes = 8;
    private const float Ln2 = 0.69314718f;

    private readonly double power = window.Power;
    private float[] buffer = [], logTimes = [];

    /// <summary>The next burst, ramps included. It is overwritten by the one after.</summary>
    public Span<float> Next(RandomStream random, int body, int ramp)
    {
        int count = body + (2 * ramp);
        if (buffer.Length < count + (2 * Lanes))
        {
            buffer = new float[(2 * count) + (2 * Lanes)];
            logTimes = new float[buffer.Length];
            for (int i = 0; i < logTimes.Length; i++)
            {
                logTimes[i] = MathF.Log(i + 0.5f);
            }
        }

        FillGaussian(random, buffer.AsSpan(0, (count + (2 * Lanes) - 1) / (2 * Lanes) * 2 * Lanes));
        Span<float> burst = buffer.AsSpan(0, count);
        if (window.Shape == WindowShape.SaragoniHart)
        {
            ApplySaragoniHart(burst.Slice(ramp, body));
        }

        ApplyRamps(burst, ramp);
        return burst;
    }

    /// <summary>Standard normal numbers, a multiple of 16 of them, by the Box-Muller transform of eight xoshiro128+ streams.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void FillGaussian(RandomStream random, Span<float> values)
    {
        Vector256<uint> s0 = Seed(random), s1 = Seed(random), s2 = Seed(random), s3 = Seed(random);
        Span<Floats> vectors = MemoryMarshal.Cast<float, Floats>(values);
        for (int i = 0; i + 1 < vectors.Length; i += 2)
        {
            Floats radius = Vector256.Sqrt(-2 * Log(Uniform(ref s0, ref s1, ref s2, ref s3)));
            Floats half = (Uniform(ref s0, ref s1, ref s2, ref s3) - Vector256.Create(0.5f)) * MathF.PI, square = half * half;
            Floats sin = half * Series(square, 1, -1f / 6, 1f / 120, -1f / 5040, 1f / 362880);
            Floats cos = Series(square, 1, -1f / 2, 1f / 24, -1f / 720, 1f / 40320);
            vectors[i] = radius * ((cos * cos) - (sin * sin));
            vectors[i + 1] = (radius + radius) * (sin * cos);
        }
    }

    private static Vector256<uint> Seed(RandomStream random) =>
        Vector256.Create(random.NextBits(), random.NextBits(), random.NextBits(), random.NextBits()).AsUInt32();

    /// <summary>Above 0 and up to 1, from the top 24 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Uniform(ref Vector256<uint> s0, ref Vector256<uint> s1, ref Vector256<uint> s2, ref Vector256<uint> s3)
    {
        Vector256<uint> bits = s0 + s3, shifted = s1 << 9;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = (s3 << 11) | (s3 >>> 21);
        return Vector256.ConvertToSingle((bits >>> 8).AsInt32() + Vector256<int>.One) * (1f / (1 << 24));
    }

    /// <summary>With x = m 2^e and m near 1, ln x = e ln 2 + 2 atanh((m - 1)/(m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Log(Floats x)
    {
        Vector256<int> exponent = (x.AsInt32() - Vector256.Create(0.70710678f).AsInt32()) >> 23;
        Floats mantissa = (x.AsInt32() - (exponent << 23)).AsSingle(), ratio = (mantissa - Floats.One) / (mantissa + Floats.One);
        return (Vector256.ConvertToSingle(exponent) * Ln2) + (ratio * Series(ratio * ratio, 2, 2f / 3, 2f / 5, 2f / 7, 2f / 9));
    }

    /// <summary>For x up to 0; good to 1e-4, and level below 2^-40 so that no denormal number slows the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Exp(Floats x)
    {
        Floats twos = Vector256.MaxNative(x * (1 / Ln2), Vector256.Create(-40f)), whole = Vector256.Round(twos);
        Floats rest = Series((twos - whole) * Ln2, 1, 1, 1f / 2, 1f / 6, 1f / 24);
        return (rest.AsInt32() + (Vector256.ConvertToInt32Native(whole) << 23)).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Series(Floats x, float c0, float c1, float c2, float c3, float c4) =>
        Horner(Horner(Horner(Horner(Vector256.Create(c4), x, c3), x, c2), x, c1), x, c0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Horner(Floats sum, Floats x, float coefficient) => Vector256.MultiplyAddEstimate(sum, x, Vector256.Create(coefficient));

    /// <summary>ln w = b (ln u + 1 - u), with u taken at the middle of each sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplySaragoniHart(Span<float> body)
    {
        double peak = window.Epsilon * body.Length;
        (float b, float offset, float slope) = ((float)power, (float)(power * (1 - Math.Log(peak))), (float)(-power / peak));
        Span<Floats> vectors = MemoryMarshal.Cast<float, Floats>(body);
        ReadOnlySpan<Floats> logs = MemoryMarshal.Cast<float, Floats>(logTimes.AsSpan());
        Floats times = Vector256.CreateSequence(0.5f, 1);
        for (int i = 0; i < vectors.Length; i++, times += Vector256.Create((float)Lanes))
        {
            vectors[i] *= Exp((logs[i] * b) + Horner(times, Vector256.Create(slope), offset));
        }

        // A window of a few samples may miss a narrow peak, so the floor keeps some noise.
        for (int i = vectors.Length * Lanes; i < body.Length; i++)
        {
            body[i] *= MathF.Exp(Math.Max(-27, (b * logTimes[i]) + (slope * (i + 0.5f)) + offset));
        }
    }

    /// <summary>Raised cosines join a box to zero, and quarter sines join the ends of the other window, 0 and η, to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyRamps(Span<float> burst, int ramp)
    {
        (bool box, double eta) = (window.Shape == WindowShape.Box, window.Eta);
        (double sin, double cos) = Math.SinCos(Math.PI / (2 * (ramp + 1)));
        double before = 0, sine = sin;
        for (int i = 0; i < ramp; i++)
        {
            burst[i] *= box ? (float)(sine * sine) : 0;
            burst[^(i + 1)] *= (float)(sine * (box ? sine : eta));
            (before, sine) = (sine, (2 * cos * sine) - before);
        }
    }
}
