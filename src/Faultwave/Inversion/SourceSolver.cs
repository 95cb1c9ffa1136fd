using System.Runtime.CompilerServices;
using Faultwave.Numerics;
using Faultwave.Sources;
using static Faultwave.Inversion.FitTarget;
using static Faultwave.Inversion.TraceProducts;
using static Faultwave.Numerics.Vectors;

namespace Faultwave.Inversion;

/// <summary>A source at one depth, and how each trace is aligned to it.</summary>
/// <param name="Mechanism">The tensor.</param>
/// <param name="Shares">Each pulse's share of the moment.</param>
/// <param name="Lags">By trace; see <see cref="FitTarget.MaxLag"/>.</param>
/// <param name="Gains">By trace; 1 unless amplitudes are free.</param>
/// <param name="Residuals">Each trace's sum of squared residuals, unweighted.</param>
/// <param name="Misfit">Their weighted sum.</param>
internal sealed record Trial(Mechanism Mechanism, double[] Shares, int[] Lags, double[] Gains, double[] Residuals, double Misfit);

/// <summary>
/// Descends to a local minimum of the misfit at one depth. The synthetic is linear in the tensor and in the time function, so shifts,
/// tensor and time function are each solved in turn with the others held. An instance holds working memory for one thread.
/// </summary>
internal sealed class SourceSolver
{
    private const int MaxRounds = 60;

    // A trace with a free gain that matches nothing keeps this fraction of its size, so that the gain stays positive.
    private const double LeastGain = 0.01;

    private readonly FitProblem problem;
    private readonly FitTarget[] targets;
    private readonly MechanismSearch search;
    private readonly ShareSearch shareSearch;

    // For the current time function, by trace: products of couples with each other, and with the record at each lag.
    private readonly double[][] selfProducts, recordProducts;

    // For the current tensor too: the amount of each couple, the synthetic's power, and its product with the record at each lag.
    private readonly double[][] amounts, matches;
    private readonly double[] energies, lagScores;

    private TraceProducts[] products = [];

    public SourceSolver(FitProblem problem)
    {
        (this.problem, targets, Weights) = (problem, problem.Targets, problem.Weights);
        search = new MechanismSearch(problem.Settings.Tensor, problem.Settings.Fixed);
        shareSearch = new ShareSearch(problem.Settings);
        double[][] ByTrace(Func<FitTarget, int> length) => [.. targets.Select(target => new double[length(target)])];
        (selfProducts, recordProducts) = (ByTrace(t => t.Couples.Length * t.Couples.Length), ByTrace(t => t.Couples.Length * t.Lags));
        (amounts, matches, energies) = (ByTrace(t => t.Couples.Length), ByTrace(t => t.Lags), new double[targets.Length]);
        lagScores = new double[targets.Max(target => target.Lags)];
    }

    /// <summary>By trace. A shift group is left out when its weights are 0.</summary>
    public double[] Weights { get; set; }

    /// <summary>The descent ends when a round lowers the misfit by less than this fraction.</summary>
    public double Tolerance { get; init; } = 1e-4;

    /// <summary>Multiplies the price of moment.</summary>
    public double PriceFactor { get => shareSearch.PriceFactor; set => shareSearch.PriceFactor = value; }

    private bool FreeGains => problem.Settings.FreeAmplitudes;

    private double? HeldMomentNm => problem.Settings.Fixed.MomentNm;

    /// <summary>The local minimum below a start, with as many pulses as the start has shares.</summary>
    public Trial Refine(TraceProducts[] atDepth, Mechanism start, double[] shares)
    {
        SetTimeFunction(atDepth, shares);
        Trial best = Align(start, shares);
        for (int round = 0; round < MaxRounds; round++)
        {
            Trial next = Align(BetterMechanism(best), best.Shares);
            if (shares.Length > 1 && BetterShares(next) is var (scale, better))
            {
                SetTimeFunction(atDepth, better);
                next = Align(next.Mechanism.Scaled(scale), better);
            }

            // What the round gained, with the price of any moment that it saved.
            double growth = (next.Mechanism.Tensor.MomentNm / best.Mechanism.Tensor.MomentNm) - 1;
            double gain = best.Misfit - next.Misfit - (round > 0 && shares.Length > 1 ? shareSearch.MomentPrice(best) * Math.Min(growth, 0) : 0);
            best = gain > 0 || round == 0 ? next : best;
            if (round > 0 && !(gain > Tolerance * (best.Misfit + 1e-4)))
            {
                break;
            }
        }

        return FreeGains && HeldMomentNm is null ? WithUnitMedianGain(best) : best;
    }

    /// <summary>The mechanism of a coarse grid that fits best with this time function, each with the shifts and moment that suit it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Mechanism BestOf(Mechanism[] grid, TraceProducts[] atDepth, double[] shares)
    {
        SetTimeFunction(atDepth, shares);
        (Mechanism best, double bestScore) = (grid[0], double.NegativeInfinity);
        foreach (Mechanism candidate in grid)
        {
            SetTensor(candidate.Tensor);
            double match = 0, energy = 0, shapes = 0;
            foreach (int[] group in problem.ShiftGroups)
            {
                int lag = BestLag(group);
                foreach (int i in group)
                {
                    match += Weights[i] * matches[i][lag];
                    energy += Weights[i] * energies[i];
                    shapes += matches[i][lag] > 0 ? Weights[i] * matches[i][lag] * matches[i][lag] / energies[i] : 0;
                }
            }

            double score = FreeGains ? shapes : match / Math.Sqrt(energy);
            if (score > bestScore && match != 0)
            {
                (best, bestScore) = (candidate.Scaled(HeldMomentNm ?? Math.Abs(match / energy)), score);
            }
        }

        return best;
    }

    /// <summary>Each trace's residual for another tensor, with a trial's time function, shifts and gains.</summary>
    public double[] ResidualsWith(TraceProducts[] atDepth, Trial trial, MomentTensor tensor)
    {
        SetTimeFunction(atDepth, trial.Shares);
        SetTensor(tensor);
        return [.. targets.Select((_, i) => Residual(i, trial.Lags[i], trial.Gains[i]))];
    }

    private Trial WithUnitMedianGain(Trial trial)
    {
        double median = Statistics.Median(trial.Gains.Where((_, i) => Weights[i] > 0));
        return median > 0 ? trial with { Mechanism = trial.Mechanism.Scaled(median), Gains = [.. trial.Gains.Select(gain => gain / median)] } : trial;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetTimeFunction(TraceProducts[] atDepth, double[] shares)
    {
        products = atDepth;
        double[] pairs = ShareSearch.Pairs(shares);
        for (int i = 0; i < targets.Length; i++)
        {
            int couples = Weights[i] > 0 ? amounts[i].Length : 0;
            for (int c = 0, pair = 0; c < couples; c++)
            {
                for (int other = 0; other <= c; other++)
                {
                    selfProducts[i][(c * couples) + other] = selfProducts[i][(other * couples) + c] = Dot(pairs, products[i].Gram[pair++]);
                }
            }

            Combine(products[i].Cross, couples > 0 ? shares : [], recordProducts[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetTensor(in MomentTensor tensor)
    {
        for (int i = 0; i < targets.Length; i++)
        {
            if (Weights[i] > 0)
            {
                double[] w = amounts[i], self = selfProducts[i];
                targets[i].Project(tensor, w);
                Combine(recordProducts[i], w, matches[i]);
                double energy = 0;
                for (int c = 0, at = 0; c < w.Length; c++)
                {
                    foreach (double other in w)
                    {
                        energy += w[c] * other * self[at++];
                    }
                }

                energies[i] = energy;
            }
        }
    }

    /// <summary>The sum of a matrix's first rows, each times its amount.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(double[] rows, double[] byRow, double[] sum)
    {
        Array.Clear(sum);
        for (int row = 0; row < byRow.Length; row++)
        {
            if (byRow[row] != 0)
            {
                AddScaled(sum, byRow[row], rows.AsSpan(row * sum.Length));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Trial Align(Mechanism mechanism, double[] shares)
    {
        SetTensor(mechanism.Tensor);
        (int[] lags, double[] gains, double[] residuals) = (new int[targets.Length], new double[targets.Length], new double[targets.Length]);
        foreach (int[] group in problem.ShiftGroups)
        {
            int lag = Weights[group[0]] > 0 ? BestLag(group) : 0;
            foreach (int i in group)
            {
                (lags[i], gains[i]) = (lag, Gain(i, lag));
                residuals[i] = Weights[i] > 0 ? Residual(i, lag, gains[i]) : 0;
            }
        }

        return new Trial(mechanism, shares, lags, gains, residuals, Dot(Weights, residuals));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestLag(int[] group)
    {
        if (group is [var only])
        {
            return IndexOfMax(matches[only]);
        }

        Span<double> scores = lagScores.AsSpan(0, matches[group[0]].Length);
        scores.Clear();
        foreach (int i in group)
        {
            if (FreeGains)
            {
                for (int lag = 0; lag < scores.Length; lag++)
                {
                    scores[lag] -= Weights[i] * Residual(i, lag, Gain(i, lag));
                }
            }
            else
            {
                AddScaled(scores, Weights[i], matches[i]);
            }
        }

        return IndexOfMax(scores);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gain(int i, int lag) =>
        FreeGains && energies[i] > 0 ? Math.Max(matches[i][lag] / energies[i], LeastGain * Math.Sqrt(targets[i].UnshiftedPower / energies[i])) : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Residual(int i, int lag, double gain) => targets[i].UnshiftedPower + (gain * ((gain * energies[i]) - (2 * matches[i][lag])));

    /// <summary>Sums the traces' normal equations for the six elements. It follows <see cref="Align"/> of the same trial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Mechanism BetterMechanism(Trial trial)
    {
        // A free gain undoes most of any change in a trace's size, so that change is taken out of the curvature (Kaufman 1975).
        double undone = FreeGains ? 0.9 : 0;
        double[] matrix = new double[ElementCount * ElementCount], rightSide = new double[ElementCount];
        Span<double> row = stackalloc double[ElementCount], growth = stackalloc double[ElementCount];
        for (int i = 0; i < targets.Length; i++)
        {
            int couples = Weights[i] > 0 ? amounts[i].Length : 0;
            double[] projection = targets[i].Projection;
            double gain = trial.Gains[i], weight = Weights[i] * gain * gain;
            growth.Clear();
            for (int c = 0; c < couples; c++)
            {
                row.Clear();
                for (int other = 0; other < couples; other++)
                {
                    AddScaled(row, selfProducts[i][(c * couples) + other], projection.AsSpan(other * ElementCount));
                }

                ReadOnlySpan<double> ofCouple = projection.AsSpan(c * ElementCount, ElementCount);
                AddOuter(ofCouple, row, weight, matrix);
                AddScaled(rightSide, Weights[i] * gain * recordProducts[i][(c * targets[i].Lags) + trial.Lags[i]], ofCouple);
                AddScaled(growth, amounts[i][c], row);
            }

            if (undone > 0 && couples > 0 && energies[i] > 0)
            {
                AddOuter(growth, growth, -undone * weight / energies[i], matrix);
                AddScaled(rightSide, -undone * weight, growth);
            }
        }

        return search.Improve(trial.Mechanism, matrix, rightSide);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddOuter(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double factor, Span<double> matrix)
    {
        for (int j = 0; j < ElementCount; j++)
        {
            AddScaled(matrix.Slice(j * ElementCount, ElementCount), factor * left[j], right);
        }
    }

    /// <summary>
    /// The best non-negative shares and the factor on the moment; null if none fits. It follows <see cref="Align"/> of the same trial.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Scale, double[] Shares)? BetterShares(Trial trial)
    {
        int count = trial.Shares.Length;
        double[] packed = new double[Triangular(count)], rightSide = new double[count];
        for (int i = 0; i < targets.Length; i++)
        {
            double[] w = amounts[i];
            for (int c = 0, pair = 0, lags = targets[i].Lags; c < w.Length && Weights[i] > 0; c++)
            {
                double factor = Weights[i] * trial.Gains[i] * w[c];
                for (int other = 0; other <= c; other++)
                {
                    AddScaled(packed, (other == c ? 1 : 2) * factor * trial.Gains[i] * w[other], products[i].Gram[pair++]);
                }

                for (int k = 0; k < count; k++)
                {
                    rightSide[k] += factor * products[i].Cross[(((k * w.Length) + c) * lags) + trial.Lags[i]];
                }
            }
        }

        return shareSearch.Improve(trial, packed, rightSide);
    }
}
