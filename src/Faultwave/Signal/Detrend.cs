using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Faultwave.Numerics;

namespace Faultwave.Signal;

/// <summary>Baseline removal, in place.</summary>
internal static class Detrend
{
    public static void Mean(Span<double> samples) => TensorPrimitives.Subtract(samples, Vectors.Sum(samples) / samples.Length, samples);

    /// <summary>Removes the least-squares line.</summary>
    public static void Linear(Span<double> samples)
    {
        Mean(samples);
        if (samples.Length < 2)
        {
            return;
        }

        double count = samples.Length, middle = (count - 1) / 2;
        Span<Vector<double>> blocks = MemoryMarshal.Cast<double, Vector<double>>(samples);
        int tail = blocks.Length * Vector<double>.Count;
        Vector<double> stride = new(Vector<double>.Count), firstOffsets = Vector.CreateSequence(-middle, 1);
        Vector<double> offsets = firstOffsets, moments = default;
        foreach (Vector<double> block in blocks)
        {
            moments += block * offsets;
            offsets += stride;
        }

        double moment = Vector.Sum(moments);
        for (int i = tail; i < samples.Length; i++)
        {
            moment += samples[i] * (i - middle);
        }

        double slope = 12 * moment / (count * ((count * count) - 1));
        offsets = firstOffsets;
        foreach (ref Vector<double> block in blocks)
        {
            block -= slope * offsets;
            offsets += stride;
        }

        for (int i = tail; i < samples.Length; i++)
        {
            samples[i] -= slope * (i - middle);
        }
    }
}
