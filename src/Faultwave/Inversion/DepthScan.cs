using Faultwave.Sources;

namespace Faultwave.Inversion;

/// <summary>
/// The global search. Shifts give the misfit many minima, so it starts from a grid of mechanisms with short and long time functions,
/// and lets each depth also try what other depths found.
/// </summary>
internal sealed class DepthScan
{
    // Every so many depths start from the grid.
    private const int SeedSpacing = 3;

    // To be kept, a triangle must lower the misfit by this fraction of itself times the variance reduction; and by more, in
    // proportion, with fewer traces than many, whose noise is easier to fit.
    private const double TriangleCost = 0.01, ManyTraces = 30;

    private const int TrimmedDepths = 4;

    // No real fit is better than this, so gains below it are not worth a triangle.
    private const double MisfitFloor = 0.02;

    private readonly FitProblem problem;
    private readonly Work work;

    public DepthScan(FitProblem problem, PulseTrain pulses, bool trim, Work work)
    {
        (this.problem, this.work, Pulses) = (problem, work, pulses);
        Products = problem.Products(pulses, [.. Enumerable.Range(0, problem.DepthsKm.Count)], work);
        Minima = [.. Products.Select(_ => Array.Empty<Trial>())];
        Seed();
        Spread(depth => [.. Near(depth, SeedSpacing - 1), Best]);
        Slide();
        if (trim && pulses.Count > 1)
        {
            Trim();
        }

        Spread(depth => [.. Near(depth, 1), Best]);
    }

    public PulseTrain Pulses { get; }

    /// <summary>By depth and trace.</summary>
    public TraceProducts[][] Products { get; }

    /// <summary>The distinct minima at each depth, the best first.</summary>
    public Trial[][] Minima { get; private set; }

    /// <summary>One depth's best source with each number of triangles, and its price in misfit; none unless that number was chosen.</summary>
    public (Trial Trial, double Price)[] Lengths { get; private set; } = [];

    public int BestDepth => Preferred([.. Minima.Index().Where(at => at.Item.Length > 0).Select(at => (at.Index, at.Item[0]))]).Depth;

    public Trial Best => Minima[BestDepth][0];

    /// <summary>
    /// The least misfit; but if that lies at the shallowest depth, a deeper source may pay for its misfit with the moment that it saves.
    /// Near the surface P and its echoes nearly cancel, so a much larger source there can fit a little better by chance.
    /// </summary>
    public (int Depth, Trial Trial) Preferred((int Depth, Trial Trial)[] byDepth)
    {
        (int depth, Trial least) = byDepth.MinBy(at => at.Trial.Misfit);
        if (depth > 0 || Pulses.Count == 1)
        {
            return (depth, least);
        }

        double price = new ShareSearch(problem.Settings).MomentPrice(least) / least.Mechanism.Tensor.MomentNm;
        return byDepth.MinBy(at => at.Trial.Misfit + (price * at.Trial.Mechanism.Tensor.MomentNm));
    }

    private static Trial[] Distinct(IEnumerable<Trial> trials)
    {
        const double SameCosine = 0.97;
        static double Cosine(MomentTensor a, MomentTensor b) => a.Dot(b) / (2 * a.MomentNm * b.MomentNm);
        var kept = new List<Trial>();
        foreach (Trial trial in trials.OrderBy(trial => trial.Misfit)
            .Where(trial => !kept.Any(better => Cosine(better.Mechanism.Tensor, trial.Mechanism.Tensor) > SameCosine)))
        {
            kept.Add(trial);
        }

        return [.. kept];
    }

    /// <summary>So many of the shares, from a first one, summing to 1; even shares if those are all empty.</summary>
    private static double[] Part(double[] shares, int first, int count)
    {
        double[] part = [.. Enumerable.Range(first, count).Select(shares.ElementAtOrDefault)];
        double sum = part.Sum();
        return [.. part.Select(share => sum > 0 ? share / sum : 1.0 / count)];
    }

    private IEnumerable<Trial> Near(int depth, int reach) => problem.DepthsNear(depth, reach).SelectMany(near => Minima[near].Take(1));

    private void Seed()
    {
        Mechanism[] grid = new MechanismSearch(problem.Settings.Tensor, problem.Settings.Fixed).Grid();
        double[] fractions = [0.08, 0.25, 0.6];
        int[] lengths = [.. fractions.Select(fraction => (int)Math.Ceiling(fraction * Pulses.Count)).Distinct()];
        double[] Hump(int length) => Part([.. Enumerable.Range(0, length).Select(k => Math.Min(k + 1.0, length - k))], 0, Pulses.Count);
        Update("Searching mechanisms", (depth, solver) => depth % SeedSpacing == 0
            ? lengths.Select(Hump).Select(shares => solver.Refine(Products[depth], solver.BestOf(grid, Products[depth], shares), shares))
            : []);
    }

    private void Spread(Func<int, Trial[]> startsAt) => Update("Scanning depths", (depth, solver) =>
        [.. Minima[depth], .. startsAt(depth).Distinct().Except(Minima[depth])
            .Select(start => solver.Refine(Products[depth], start.Mechanism, start.Shares))]);

    /// <summary>A later time function with earlier shifts is nearly the same synthetic, and no small step leads from one to the other.</summary>
    private void Slide()
    {
        (var solver, int depth) = (new SourceSolver(problem), BestDepth);
        int[] steps = Pulses.Count > 1 ? [-1, 1] : [];
        foreach (int by in steps)
        {
            while (Minima[depth][0] is var now && solver.Refine(Products[depth], now.Mechanism, Part(now.Shares, by, Pulses.Count)) is var slid
                && slid.Misfit < now.Misfit - 1e-4)
            {
                Minima[depth] = Distinct([slid, .. Minima[depth]]);
            }
        }
    }

    /// <summary>
    /// Chooses the number of triangles, and solves every depth again with that many. It is chosen among the best few depths, since a long
    /// time function can stand in for the depth phases of a deeper source.
    /// </summary>
    private void Trim()
    {
        Trial whole = Best;
        double momentPrice = new ShareSearch(problem.Settings).MomentPrice(whole) / whole.Mechanism.Tensor.MomentNm;
        double unexplained = Math.Clamp(whole.Misfit, 0, 1);
        double trianglePrice = TriangleCost * Math.Max(1, ManyTraces / problem.Targets.Length) * (unexplained + MisfitFloor) * (1 - unexplained);
        (Trial Trial, double Price) Priced(Trial trial) =>
            (trial, (trianglePrice * trial.Shares.Length) + (momentPrice * trial.Mechanism.Tensor.MomentNm));
        static double Cost((Trial Trial, double Price) length) => length.Trial.Misfit + length.Price;
        int[] depths = [.. Enumerable.Range(0, Minima.Length).OrderBy(depth => Minima[depth][0].Misfit).Take(TrimmedDepths).Union([BestDepth])];
        Lengths = work.Map("Choosing the duration", depths.Length, i => Shortenings(depths[i]).Select(Priced).ToArray())
            .MinBy(lengths => lengths.Min(Cost))!;
        Trial chosen = Lengths.MinBy(Cost).Trial;
        Update("Scanning depths", (depth, each) => Minima[depth].Select(trial => (trial.Mechanism, Part(trial.Shares, 0, chosen.Shares.Length)))
            .Append((chosen.Mechanism, chosen.Shares)).Select(start => each.Refine(Products[depth], start.Item1, start.Item2)));
    }

    /// <summary>A depth's best source with ever fewer triangles.</summary>
    private IEnumerable<Trial> Shortenings(int depth)
    {
        var solver = new SourceSolver(problem);
        Trial trial = Minima[depth][0];
        yield return trial;
        for (int count = Pulses.Count - 1; count > 0; count--)
        {
            // An empty last triangle just goes. Otherwise the first may go instead, since the shifts can take up a common delay.
            Trial longer = trial;
            yield return trial = longer.Shares[^1] == 0
                ? longer with { Shares = longer.Shares[..count] }
                : Enumerable.Range(0, 2).Select(first => solver.Refine(Products[depth], longer.Mechanism, Part(longer.Shares, first, count)))
                    .MinBy(shorter => shorter.Misfit)!;
        }
    }

    private void Update(string stage, Func<int, SourceSolver, IEnumerable<Trial>> trialsAt)
    {
        var next = new Trial[Minima.Length][];
        work.For(stage, next.Length, () => new SourceSolver(problem), (depth, solver) => next[depth] = Distinct(trialsAt(depth, solver)));
        Minima = next;
    }
}
