using System.Numerics;
using Faultwave.Numerics;
using Faultwave.Synthetics;

namespace Faultwave.Inversion;

/// <summary>The traces, depths and settings of one fit, indexed for the solver.</summary>
internal sealed class FitProblem
{
    public FitProblem(
        IReadOnlyList<FitTrace> traces, IReadOnlyList<IReadOnlyList<GreensFunctionSet>> greens, IReadOnlyList<double> depthsKm, FitSettings settings)
    {
        (DepthsKm, Settings) = (depthsKm, settings);
        ShiftGroups = Grouped(traces, trace => trace.ShiftGroup);
        Stations = Grouped(traces, trace => trace.Station);
        Targets = new FitTarget[traces.Count];
        foreach (int[] group in ShiftGroups)
        {
            double maxShiftS = group.Min(i => traces[i].MaxShiftS);
            Array.ForEach(group, i => Targets[i] = new FitTarget(traces[i], greens[i], maxShiftS));
        }

        double power = Targets.Sum(target => target.Trace.Weight * target.UnshiftedPower);
        Weights = power is > 0 and < double.PositiveInfinity
            ? [.. traces.Select(trace => trace.Weight / power)]
            : throw new InputException("the windows to fit hold only zeros, or values that are not finite. Check the records and the origin time.");
    }

    public FitTarget[] Targets { get; }

    public IReadOnlyList<double> DepthsKm { get; }

    public FitSettings Settings { get; }

    /// <summary>The traces that share each shift.</summary>
    public int[][] ShiftGroups { get; }

    /// <summary>The traces of each station.</summary>
    public int[][] Stations { get; }

    /// <summary>Scaled so that no source at all has a misfit of 1.</summary>
    public double[] Weights { get; }

    public double DtS => Targets[0].Grid.DtS;

    /// <summary>The indices of the depths within so many steps of one.</summary>
    public int[] DepthsNear(int depth, int reach) =>
        [.. Enumerable.Range(depth - reach, (2 * reach) + 1).Where(near => near >= 0 && near < DepthsKm.Count)];

    /// <summary>The products of every trace, by depth.</summary>
    public TraceProducts[][] Products(PulseTrain pulses, IReadOnlyList<int> depths, Work work)
    {
        double perDepth = Targets.Sum(target =>
            target.Couples.Length * (double)pulses.Count * (target.Lags + ((target.Couples.Length + 1) * (pulses.Count + 1.0) / 4)));
        MemoryBudget.Require(
            sizeof(double) * perDepth * depths.Count,
            Invariant($"fitting {pulses.Count} triangles to {Targets.Length} traces at {depths.Count} depths"),
            "Use wider triangles, a shorter time function or fewer depths.");
        TraceProducts[][] products = [.. depths.Select(_ => new TraceProducts[Targets.Length])];
        work.For("Correlations", Targets.Length, i =>
        {
            var scratch = new Complex[Targets[i].Grid.Bins];
            for (int d = 0; d < depths.Count; d++)
            {
                products[d][i] = new TraceProducts(Targets[i], depths[d], pulses, scratch);
            }
        });
        return products;
    }

    /// <summary>The weights of stations drawn with replacement; one fewer than there are, for an unbiased variance (Rao and Wu 1988).</summary>
    public double[] Resampled(RandomStream random)
    {
        var weights = new double[Weights.Length];
        for (int draw = 1; draw < Stations.Length; draw++)
        {
            Array.ForEach(Stations[random.Index(Stations.Length)], i => weights[i] += Weights[i]);
        }

        return weights;
    }

    private static int[][] Grouped(IReadOnlyList<FitTrace> traces, Func<FitTrace, string> key) =>
        [.. Enumerable.Range(0, traces.Count).GroupBy(i => key(traces[i])).Select(group => group.ToArray())];
}
