using System.Numerics.Tensors;
using Faultwave.Numerics;

namespace Faultwave.Scaling.Regression;

/// <summary>One regression of log10 A = E + D(r) + S (Chan, Herrmann and Jiao 2002), with its intervals.</summary>
internal sealed class TermRegression
{
    public const int MostSites = 5000;

    private const int MostPasses = 10;

    // A term whose variance is this many times a record's is held by rounding errors alone.
    private const double UnresolvedVariance = 1e7;

    private readonly TermEquations equations;
    private readonly TermSolution solution;
    private readonly Jackknife jackknife;
    private readonly double variance, robustGain;

    private TermRegression(TermEquations equations, TermSolution solution, Jackknife jackknife)
    {
        (this.equations, this.solution, this.jackknife) = (equations, solution, jackknife);

        // Down-weighted records resist a change less than their weights say (Huber 1981, section 7.6).
        robustGain = solution.Weights.Sum() / Math.Max(1, solution.Weights.Count(1.0));
        variance = robustGain * solution.Residuals.Zip(solution.Weights, (residual, weight) => weight * residual * residual).Sum() / solution.Freedom;
    }

    /// <summary>Solves with settings whose nodes, reference distance and reference sites are settled.</summary>
    public static RegressionResult Solve(
        NetworkAmplitudes network, AmplitudeSeries series, RegressionSettings settings, Jackknife jackknife, Findings findings, Work work)
    {
        HashSet<RecordValue> outliers = [];
        for (int pass = 1; ; pass++)
        {
            var remarks = new Findings();
            (RecordValue[] records, TermEquations equations, TermSolution solution) = Fit(network, series, settings, outliers, remarks);

            // An outlier drags the other records of its event and site along, so only those near the worst go at once.
            double limit = Math.Max(Math.Log10(settings.OutlierFactor), 0.75 * Statistics.Peak(solution.Residuals));
            RecordValue[] worst = [.. records.Where((_, i) => Math.Abs(solution.Residuals[i]) > limit)];
            if (worst.Length == 0 || pass == MostPasses)
            {
                findings.Add(remarks);
                return new TermRegression(equations, solution, jackknife).Result(series, records, work);
            }

            outliers.UnionWith(worst);
            Array.ForEach(worst, record => findings.LeaveOut(
                series, $"{network.Sites[record.Site].Name}, event {network.Events[record.Event].Name}",
                Invariant($"over {settings.OutlierFactor:G4} times from the fit, as from a dead channel or wrong gain (scaling.outlier_factor)")));
        }
    }

    private static (RecordValue[], TermEquations, TermSolution) Fit(
        NetworkAmplitudes network, AmplitudeSeries series, RegressionSettings settings, HashSet<RecordValue> outliers, Findings findings)
    {
        var selection = RecordSelection.Of(network, series, settings, outliers, findings);
        var equations = new TermEquations(selection.Records, selection.NodesKm);
        if (equations.Sites.Length > MostSites)
        {
            throw new InputException(Invariant($"{equations.Sites.Length} sites are more than the {MostSites} that can be solved. Split the region"));
        }

        if (selection.Records.Length <= equations.Events.Length + equations.Size - 2 && settings.Smoothing == 0)
        {
            throw new InputException(Invariant(
                $"{selection.Records.Length} records are too few for {equations.Events.Length} events, {equations.Sites.Length} sites and ")
                + Invariant($"{selection.NodesKm.Length} nodes. Add records, or use fewer nodes (scaling.nodes_km)"));
        }

        return (selection.Records, equations, new TermSolution(equations, settings, site => settings.IsReferenceSite!(network.Sites[site])));
    }

    private RegressionResult Result(AmplitudeSeries series, RecordValue[] records, Work work)
    {
        int size = equations.Size, sites = equations.Sites.Length;
        double[] inverse = solution.Factor.Inverse();
        double[] formal = [.. Enumerable.Range(0, size).Select(unknown => inverse[(unknown * size) + unknown] - solution.ConstraintVariance)];
        if (formal.Max() > UnresolvedVariance)
        {
            throw solution.Unresolved(sites + TensorPrimitives.IndexOfMax<double>(formal.AsSpan(sites)));
        }

        double[][] changes = work.Map("Resampling events", jackknife.Groups, ChangeWithout);

        // A term that rests on one event does not move when that event is left out, so the formal error is a floor.
        Term TermOf(int unknown, int count) => new(
            solution.Unknowns[unknown], jackknife.Margin90([.. changes.Select(change => change[unknown])], variance * formal[unknown]), count);
        var ofSite = records.CountBy(record => record.Site).ToDictionary();
        (Term[] excitations, double[] meanShifts) = Excitations(changes);
        return new RegressionResult
        {
            Series = series,
            Records = records,
            Residuals = solution.Residuals,
            Rms = Statistics.Rms(solution.Residuals),
            NodesKm = equations.NodesKm,
            DistanceTerms = [.. DistanceNodes.Support(equations.NodesKm, records).Select((count, node) => TermOf(sites + node, count))],
            SiteTerms = equations.Sites.Index().ToDictionary(site => site.Item, site => TermOf(site.Index, ofSite[site.Item])),
            ExcitationTerms = equations.Events.Zip(excitations).ToDictionary(),
            Evidence = Evidence(inverse, changes, meanShifts),
        };
    }

    /// <summary>How the site and distance terms change when a group of events is left out.</summary>
    private double[] ChangeWithout(int group)
    {
        const double Ridge = 1e-9;
        int size = equations.Size;
        double[] matrix = [.. solution.Matrix];
        int[] events = [.. Enumerable.Range(0, equations.Events.Length).Where(quake => jackknife.GroupOf(equations.Events[quake]) == group)];
        double[] change = equations.RightSide(events, solution.Weights, solution.Residuals);
        equations.Accumulate(events, solution.Weights, -1, matrix);
        for (int unknown = 0; unknown < size; unknown++)
        {
            // Holds still a term that only this group bears on.
            matrix[(unknown * size) + unknown] += Ridge * solution.Matrix[(unknown * size) + unknown];
        }

        (Cholesky.Of(matrix, size) ?? solution.Factor).SolveInPlace(change);
        TensorPrimitives.Multiply(change, -robustGain, change);
        return change;
    }

    private (Term[] Terms, double[] MeanShifts) Excitations(double[][] changes)
    {
        var terms = new Term[equations.Events.Length];
        double[] shifts = new double[changes.Length], meanShifts = new double[changes.Length];
        for (int quake = 0; quake < terms.Length; quake++)
        {
            for (int group = 0; group < changes.Length; group++)
            {
                shifts[group] = -equations.MeanPath(quake, solution.Weights, changes[group]);
                meanShifts[group] += shifts[group] / terms.Length;
            }

            ReadOnlySpan<double> weights = solution.Weights.AsSpan(equations.RecordsOf(quake));
            double ownMargin = jackknife.Coverage90 * Math.Sqrt(variance / Vectors.Sum(weights));
            terms[quake] = new Term(solution.Excitations[quake], double.Hypot(ownMargin, jackknife.Margin90(shifts)), weights.Length);
        }

        return (terms, meanShifts);
    }

    private PathEvidence Evidence(double[] inverse, double[][] changes, double[] meanShifts)
    {
        // Exact data would otherwise have infinite weight.
        const double LeastVariance = 1e-6;
        int size = equations.Size, sites = equations.Sites.Length, nodes = equations.NodesKm.Length;
        double scale = 1 / Math.Max(variance, LeastVariance);
        double[] covariance = [.. Enumerable.Range(sites, nodes).SelectMany(row => inverse[((row * size) + sites)..((row + 1) * size)])];
        double[] information = (Cholesky.Of(covariance, nodes) ?? throw solution.Unresolved(size - 1)).Inverse();
        double[] Pull(double[] terms) =>
            [.. Enumerable.Range(0, nodes).Select(row => scale * Vectors.Dot(information.AsSpan(row * nodes, nodes), terms))];

        (double[], double)[] replicates =
            [.. changes.Select((change, group) => (Pull([.. change[sites..].Zip(solution.DistanceTerms, (a, b) => a + b)]), meanShifts[group]))];
        double[] unsmoothed = [.. information];
        solution.AddPenalties(unsmoothed, sites, -1);
        TensorPrimitives.Multiply(unsmoothed, scale, unsmoothed);
        return new PathEvidence(unsmoothed, Pull(solution.DistanceTerms), replicates, values =>
        {
            double[] unknowns = solution.UnknownsFor(values);
            return (Pull(unknowns[sites..]),
                equations.Events.Select((quake, i) => (quake, equations.Excitation(i, solution.Weights, values, unknowns))));
        });
    }
}
