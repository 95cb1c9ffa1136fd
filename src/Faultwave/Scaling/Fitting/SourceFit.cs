using System.Numerics.Tensors;
using Faultwave.Numerics;
using Faultwave.Scaling.Regression;

namespace Faultwave.Scaling.Fitting;

/// <summary>What the excitation terms of all events share.</summary>
/// <param name="KappaS">The decay exp(-π κ f).</param>
/// <param name="LogStressBar">log10 of the stress parameter.</param>
/// <param name="LogAmplification">log10 of the mean reference site's amplification.</param>
internal readonly record struct SourceParameters(double KappaS, double LogStressBar, double LogAmplification)
{
    public const int Kappa = 0, Stress = 1, Amplification = 2, Count = 3;

    public SourceParameters Plus(ReadOnlySpan<double> step) =>
        new(KappaS + step[Kappa], LogStressBar + step[Stress], LogAmplification + step[Amplification]);
}

/// <summary>
/// Fits each event's magnitude and the shared <see cref="SourceParameters"/> to the excitation terms. Three equations are solved together
/// by Newton's method: least squares for κ over the small events, least squares for stress over all, and no mean error in the known Mw.
/// </summary>
internal sealed class SourceFit
{
    public const double LeastLogStressBar = 0, MostLogStressBar = 3, MostKappaS = 0.25;
    public const int FewestFrequencies = 3;

    // Below this, the spectrum from 1 to 12 Hz hardly depends on stress (Chan, Herrmann and Jiao 2002).
    private const double SmallMw = 2.5;
    private const int MostSteps = 25;
    private static readonly double[] GridMw = Interpolation.LinearSpaced(-3, 9, 61);
    private static readonly double[] Increments = [1e-4, 1e-2, 0], LargestSteps = [0.02, 0.4, 1];

    private readonly IReadOnlyList<RegressionResult> regressions;
    private readonly Quake[] quakes;
    private readonly bool[] isFitted;

    public SourceFit(IReadOnlyList<RegressionResult> regressions, IReadOnlyList<ScalingEvent> events, ModelFitSettings settings)
    {
        this.regressions = regressions;
        quakes = [.. events.Select((quake, index) => new Quake(index, quake.KnownMw, regressions)).Where(quake =>
            quake.Sets.DistinctBy(set => regressions[set].Series.FrequencyHz).Count() >= FewestFrequencies)];
        if (quakes.Length == 0)
        {
            throw new InputException(Invariant($"no event has excitation terms at {FewestFrequencies} frequencies"));
        }

        isFitted = [settings.KappaS is null, settings.StressBar is null, Anchors > 0];
        Parameters = new SourceParameters(settings.KappaS ?? 0.04, Math.Log10(settings.StressBar ?? 50), 0);
    }

    public SourceParameters Parameters { get; private set; }

    /// <summary>How many of the events have a known Mw.</summary>
    public int Anchors => quakes.Count(quake => quake.KnownMw is not null);

    /// <summary>By index of event.</summary>
    public Dictionary<int, double> Mw() => quakes.ToDictionary(quake => quake.Index, quake => quake.Mw);

    /// <summary>The magnitude up to which events bear on κ: 2.5, or more so as to take in a third of them.</summary>
    public double SmallUpToMw { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the last fit stopped changing.</summary>
    public bool Converged { get; private set; }

    /// <summary>Improves the fit, given the model's excitation for some parameters, a regression and a magnitude.</summary>
    /// <param name="excitation">The model's log amplitude at the reference distance.</param>
    /// <param name="excesses">By regression and event, what the regression adds to that in making an excitation term.</param>
    public void Fit(Func<SourceParameters, Func<int, double, double>> excitation, IReadOnlyList<Dictionary<int, double>> excesses)
    {
        const int StepsThatChooseSmallEvents = 3;
        foreach (Quake quake in quakes)
        {
            quake.Observed = Array.ConvertAll(quake.Sets, set => regressions[set].ExcitationTerms[quake.Index].Value - excesses[set][quake.Index]);
        }

        Converged = false;
        for (int step = 0; step < MostSteps && !Converged; step++)
        {
            Table[] tables = [new(excitation(Parameters), regressions.Count), .. Enumerable.Range(0, SourceParameters.Amplification).Select(index =>
                new Table(excitation(Parameters.Plus([.. Increments.Select((size, i) => i == index ? size : 0)])), regressions.Count))];
            Array.ForEach(quakes, quake => quake.Fit(tables));
            if (step < StepsThatChooseSmallEvents)
            {
                SmallUpToMw = Math.Max(SmallMw, Statistics.Quantile(quakes.Select(quake => quake.Mw), 1.0 / 3) + 1e-9);
                Array.ForEach(quakes, quake => quake.IsSmall = quake.Mw <= SmallUpToMw);
            }

            double[] change = BoundedStep();
            double excess = change.Zip(LargestSteps, (size, largest) => Math.Abs(size) / largest).Max();
            SourceParameters next = Parameters.Plus([.. change.Select(size => size / Math.Max(1, excess))]);
            Parameters = next with
            {
                KappaS = isFitted[SourceParameters.Kappa] ? Math.Clamp(next.KappaS, 0, MostKappaS) : next.KappaS,
                LogStressBar =
                    isFitted[SourceParameters.Stress] ? Math.Clamp(next.LogStressBar, LeastLogStressBar, MostLogStressBar) : next.LogStressBar,
            };
            Converged = excess < 2e-3;
        }
    }

    /// <summary>The parameters with each jackknife group left out, to first order, given how that moves each regression's excitation terms.</summary>
    public SourceParameters[] Replicates(Jackknife jackknife, Func<int, double[]> shifts)
    {
        // A parameter that stopped at a bound is still uncertain.
        double[] pending = Step(quakes, new double[regressions.Count], isFitted);
        return [.. Enumerable.Range(0, jackknife.Groups).Select(group => Parameters.Plus(
            [.. Step(quakes.Where(quake => jackknife.GroupOf(quake.Index) != group), shifts(group), isFitted).Zip(pending, (a, b) => a - b)]))];
    }

    /// <summary>Each event's Mw, with the uncertainty of its own terms and of the shared parameters.</summary>
    public Dictionary<int, Parameter> Magnitudes(Jackknife jackknife, SourceParameters[] replicates) => quakes.ToDictionary(one => one.Index, quake =>
    {
        double own = quake.Sets.Select((set, i) => Math.Abs(quake.MwPerTerm[i]) * regressions[set].ExcitationTerms[quake.Index].Margin90).Sum();
        double[] perParameter = Array.ConvertAll(quake.Derivatives, derivative => Vectors.Dot(quake.MwPerTerm, derivative));
        double shared = jackknife.Margin90(Array.ConvertAll(
            replicates, one => Vectors.Dot(perParameter, [one.KappaS, one.LogStressBar, one.LogAmplification])));
        double margin = double.Hypot(own, shared);
        return new Parameter(quake.Mw, new Interval(quake.Mw - margin, quake.Mw + margin));
    });

    /// <summary>The Newton step, holding a parameter that it would push further past its bound.</summary>
    private double[] BoundedStep()
    {
        double[] none = new double[regressions.Count], step = Step(quakes, none, isFitted);
        (double kappa, double stress) = (step[SourceParameters.Kappa], step[SourceParameters.Stress]);
        bool[] isFree = [.. isFitted];
        isFree[SourceParameters.Kappa] &= !(kappa < 0 ? Parameters.KappaS <= 0 : Parameters.KappaS >= MostKappaS);
        isFree[SourceParameters.Stress] &= !(stress < 0 ? Parameters.LogStressBar <= LeastLogStressBar : Parameters.LogStressBar >= MostLogStressBar);
        return isFree.SequenceEqual(isFitted) ? step : Step(quakes, none, isFree);
    }

    private static double[] Step(IEnumerable<Quake> used, double[] shifts, bool[] free)
    {
        double[][] columns = [.. free.Select(_ => new double[SourceParameters.Count])];
        double[] errors = new double[SourceParameters.Count];
        foreach (Quake quake in used)
        {
            for (int equation = 0; equation < free.Length; equation++)
            {
                if (free[equation] && quake.Weights(equation) is { } weights)
                {
                    errors[equation] += equation == SourceParameters.Amplification ? quake.Mw - quake.KnownMw!.Value : 0;
                    for (int i = 0; i < weights.Length; i++)
                    {
                        errors[equation] += weights[i] * (quake.Residuals[i] + shifts[quake.Sets[i]]);
                    }

                    for (int unknown = 0; unknown < free.Length; unknown++)
                    {
                        columns[unknown][equation] += free[unknown] ? Vectors.Dot(weights, quake.Derivatives[unknown]) : 0;
                    }
                }
            }
        }

        return LeastSquares.Solve(columns, errors).Solution;
    }

    /// <summary>The model's excitation on a grid of magnitudes, computed where it is needed.</summary>
    private sealed class Table(Func<int, double, double> excitation, int sets)
    {
        private readonly double?[,] values = new double?[sets, GridMw.Length];

        /// <summary>By the parabola through the two nearest points of the grid, with the mean curvature there.</summary>
        public (double Value, double Slope) At(int set, double mw)
        {
            double spacing = GridMw[1] - GridMw[0];
            int below = Math.Clamp(Interpolation.Segment(GridMw, mw), 1, GridMw.Length - 3);
            (double before, double low, double high, double after) =
                (Point(set, below - 1), Point(set, below), Point(set, below + 1), Point(set, below + 2));
            double t = (mw - GridMw[below]) / spacing, curvature = (before - low - high + after) / 4;
            return (low + (t * (high - low)) + (curvature * t * (t - 1)), (high - low + (curvature * ((2 * t) - 1))) / spacing);
        }

        private double Point(int set, int index) => values[set, index] ??= excitation(set, GridMw[index]);
    }

    /// <summary>One event's terms, and the model linearised about its best magnitude.</summary>
    private sealed class Quake
    {
        private double[][] unexplained = [];

        public Quake(int index, double? knownMw, IReadOnlyList<RegressionResult> regressions)
        {
            (Index, KnownMw) = (index, knownMw);
            Sets = [.. Enumerable.Range(0, regressions.Count).Where(set => regressions[set].ExcitationTerms.ContainsKey(index))];
            (Residuals, MwPerTerm) = (new double[Sets.Length], new double[Sets.Length]);
        }

        public int Index { get; }

        public double? KnownMw { get; }

        public int[] Sets { get; }

        public double Mw { get; private set; } = 3;

        public bool IsSmall { get; set; }

        public double[] Observed { get; set; } = [];

        public double[] Residuals { get; }

        /// <summary>How the best magnitude moves with each term.</summary>
        public double[] MwPerTerm { get; }

        /// <summary>Of the model's terms, by each shared parameter.</summary>
        public double[][] Derivatives { get; private set; } = [];

        /// <summary>The weight of each residual in one of the three equations; null if this event has no part in it.</summary>
        public double[]? Weights(int equation) => equation switch
        {
            SourceParameters.Kappa => IsSmall ? unexplained[equation] : null,
            SourceParameters.Stress => unexplained[equation],
            _ => KnownMw is null ? null : MwPerTerm,
        };

        /// <summary>Takes the model's table, and those with κ and with stress incremented.</summary>
        public void Fit(Table[] tables)
        {
            const int MostMagnitudeSteps = 20;
            double[] slopes = new double[Sets.Length], predicted = new double[Sets.Length];
            for (int step = 1; ; step++)
            {
                for (int i = 0; i < Sets.Length; i++)
                {
                    (predicted[i], slopes[i]) = tables[0].At(Sets[i], Mw);
                }

                TensorPrimitives.Subtract<double>(Observed, predicted, Residuals);
                TensorPrimitives.Divide(slopes, Vectors.SumOfSquares(slopes), MwPerTerm);
                double change = Vectors.Dot(MwPerTerm, Residuals);
                if (Math.Abs(change) < 1e-5 || step == MostMagnitudeSteps)
                {
                    break;
                }

                Mw = Math.Clamp(Mw + Math.Clamp(change, -1, 1), GridMw[0], GridMw[^1]);
            }

            Derivatives =
            [
                .. tables.Skip(1)
                    .Select((table, index) => Sets.Select((set, i) => (table.At(set, Mw).Value - predicted[i]) / Increments[index]).ToArray()),
                [.. Sets.Select(_ => 1.0)],
            ];

            // What a change of magnitude can mimic says nothing about a shared parameter.
            unexplained = [.. from derivative in Derivatives
                              let mimicked = Vectors.Dot(MwPerTerm, derivative)
                              select derivative.Zip(slopes, (value, slope) => value - (mimicked * slope)).ToArray()];
        }
    }
}
