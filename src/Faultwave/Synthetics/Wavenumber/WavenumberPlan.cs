using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Faultwave.Earth;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>
/// Which wavenumbers are summed. The sum for a depth ends where waves decay to nothing on their way to the receiver. Where they
/// do not (a source near the receiver's depth), the integrand is smooth past the slowest wave, and a taper many Bessel cycles long
/// ends the sum for each distance.
/// </summary>
internal sealed class WavenumberPlan
{
    private const double BaseDecay = 15, BaseTaperRadians = 56;
    private const double MostTableBytes = 2e9;
    private readonly LayeredModel model;
    private readonly double slowestWaveRatio;
    private readonly Vector<float>[][] tapers;

    /// <param name="settings">Already checked.</param>
    /// <param name="paths">The depths and distances wanted.</param>
    /// <param name="periodKm">The spacing of Bouchon's repeated sources.</param>
    /// <param name="reach">How many times further than by default the sums go.</param>
    /// <param name="work">For the tables.</param>
    public WavenumberPlan(WavenumberSettings settings, IReadOnlyList<SourcePath> paths, double periodKm, double reach, Work work)
    {
        (model, Settings, StepPerKm, NegligibleDecay) = (settings.Model, settings, Math.Tau / periodKm, reach * BaseDecay);
        slowestWaveRatio = model.HasWater ? 0.6 : 0.8;
        DepthsM = [.. paths.Select(path => 1e3 * path.DepthKm).Distinct()];
        double[] distancesKm = [.. paths.Select(path => path.DistanceKm).Distinct()];
        Dictionary<double, int> distanceIndex = distancesKm.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        DistanceOfPath = [.. paths.Select(path => distanceIndex[path.DistanceKm])];
        ILookup<double, int> byDepth = Enumerable.Range(0, paths.Count).ToLookup(path => 1e3 * paths[path].DepthKm);
        PathsOfDepth = [.. DepthsM.Select(depthM => byDepth[depthM].ToArray())];

        double[] separationsKm = [.. distancesKm.Select(_ => double.PositiveInfinity)];
        for (int path = 0; path < paths.Count; path++)
        {
            ref double nearestKm = ref separationsKm[DistanceOfPath[path]];
            nearestKm = Math.Min(nearestKm, Math.Abs(paths[path].DepthKm - (settings.ReceiverLevelM / 1e3)));
        }

        double[] spans = [.. distancesKm.Select(km => reach * BaseTaperRadians / km / StepPerKm)];
        int[] tails = Tails(spans, separationsKm);
        int slowest = SlowestWaveVector(settings.Grid.Omega(settings.Bins - 1));
        Bessels = work.Map("Bessel functions", tails.Length, i => new BesselTable(distancesKm[i] * StepPerKm, slowest + tails[i]));
        tapers = work.Map("wavenumber tapers", tails.Length, i => BuildTaper(spans[i], tails[i]));
        LongestTail = tails.Max();
    }

    public WavenumberSettings Settings { get; }

    public double StepPerKm { get; }

    /// <summary>A wave that has decayed by exp(-this) is dropped.</summary>
    public double NegligibleDecay { get; }

    /// <summary>The distinct source depths.</summary>
    public double[] DepthsM { get; }

    public int[][] PathsOfDepth { get; }

    /// <summary>Each path's index in <see cref="Bessels"/>.</summary>
    public int[] DistanceOfPath { get; }

    public BesselTable[] Bessels { get; }

    /// <summary>The most vectors that any sum goes past the slowest wave.</summary>
    public int LongestTail { get; }

    /// <summary>
    /// The first vector of wavenumbers past every surface and interface wave, which are a little slower than the slowest body wave.
    /// </summary>
    public int SlowestWaveVector(Complex omega)
    {
        double largest = 0;
        foreach (Layer layer in model.Layers)
        {
            Complex velocity = layer.IsFluid
                ? LayerWaves.VelocityKmS(layer.VpMS, layer.Qp, omega)
                : LayerWaves.VelocityKmS(layer.VsMS, layer.Qs, omega);
            largest = Math.Max(largest, (omega / velocity).Real);
        }

        return (int)Math.Min(((largest / slowestWaveRatio / StepPerKm) + WavenumberNodes.Lag) / Vector<double>.Count, int.MaxValue / 2) + 1;
    }

    /// <summary>A distance's weights for a block that starts this many vectors past the slowest wave (before it, if negative).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector<float>> Taper(int distance, int pastSlowest) =>
        tapers[distance].AsSpan(Math.Clamp(pastSlowest + IntegrandBlock.Capacity, 0, tapers[distance].Length));

    /// <summary>How many vectors each distance's sum can go past the slowest wave.</summary>
    private int[] Tails(double[] taperSpans, double[] separationsKm)
    {
        double[] tails =
            [.. taperSpans.Zip(separationsKm, (span, km) => 1 + (Math.Min(span, NegligibleDecay / km / StepPerKm) / Vector<double>.Count))];
        double vectors = tails.Sum() + ((double)tails.Length * SlowestWaveVector(Settings.Grid.Omega(Settings.Bins - 1)));
        double bytes = vectors * Unsafe.SizeOf<BesselVectors>();

        // The test of convergence holds a longer table beside this one.
        MemoryBudget.Require(3 * Math.Min(bytes, MostTableBytes), "The Bessel functions", "Use fewer distances or samples.");
        return bytes <= MostTableBytes ? [.. tails.Select(tail => (int)tail)] : throw new InputException(
            Invariant($"{model.Name}: the sums would need {vectors * Vector<double>.Count:G2} Bessel values, more than fit in 2 GB. ")
            + "Use fewer distances or samples, a larger sampling interval, or receivers further from the source.");
    }

    /// <summary>A block of ones, then one minus the integral of sin⁸ over <paramref name="span"/> wavenumbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<float>[] BuildTaper(double span, int vectors)
    {
        var taper = new Vector<float>[IntegrandBlock.Capacity + vectors];
        Span<float> packed = MemoryMarshal.Cast<Vector<float>, float>(taper.AsSpan());
        int lanes = Vector<double>.Count;
        for (int n = 0; n < taper.Length * lanes; n++)
        {
            double u = Math.Clamp((n - (IntegrandBlock.Capacity * lanes)) / span, 0, 1);
            (double sin, double cos) = Math.SinCos(Math.PI * u);
            double s2 = sin * sin, weight = 1 - u + (sin * cos * (1 + (s2 * ((2 / 3.0) + (s2 * ((8 / 15.0) + (s2 * 16 / 35)))))) / Math.PI);
            int at = (n / lanes * 2 * lanes) + (n % lanes);
            packed[at] = packed[at + lanes] = (float)weight;
        }

        return taper;
    }
}
