using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Faultwave.Numerics;

/// <summary>
/// Vector arithmetic that inlines, for hot loops over spans of tens of elements. On those a call to TensorPrimitives costs more than
/// its work. The first span gives the length; the second may be longer.
/// </summary>
internal static class ShortVectors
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
