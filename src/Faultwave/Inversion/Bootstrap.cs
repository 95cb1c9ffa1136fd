using System.Numerics.Tensors;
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

        foreach ((int depth, Trial start) in minima.OrderBy(minimum => TensorPrimitives.Dot<double>(solver.Weights, minimum.Trial.Residuals)).Take(Starts))
        {
            Refine(depth, start);
        }

        // Walk downhill in depth until both neighbours are worse.
        while (true)
        {
            (int best, Trial trial) = solved.MinBy(pair => pair.Value.Misfit);
            int[] around = problem.DepthsNear(best, 1);
            if (around.All(solved.ContainsKey))
            {
                (double, double) At(int depth) => (depthsKm[depth], solved[depth].Misfit);
                double vertexKm = around.Length == 3 ? Search.Vertex(At(best - 1), At(best), At(best + 1)) : double.NaN;
                return (double.IsFinite(vertexKm) ? vertexKm : depthsKm[best], trial);
            }

            Refine(around.First(depth => !solved.ContainsKey(depth)), trial);
        }
    }

    private double ScannedMomentNm(double depthKm) => Interpolation.Linear(depthsKm, momentsNm, depthKm);

    private SourceModel WithModelError(double depthKm, Trial trial, RandomStream random)
    {
        (ModelError error, FixedSource held) = (problem.Settings.ModelError, problem.Settings.Fixed);
        Mechanism mechanism = error.Applied(trial.Mechanism, held, random);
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
