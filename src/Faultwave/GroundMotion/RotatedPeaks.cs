using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Faultwave.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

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
        OfLanes([.. first.Select(value => Vector512.Create(value))], [.. second.Select(value => Vector512.Create(value))], 1)[0];

    /// <summary>Of the pseudo-acceleration of each oscillator.</summary>
    public static RotD[] OfOscillators(OscillatorBank bank, IReadOnlyList<double> periodsS, double[] first, double[] second, Work work)
    {
        var results = new RotD[periodsS.Count];
        int longest = bank.Groups.Max(group => group.Steps(first.Length));
        MemoryBudget.Require(16.0 * Lanes.Count * longest * work.Threads, "RotD of this record", "Cut the record, or use fewer threads.");
        Lanes[] History() => GC.AllocateUninitializedArray<Lanes>(longest);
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
    private static RotD[] OfLanes(ReadOnlySpan<Lanes> first, ReadOnlySpan<Lanes> second, int laneCount)
    {
        RotatedPeaks[] lanes = [.. Enumerable.Range(0, laneCount).Select(_ => new RotatedPeaks())];
        double[] floors = new double[Lanes.Count];
        Array.Fill(floors, double.PositiveInfinity);
        foreach (int stride in Strides)
        {
            for (int lane = 0; lane < laneCount; lane++)
            {
                floors[lane] = Math.Pow(lanes[lane].peaks.Min(), 2);
            }

            var floor = Vector512.Create(floors);
            for (int i = 0; i < first.Length; i += stride)
            {
                Lanes x = first[i], y = second[i];
                for (ulong over = Vector512.GreaterThan((x * x) + (y * y), floor).ExtractMostSignificantBits(); over != 0; over &= over - 1)
                {
                    int lane = (int)ulong.TrailingZeroCount(over);
                    lanes[lane].See(first[i][lane], second[i][lane]);
                }
            }
        }

        return [.. lanes.Select(lane => new RotD(Statistics.Median(lane.peaks[..Directions]), lane.peaks.Max()))];
    }

    /// <summary>Padded to whole vectors with directions that come round again.</summary>
    private static double[] Table(Func<(double Sin, double Cos), double> part) =>
        [.. Enumerable.Range(0, Directions + (-Directions & (Lanes.Count - 1))).Select(degrees => part(Angle.SinCos(degrees)))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void See(double x, double y)
    {
        double[] cosines = Cosines, sines = Sines;
        for (int i = 0; i < peaks.Length; i += Lanes.Count)
        {
            Lanes along = Vector512.Abs((x * Vector512.Create(cosines, i)) + (y * Vector512.Create(sines, i)));
            Vector512.MaxNative(along, Vector512.Create(peaks, i)).CopyTo(peaks, i);
        }
    }
}
