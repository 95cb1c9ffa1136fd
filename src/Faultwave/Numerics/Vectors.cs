using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Faultwave.Numerics;

/// <summary>
/// The vector arithmetic of the hot loops. Unlike TensorPrimitives it inlines and is compiled ahead of time; that runs unoptimised for
/// most of a run of seconds. The first span gives the length; the second may be longer.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> left = Blocks(a), right = Blocks(b[..a.Length]);
        (Vector<double> even, Vector<double> odd, int block) = (default, default, 0);
        for (; block + 1 < left.Length; block += 2)
        {
            even += left[block] * right[block];
            odd += left[block + 1] * right[block + 1];
        }

        double sum = Vector.Sum(even + odd + (block < left.Length ? left[block] * right[block] : default));
        for (int i = left.Length * Vector<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double SumOfSquares(ReadOnlySpan<double> values) => Dot(values, values);

    public static double Sum(ReadOnlySpan<double> values)
    {
        Vector<double> sums = default;
        foreach (Vector<double> block in Blocks(values))
        {
            sums += block;
        }

        double sum = Vector.Sum(sums);
        foreach (double value in values[^(values.Length % Vector<double>.Count)..])
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>sum += factor × terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> terms)
    {
        Span<Vector<double>> sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        ReadOnlySpan<Vector<double>> blocks = Blocks(terms[..sum.Length]);
        for (int block = 0; block < sums.Length; block++)
        {
            sums[block] += factor * blocks[block];
        }

        for (int i = sums.Length * Vector<double>.Count; i < sum.Length; i++)
        {
            sum[i] += factor * terms[i];
        }
    }

    /// <summary>The first place of the largest value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOfMax(ReadOnlySpan<double> values)
    {
        (int best, double most) = (0, values[0]);
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] > most)
            {
                (best, most) = (i, values[i]);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Blocks(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
