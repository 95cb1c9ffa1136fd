namespace Faultwave.Numerics;

internal static class Interpolation
{
    /// <summary>The broken line through ascending <paramref name="xs"/>, held constant past its ends.</summary>
    public static double Linear(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, double x)
    {
        if (x <= xs[0])
        {
            return ys[0];
        }

        if (x >= xs[^1])
        {
            return ys[^1];
        }

        int i = Segment(xs, x);
        return x == xs[i] ? ys[i] : ys[i] + ((ys[i + 1] - ys[i]) * (x - xs[i]) / (xs[i + 1] - xs[i]));
    }

    /// <summary>The index of the interval of ascending <paramref name="xs"/> that holds x; the first or last one outside them.</summary>
    public static int Segment(ReadOnlySpan<double> xs, double x)
    {
        int found = xs.BinarySearch(x);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, xs.Length - 2);
    }

    public static double[] LinearSpaced(double first, double last, int count) =>
        [.. Enumerable.Range(0, count).Select(i => i == 0 ? first : i == count - 1 ? last : first + ((last - first) * i / (count - 1)))];

    public static double[] LogSpaced(double first, double last, int count) =>
        [.. Enumerable.Range(0, count).Select(i => i == 0 ? first : i == count - 1 ? last : first * Math.Pow(last / first, i / (count - 1.0)))];
}
