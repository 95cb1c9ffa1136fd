using System.Numerics.Tensors;
using Faultwave.Numerics;

namespace Faultwave.Signal;

/// <summary>Smoothing of constant width in log frequency, with weights (sin x / x)⁴, x = b log10(f / fc) (Konno and Ohmachi 1998).</summary>
internal static class KonnoOhmachi
{
    /// <summary>The weighted mean of the amplitudes about each centre. Frequencies ascend; 0 Hz carries no weight.</summary>
    public static double[] Smooth(
        ReadOnlySpan<double> frequenciesHz, ReadOnlySpan<double> amplitudes, ReadOnlySpan<double> centresHz, double bandwidth = 40)
    {
        int first = frequenciesHz[0] > 0 ? 0 : 1, count = frequenciesHz.Length - first;
        double[] x = new double[count], sin = new double[count], cos = new double[count], weights = new double[count], offsets = new double[count];
        TensorPrimitives.Log10(frequenciesHz[first..], x);
        TensorPrimitives.Multiply(x, bandwidth, x);
        TensorPrimitives.SinCos<double>(x, sin, cos);
        double[] smoothed = new double[centresHz.Length];
        for (int c = 0; c < smoothed.Length; c++)
        {
            // The angle-difference identity spares a sine for every pair of frequencies.
            double centre = bandwidth * Math.Log10(centresHz[c]);
            TensorPrimitives.Multiply(sin, Math.Cos(centre), weights);
            Vectors.AddScaled(weights, -Math.Sin(centre), cos);
            TensorPrimitives.Subtract(x, centre, offsets);
            TensorPrimitives.Divide(weights, offsets, weights);
            int nearest = TensorPrimitives.IndexOfMinMagnitude(offsets);
            weights[nearest] = offsets[nearest] == 0 ? 1 : Math.Sin(offsets[nearest]) / offsets[nearest];
            TensorPrimitives.Multiply(weights, weights, weights);
            TensorPrimitives.Multiply(weights, weights, weights);
            smoothed[c] = Vectors.Dot(weights, amplitudes[first..]) / Vectors.Sum(weights);
        }

        return smoothed;
    }
}
