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
            int[] around = [.. Enumerable.Range(best - 1, 3).Where(depth => depth >= 0 && depth < problem.DepthsKm.Count)];
            if (around.All(solved.ContainsKey))
            {
                (double, double) At(int depth) => (problem.DepthsKm[depth], solved[depth].Misfit);
                double vertexKm = around.Length == 3 ? Search.Vertex(At(best - 1), At(best), At(best + 1)) : double.NaN;
                return (double.IsFinite(vertexKm) ? vertexKm : problem.DepthsKm[best], trial);
            }

            Refine(around.First(depth => !solved.ContainsKey(depth)), trial);
        }
    }

    private SourceModel WithModelError(double depthKm, Trial trial, RandomStream random)
    {
        (ModelError error, FixedSource held) = (problem.Settings.ModelError, problem.Settings.Fixed);
        Mechanism mechanism = error.Applied(trial.Mechanism, held, random);
        double movedKm = problem.DepthsKm.Count > 1 ? Math.Abs(depthKm + (error.DepthKm(depthKm) * random.Gaussian())) : depthKm;
        return new SourceModel(mechanism.Tensor, movedKm)
        {
            TimeFunction = scan.Pulses.Sum(trial.Shares),
            FaultPlane = held.HasAngle ? mechanism.Plane : null,
        };
    }
}
