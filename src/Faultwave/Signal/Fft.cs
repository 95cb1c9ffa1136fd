using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;

namespace Faultwave.Signal;

/// <summary>Power-of-two transforms. Forward is the plain sum with exp(-iωt); inverse divides by the length.</summary>
internal static class Fft
{
    // A plan holds working arrays, so each thread keeps its own.
    [ThreadStatic]
    private static RealFourierTransform?[]? realPlans;

    [ThreadStatic]
    private static FastFourierTransform?[]? complexPlans;

    /// <summary>The smallest transform length that holds this many samples.</summary>
    public static int LengthFor(int samples) => checked((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(samples, 4)));

    /// <summary>The length / 2 + 1 bins of the samples, padded with zeros.</summary>
    public static Complex[] Forward(ReadOnlySpan<double> samples, int length)
    {
        var spectrum = new Complex[(length / 2) + 1];
        Span<double> buffer = MemoryMarshal.Cast<Complex, double>(spectrum.AsSpan());
        samples.CopyTo(buffer[..length]);
        ForwardInPlace(buffer);
        return spectrum;
    }

    /// <summary>The first <paramref name="count"/> samples of the series with this one-sided spectrum.</summary>
    public static double[] Inverse(ReadOnlySpan<Complex> spectrum, int count) => InverseInPlace(spectrum.ToArray())[..count].ToArray();

    /// <summary>Transforms a buffer of length + 2 doubles, and returns it seen as bins.</summary>
    public static Span<Complex> ForwardInPlace(Span<double> buffer) => RealPlan(buffer.Length - 2).Forward(buffer);

    /// <summary>Transforms length / 2 + 1 bins, and returns the same memory seen as samples.</summary>
    public static Span<double> InverseInPlace(Span<Complex> spectrum) => RealPlan(2 * (spectrum.Length - 1)).Inverse(spectrum);

    public static void InverseComplex(Span<Complex> values) => ComplexPlan(values.Length).Inverse(values);

    private static RealFourierTransform RealPlan(int length) =>
        (realPlans ??= new RealFourierTransform?[32])[Slot(length)] ??= new RealFourierTransform(length);

    private static FastFourierTransform ComplexPlan(int length) =>
        (complexPlans ??= new FastFourierTransform?[32])[Slot(length)] ??= new FastFourierTransform(length);

    private static int Slot(int length) => BitOperations.IsPow2(length)
        ? BitOperations.Log2((uint)length)
        : throw new ArgumentOutOfRangeException(nameof(length), length, "A transform's length must be a power of two.");
}
