using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Inversion;

/// <summary>Solves again for stations drawn with replacement (Efron 1979), and adds the errors that all stations share.</summary>
internal sealed class Bootstrap(FitProblem problem, DepthScan scan)
{
    /// <summary>Fewer stations have too few distinct resamplings to give an interval.</summary>
    public const int LeastStations = 3;

    // The minima that suit a resampling best are all refined, since any may end lowest.
    private const int Starts = 3;

    // What a triangle and a part of the moment must pay is a judgement, known to about this factor either way.
    private const double PriceRange = 4;

    private readonly (int Depth, Trial Trial)[] minima = [.. scan.Minima.SelectMany((atDepth, depth) => atDepth.Select(trial => (depth, trial)))];
    private readonly double[] depthsKm = [.. problem.DepthsKm], momentsNm = [.. scan.Minima.Select(atDepth => atDepth[0].Mechanism.Tensor.MomentNm)];
    private readonly double durationS = scan.Pulses.Sum(scan.Best.Shares).EndS;

    public SourceModel[] Sources(Work work)
    {
        var sources = new SourceModel[problem.Stations.Length >= LeastStations ? problem.Settings.BootstrapSamples : 0];
        work.For("Bootstrap", sources.Length, () => new SourceSolver(problem) { Tolerance = 5e-4 }, (index, solver) =>
        {
            var random = new RandomStream(problem.Settings.Seed, index);
            solver.Weights = problem.Resampled(random);
            solver.PriceFactor = Math.Pow(PriceRange, random.Uniform(-1, 1));
            (double depthKm, Trial trial) = Solve(solver);
            sources[index] = WithModelError(depthKm, trial, random);
        });
        return sources;
    }

    private (double DepthKm, Trial Trial) Solve(SourceSolver solver)
    {
        var solved = new SortedDictionary<int, Trial>();
        void Refine(int depth, Trial start)
        {
            Trial trial = solver.Refine(scan.Products[depth], start.Mechanism, start.Shares);
            solved[depth] = solved.GetValueOrDefault(depth) is { } before && before.Misfit < trial.Misfit ? before : trial;
        }

        // The duration is chosen again, since a late part that the records barely show can hold much of the moment.
        double Misfit(Trial trial) => Vectors.Dot(solver.Weights, trial.Residuals);
        Trial? lasting = scan.Lengths.Length > 0
            ? scan.Lengths.MinBy(length => Misfit(length.Trial) + (solver.PriceFactor * length.Price)).Trial
            : null;
        foreach ((int depth, Trial start) in minima.OrderBy(minimum => Misfit(minimum.Trial)).Take(Starts))
        {
            Refine(depth, lasting is null || lasting.Shares.Length == start.Shares.Length ? start : start with
            {
                Mechanism = start.Mechanism.Scaled(lasting.Mechanism.Tensor.MomentNm / start.Mechanism.Tensor.MomentNm),
                Shares = lasting.Shares,
            });
        }

        // Walk downhill in depth until both neighbours are worse.
        while (true)
        {
            (int best, Trial trial) = scan.Preferred([.. solved.Select(pair => (pair.Key, pair.Value))]);
            int[] around = problem.DepthsNear(best, 1);
            if (around.All(solved.ContainsKey))
            {
                (double, double) At(int depth) => (depthsKm[depth], solved[depth].Misfit);
                double vertexKm = around.Length == 3 && around.All(depth => solved[depth].Misfit >= trial.Misfit)
                    ? Search.Vertex(At(best - 1), At(best), At(best + 1))
                    : double.NaN;
                return (double.IsFinite(vertexKm) ? vertexKm : depthsKm[best], trial);
            }

            Refine(around.First(depth => !solved.ContainsKey(depth)), trial);
        }
    }

    private double ScannedMomentNm(double depthKm) => Interpolation.Linear(depthsKm, momentsNm, depthKm);

    private SourceModel WithModelError(double depthKm, Trial trial, RandomStream random)
    {
        (ModelError error, FixedSource held) = (problem.Settings.ModelError, problem.Settings.Fixed);
        Mechanism mechanism = error.Applied(trial.Mechanism, held, random, scan.Best.Misfit);
        if (depthsKm.Length > 1)
        {
            // A centroid misplaced within the rupture has the moment that the scan found there; slower or faster rock only rescales depth.
            double withinKm = depthKm + (error.ExtentKmPerS * durationS * random.Gaussian());
            mechanism = mechanism.Scaled(held.MomentNm is null ? ScannedMomentNm(withinKm) / ScannedMomentNm(depthKm) : 1);
            depthKm = Math.Abs(withinKm + (error.DepthKm(depthKm) * random.Gaussian()));
        }

        return new SourceModel(mechanism.Tensor, depthKm)
        {
            TimeFunction = scan.Pulses.Sum(trial.Shares),
            FaultPlane = held.HasAngle ? mechanism.Plane : null,
        };
    }
}
