using System.Numerics;
using System.Numerics.Tensors;
using Faultwave.Numerics;

namespace Faultwave.Signal;

/// <summary>Cross-correlation. At a positive lag, the first series is later than the second.</summary>
internal static class Correlation
{
    /// <summary>Σ a[i + lag] b[i], over the samples that overlap.</summary>
    public static double AtLag(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int lag)
    {
        int first = Math.Max(0, -lag), count = Math.Min(b.Length, a.Length - lag) - first;
        return count > 0 ? Vectors.Dot(a.Slice(first + lag, count), b.Slice(first, count)) : 0;
    }

    /// <summary><see cref="AtLag"/> for every lag from -maxLag to maxLag; lag 0 is at index maxLag.</summary>
    public static double[] Cross(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int maxLag)
    {
        // Beyond so many lags, three transforms cost less than the dot products.
        const int MostDirectLags = 128;
        double[] values = new double[(2 * maxLag) + 1];
        if (values.Length <= MostDirectLags)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = AtLag(a, b, i - maxLag);
            }

            return values;
        }

        int length = Fft.LengthFor(Math.Max(a.Length, b.Length) + maxLag);
        Complex[] product = Fft.Forward(a, length), other = Fft.Forward(b, length);
        for (int k = 0; k < product.Length; k++)
        {
            product[k] *= Complex.Conjugate(other[k]);
        }

        Span<double> circular = Fft.InverseInPlace(product);
        circular[(length - maxLag)..length].CopyTo(values);
        circular[..(maxLag + 1)].CopyTo(values.AsSpan(maxLag));
        return values;
    }

    /// <summary>The correlation coefficient of two series of one length, means kept; 0 if either is silent.</summary>
    public static double Coefficient(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Normalised(AtLag(a, b, 0), a, b);

    /// <summary>The lag in samples of the largest correlation, refined by a parabola, and the coefficient at the nearest whole lag.</summary>
    public static (double Lag, double Coefficient) Best(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int maxLag)
    {
        double[] values = Cross(a, b, maxLag);
        int top = TensorPrimitives.IndexOfMax(values);
        top = values[top] > values[maxLag] ? top : maxLag;
        double curvature = top > 0 && top < values.Length - 1 ? values[top - 1] - (2 * values[top]) + values[top + 1] : 0;
        double refinement = curvature < 0 ? 0.5 * (values[top - 1] - values[top + 1]) / curvature : 0;
        return (top - maxLag + refinement, Normalised(values[top], a, b));
    }

    private static double Normalised(double product, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        product == 0 ? 0 : product / TensorPrimitives.Norm(a) / TensorPrimitives.Norm(b);
}
