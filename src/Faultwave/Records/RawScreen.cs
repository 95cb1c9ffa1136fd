using System.Numerics.Tensors;

namespace Faultwave.Records;

/// <summary>Finds the faults that are plain in a digitiser's counts and hidden once the record is filtered.</summary>
internal static class RawScreen
{
    private const double FlatS = 1, FillValue = 1 << 28, FullScale = 1 << 23, SpikeRatio = 10;
    private const int FewestFlatSamples = 20, FewestClippedSamples = 3, LeastClippedRange = 1000, SpikeNeighbours = 25;

    /// <summary>
    /// The stretch about a window that has no run of one value, which is how gaps are filled. Such a run within the window is a fault, and
    /// so anywhere is a digitiser's mark for lost data, since what lies between marks cannot be trusted.
    /// </summary>
    public static Trace Unfilled(Trace trace, DateTime from, DateTime to)
    {
        double[] samples = trace.Samples;
        (double windowStart, double windowEnd) = (trace.IndexOf(from), trace.IndexOf(to));
        int flat = Math.Max(FewestFlatSamples, (int)(FlatS * trace.SampleRateHz)), first = 0;
        for (int start = 0, end = 1; end <= samples.Length; end++)
        {
            if (end < samples.Length && samples[end] == samples[start])
            {
                continue;
            }

            bool isMarked = Math.Abs(samples[start]) is FillValue or int.MaxValue or -(double)int.MinValue;
            if (end - start >= flat || isMarked)
            {
                if (start > windowEnd && !isMarked)
                {
                    return trace.Slice(first, start - first);
                }

                first = end <= windowStart && !isMarked ? end : throw new InputException(Invariant(
                    $"{end - start} samples from {trace.TimeOf(start).Stamp()} all hold {samples[start]:G10}: a fill value or a dead sensor"));
            }

            start = end;
        }

        return trace.Slice(first, samples.Length - first);
    }

    /// <summary>What is wrong with the samples of a signal window, or null.</summary>
    public static string? Fault(ReadOnlySpan<double> samples, bool areCounts)
    {
        (double least, double most, double mean) = (TensorPrimitives.Min(samples), TensorPrimitives.Max(samples), TensorPrimitives.Average(samples));
        double peak = Math.Max(-least, most);
        if (areCounts && Math.Abs(mean) > FullScale / 2 && peak <= FullScale)
        {
            return Invariant($"the sensor sits at an offset of {mean:F0} counts, near the limit of a 24-bit digitiser");
        }

        bool isRail = areCounts && peak is > 0.99 * FullScale and <= FullScale;
        if (isRail || ((!areCounts || most - least > LeastClippedRange) && Math.Max(samples.Count(least), samples.Count(most)) > FewestClippedSamples))
        {
            return Invariant($"it is clipped at {peak:G7}");
        }

        // The anti-alias filter spreads any real arrival over many samples.
        int top = most - mean > mean - least ? samples.IndexOf(most) : samples.IndexOf(least);
        double around = 0;
        for (int i = Math.Max(1, top - SpikeNeighbours); i < Math.Min(samples.Length, top + SpikeNeighbours); i++)
        {
            around = i == top || i == top + 1 ? around : Math.Max(around, Math.Abs(samples[i] - samples[i - 1]));
        }

        return top > 0 && around > 0 && Math.Abs(samples[top] - samples[top - 1]) > SpikeRatio * around ? Invariant($"it has a spike of {samples[top]:G7}") : null;
    }
}
