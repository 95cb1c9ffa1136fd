using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Faultwave.Numerics;

namespace Faultwave.GroundMotion;

/// <summary>The median and the largest, over horizontal directions 1° apart, of the peak in that direction (Boore 2010).</summary>
/// <param name="RotD50">The median.</param>
/// <param name="RotD100">The largest.</param>
public readonly record struct RotD(double RotD50, double RotD100);

/// <summary>The peaks of a horizontal motion in every direction. It is exact, and passes over samples too small to be a peak in any.</summary>
internal sealed class RotatedPeaks
{
    private const int Directions = 180;
    private static readonly double[] Cosines = Table(angle => angle.Cos), Sines = Table(angle => angle.Sin);

    // A coarse look first raises the peaks, so that the full one skips nearly everything.
    private static readonly int[] Strides = [101, 11, 1];
    private readonly double[] peaks = new double[Cosines.Length];

    /// <summary>Of two components at right angles, of one length.</summary>
    public static RotD Of(double[] first, double[] second) =>
        OfLanes([.. first.Select(value => new Vector<double>(value))], [.. second.Select(value => new Vector<double>(value))], 1)[0];

    /// <summary>Of the pseudo-acceleration of each oscillator.</summary>
    public static RotD[] OfOscillators(OscillatorBank bank, IReadOnlyList<double> periodsS, double[] first, double[] second, Work work)
    {
        var results = new RotD[periodsS.Count];
        int longest = bank.Groups.Max(group => group.Steps(first.Length));
        MemoryBudget.Require(16.0 * Vector<double>.Count * longest * work.Threads, "RotD of this record", "Cut the record, or use fewer threads.");
        Vector<double>[] History() => GC.AllocateUninitializedArray<Vector<double>>(longest);
        work.For("RotD", bank.Groups.Count, () => (First: History(), Second: History()), (index, history) =>
        {
            OscillatorGroup group = bank.Groups[index];
            group.Displacements(first, history.First);
            group.Displacements(second, history.Second);
            int steps = group.Steps(first.Length);
            foreach ((int period, RotD sd) in group.Indices.Zip(OfLanes(history.First.AsSpan(0, steps), history.Second.AsSpan(0, steps), group.Indices.Count)))
            {
                double omegaSquared = Math.Pow(Math.Tau / periodsS[period], 2);
                results[period] = new RotD(omegaSquared * sd.RotD50, omegaSquared * sd.RotD100);
            }
        });
        return results;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RotD[] OfLanes(ReadOnlySpan<Vector<double>> first, ReadOnlySpan<Vector<double>> second, int laneCount)
    {
        RotatedPeaks[] lanes = [.. Enumerable.Range(0, laneCount).Select(_ => new RotatedPeaks())];
        double[] floors = new double[Vector<double>.Count];
        Array.Fill(floors, double.PositiveInfinity);
        foreach (int stride in Strides)
        {
            for (int lane = 0; lane < laneCount; lane++)
            {
                floors[lane] = Math.Pow(TensorPrimitives.Min<double>(lanes[lane].peaks), 2);
            }

            var floor = new Vector<double>(floors);
            for (int i = 0; i < first.Length; i += stride)
            {
                Vector<double> x = first[i], y = second[i], excess = (x * x) + (y * y) - floor;
                for (int lane = Vector.GreaterThanAny(excess, Vector<double>.Zero) ? 0 : laneCount; lane < laneCount; lane++)
                {
                    if (excess[lane] > 0)
                    {
                        lanes[lane].See(x[lane], y[lane]);
                    }
                }
            }
        }

        return [.. lanes.Select(lane => new RotD(Statistics.Median(lane.peaks[..Directions]), lane.peaks.Max()))];
    }

    /// <summary>Padded to whole vectors with directions that come round again.</summary>
    private static double[] Table(Func<(double Sin, double Cos), double> part) =>
        [.. Enumerable.Range(0, Directions + (-Directions & (Vector<double>.Count - 1))).Select(degrees => part(Angle.SinCos(degrees)))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void See(double x, double y)
    {
        double[] cosines = Cosines, sines = Sines;
        for (int i = 0; i < peaks.Length; i += Vector<double>.Count)
        {
            Vector<double> along = Vector.Abs((x * new Vector<double>(cosines, i)) + (y * new Vector<double>(sines, i)));
            Vector.MaxNative(along, new Vector<double>(peaks, i)).CopyTo(peaks, i);
        }
    }
}
