using System.Numerics.Tensors;

namespace Faultwave.Numerics;

/// <summary>A closed range of values.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>High minus low.</summary>
    public double Width => High - Low;

    /// <summary>Whether the value lies in the range, ends included.</summary>
    public bool Contains(double value) => Low <= value && value <= High;
}

internal static class Statistics
{
    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    /// <summary>The quantile by linear interpolation between order statistics; NaN of nothing.</summary>
    public static double Quantile(IEnumerable<double> values, double fraction) => QuantileOfSorted(Sorted(values), fraction);

    public static double QuantileOfSorted(ReadOnlySpan<double> sorted, double fraction)
    {
        if (sorted.IsEmpty)
        {
            return double.NaN;
        }

        double position = fraction * (sorted.Length - 1);
        int below = (int)position;
        return position == below ? sorted[below] : sorted[below] + ((position - below) * (sorted[below + 1] - sorted[below]));
    }

    /// <summary>The 5% to 95% range.</summary>
    public static Interval Interval90(IEnumerable<double> values)
    {
        double[] sorted = Sorted(values);
        return new Interval(QuantileOfSorted(sorted, 0.05), QuantileOfSorted(sorted, 0.95));
    }

    /// <summary>The median absolute deviation, scaled to estimate a normal distribution's standard deviation.</summary>
    public static double RobustDeviation(IEnumerable<double> values)
    {
        double[] sorted = Sorted(values);
        double median = QuantileOfSorted(sorted, 0.5);
        return 1.4826 * Median(sorted.Select(value => Math.Abs(value - median)));
    }

    /// <summary>The sample standard deviation; 0 of fewer than two values.</summary>
    public static double StandardDeviation(ReadOnlySpan<double> values) =>
        values.Length < 2 ? 0 : TensorPrimitives.StdDev(values) * Math.Sqrt(values.Length / (values.Length - 1.0));

    public static double Rms(ReadOnlySpan<double> values) =>
        values.IsEmpty ? 0 : Math.Sqrt(Vectors.SumOfSquares(values) / values.Length);

    /// <summary>The largest absolute value.</summary>
    public static double Peak(ReadOnlySpan<double> values) => values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(values));

    private static double[] Sorted(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted;
    }
}
