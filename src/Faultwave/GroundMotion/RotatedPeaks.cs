using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Faultwave.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Faultwave.GroundMotion;

/// <summary>The median and the largest, over horizontal directions 1° apart, of the peak in that direction (Boore 2010).</summary>
/// <param name="RotD50">The median.</param>
/// <param name="RotD100">The largest.</param>
public readonly record struct RotD(double RotD50, double RotD100);

/// <summary>
/// The peaks of a horizontal motion in every direction. A first pass finds those in four directions, which set a floor under all. The
/// second passes over samples below that floor, so it is exact, and neither keeps the motion in memory.
/// </summary>
internal sealed class RotatedPeaks
{
    private const int Directions = 180;
    private static readonly double[] Cosines = Table(angle => angle.Cos), Sines = Table(angle => angle.Sin);

    private readonly double[] peaks = new double[Cosines.Length];

    /// <summary>Of two components at right angles, of one length.</summary>
    public static RotD Of(double[] first, double[] second)
    {
        var lane = new RotatedPeaks();
        Follow(first, second, new Search(Follow(first, second, default(Extremes)), [lane]));
        return lane.Scaled(1);
    }

    /// <summary>Of the pseudo-acceleration of each oscillator.</summary>
    public static RotD[] OfOscillators(OscillatorBank bank, IReadOnlyList<double> periodsS, double[] first, double[] second, Work work)
    {
        var results = new RotD[periodsS.Count];
        work.For("RotD", bank.Groups.Count, index =>
        {
            OscillatorGroup group = bank.Groups[index];
            RotatedPeaks[] lanes = [.. group.Indices.Select(_ => new RotatedPeaks())];
            group.Follow(first, second, new Search(group.Follow(first, second, default(Extremes)), lanes));
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                results[group.Indices[lane]] = lanes[lane].Scaled(Math.Pow(Math.Tau / periodsS[group.Indices[lane]], 2));
            }
        });
        return results;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TObserver Follow<TObserver>(double[] first, double[] second, TObserver observer)
        where TObserver : struct, IPairObserver
    {
        for (int i = 0; i < first.Length; i++)
        {
            observer.See(Vector512.Create(first[i]), Vector512.Create(second[i]));
        }

        return observer;
    }

    /// <summary>Padded to whole vectors with directions that come round again.</summary>
    private static double[] Table(Func<(double Sin, double Cos), double> part) =>
        [.. Enumerable.Range(0, Directions + (-Directions & (Lanes.Count - 1))).Select(degrees => part(Angle.SinCos(degrees)))];

    private RotD Scaled(double factor) => new(factor * Statistics.Median(peaks[..Directions]), factor * peaks.Max());

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void See(double x, double y)
    {
        Span<Lanes> most = MemoryMarshal.Cast<double, Lanes>(peaks.AsSpan());
        ReadOnlySpan<Lanes> cosines = MemoryMarshal.Cast<double, Lanes>(Cosines.AsSpan()), sines = MemoryMarshal.Cast<double, Lanes>(Sines.AsSpan());
        for (int i = 0; i < most.Length; i++)
        {
            most[i] = Vector512.MaxNative(most[i], Vector512.Abs((x * cosines[i]) + (y * sines[i])));
        }
    }

    /// <summary>The point that has gone farthest in one direction.</summary>
    private struct Extreme
    {
        public Lanes Reach, X, Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void See(Lanes along, Lanes x, Lanes y)
        {
            Lanes reach = Vector512.Abs(along), farther = Vector512.GreaterThan(reach, Reach);
            X = Vector512.ConditionalSelect(farther, x, X);
            Y = Vector512.ConditionalSelect(farther, y, Y);
            Reach = Vector512.MaxNative(reach, Reach);
        }
    }

    private struct Extremes : IPairObserver
    {
        public Extreme First, Second, Sum, Difference;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void See(Lanes x, Lanes y)
        {
            First.See(x, x, y);
            Second.See(y, x, y);
            Sum.See(x + y, x, y);
            Difference.See(x - y, x, y);
        }
    }

    private readonly struct Search : IPairObserver
    {
        private readonly RotatedPeaks[] lanes;
        private readonly Lanes floorSquared;

        public Search(Extremes found, RotatedPeaks[] lanes)
        {
            (this.lanes, floorSquared) = (lanes, Vector512.Create(double.PositiveInfinity));
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                foreach (Extreme point in new[] { found.First, found.Second, found.Sum, found.Difference })
                {
                    lanes[lane].See(point.X[lane], point.Y[lane]);
                }

                floorSquared = floorSquared.WithElement(lane, Math.Pow(lanes[lane].peaks.Min(), 2));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void See(Lanes x, Lanes y)
        {
            ulong over = Vector512.GreaterThan((x * x) + (y * y), floorSquared).ExtractMostSignificantBits();
            if (over != 0)
            {
                SeeEach(lanes, over, x, y);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private static void SeeEach(RotatedPeaks[] lanes, ulong chosen, Lanes x, Lanes y)
        {
            for (; chosen != 0; chosen &= chosen - 1)
            {
                int lane = (int)ulong.TrailingZeroCount(chosen);
                lanes[lane].See(x[lane], y[lane]);
            }
        }
    }
}
