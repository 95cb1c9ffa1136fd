using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Faultwave.Numerics;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>
/// Gaussian noise under a window, in single precision. A simulation's time goes here, and the framework's vector Exp and SinCos work in
/// double precision, so short series stand in for them. The 16 lanes are fixed, so that a seed gives the same noise on any processor;
/// one with narrower vectors takes them in parts.
/// </summary>
internal sealed class WindowedNoise(NoiseWindow window)
{
    /// <summary>A burst is padded with zeros to a multiple of this.</summary>
    public const int Lanes = 16;

    private const float Ln2 = 0.69314718f;

    private readonly double power = window.Power;
    private float[] buffer = [], logTimes = [];

    /// <summary>The next burst, with its ramps and padding, and its sum of squares. It is overwritten by the one after.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<float> Next(RandomStream random, int body, int ramp, out float energy)
    {
        int count = body + (2 * ramp);
        if (buffer.Length < count + (2 * Lanes))
        {
            Grow((2 * count) + (2 * Lanes));
        }

        FillGaussian(random, buffer.AsSpan(0, (count + (2 * Lanes) - 1) & -(2 * Lanes)));
        if (window.Shape == WindowShape.SaragoniHart)
        {
            ApplySaragoniHart(buffer.AsSpan(ramp), body);
        }

        ApplyRamps(buffer.AsSpan(0, count), ramp);
        Floats.Zero.CopyTo(buffer, count);
        Span<float> burst = buffer.AsSpan(0, (count + Lanes - 1) & -Lanes);
        Floats sum = Floats.Zero;
        foreach (Floats samples in MemoryMarshal.Cast<float, Floats>(burst))
        {
            sum += samples * samples;
        }

        energy = Vector512.Sum(sum);
        return burst;
    }

    /// <summary>Standard normal numbers, a multiple of 32 of them, by the Box-Muller transform of 16 xoshiro128+ streams.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    internal static void FillGaussian(RandomStream random, Span<float> values)
    {
        Vector512<uint> s0 = Seed(random), s1 = Seed(random), s2 = Seed(random), s3 = Seed(random);
        Span<Floats> vectors = MemoryMarshal.Cast<float, Floats>(values);
        for (int i = 0; i + 1 < vectors.Length; i += 2)
        {
            Vector512<uint> bits = s0 + s3, shifted = s1 << 9;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= shifted;
            s3 = (s3 << 11) | (s3 >>> 21);

            // The top 20 bits give the radius, which then reaches 5.4 standard deviations, and the rest give half of the angle.
            Floats uniform = Horner(Vector512.ConvertToSingle((bits >>> 12).AsInt32()), Vector512.Create(1f / (1 << 20)), 0.5f / (1 << 20));
            Floats half = Horner(Vector512.ConvertToSingle((bits << 20).AsInt32()), Vector512.Create(MathF.PI / (1L << 32)), MathF.PI / 8192);
            Floats radius = Vector512.Sqrt(-2 * Log(uniform)), square = half * half;
            Floats sin = half * Series(square, 1, -1f / 6, 1f / 120, -1f / 5040, 1f / 362880);
            Floats cos = Series(square, 1, -1f / 2, 1f / 24, -1f / 720, 1f / 40320);
            vectors[i] = radius * ((cos * cos) - (sin * sin));
            vectors[i + 1] = (radius + radius) * (sin * cos);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Vector512<uint> Seed(RandomStream random)
    {
        Span<ulong> bits = stackalloc ulong[Lanes / 2];
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = random.NextBits();
        }

        return Vector512.Create<ulong>(bits).AsUInt32();
    }

    /// <summary>With x = m 2^e and m near 1, ln x = e ln 2 + 2 atanh((m - 1)/(m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Log(Floats x)
    {
        Vector512<int> exponent = (x.AsInt32() - Vector512.Create(0.70710678f).AsInt32()) >> 23;
        Floats mantissa = (x.AsInt32() - (exponent << 23)).AsSingle(), ratio = (mantissa - Floats.One) / (mantissa + Floats.One);
        return (Vector512.ConvertToSingle(exponent) * Ln2) + (ratio * Series(ratio * ratio, 2, 2f / 3, 2f / 5, 2f / 7, 2f / 9));
    }

    /// <summary>For x up to 0; good to 1e-4, and level below 2^-40 so that no denormal number slows the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Exp(Floats x)
    {
        // Adding 1.5 times 2^23 rounds a number to a whole one, which it leaves in the lowest bits.
        Floats twos = Vector512.MaxNative(x * (1 / Ln2), Vector512.Create(-40f)), rounder = Vector512.Create(12582912f), whole = twos + rounder;
        Floats rest = Series((twos - (whole - rounder)) * Ln2, 1, 1, 1f / 2, 1f / 6, 1f / 24);
        return (rest.AsInt32() + (whole.AsInt32() << 23)).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Series(Floats x, float c0, float c1, float c2, float c3, float c4) =>
        Horner(Horner(Horner(Horner(Vector512.Create(c4), x, c3), x, c2), x, c1), x, c0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Horner(Floats sum, Floats x, float coefficient) => Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(coefficient));

    private void Grow(int length)
    {
        (buffer, logTimes) = (new float[length], new float[length]);
        for (int i = 0; i < length; i++)
        {
            logTimes[i] = MathF.Log(i + 0.5f);
        }
    }

    /// <summary>ln w = b (ln u + 1 - u) over the first samples, with u taken at the middle of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ApplySaragoniHart(Span<float> samples, int body)
    {
        double peak = window.Epsilon * body;
        (float b, float offset, float slope) = ((float)power, (float)(power * (1 - Math.Log(peak))), (float)(-power / peak));
        Span<Floats> vectors = MemoryMarshal.Cast<float, Floats>(samples)[..((body + Lanes - 1) / Lanes)];
        ReadOnlySpan<Floats> logs = MemoryMarshal.Cast<float, Floats>(logTimes.AsSpan());

        // The last vector runs into the ramp, which is put back.
        Floats beyond = Vector512.Create<float>(samples[body..]), times = Floats.Indices + Vector512.Create(0.5f);
        for (int i = 0; i < vectors.Length; i++, times += Vector512.Create((float)Lanes))
        {
            vectors[i] *= Exp((logs[i] * b) + Horner(times, Vector512.Create(slope), offset));
        }

        beyond.CopyTo(samples[body..]);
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
