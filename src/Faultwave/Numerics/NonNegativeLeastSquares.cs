namespace Faultwave.Numerics;

/// <summary>
/// Least squares with no negative unknown: the active-set method of Lawson and Hanson (1974, chapter 23) on the normal equations. The factor
/// is updated rather than rebuilt, and several unknowns enter at once, so thousands of them cost a few factorisations.
/// An instance holds working memory for one thread.
/// </summary>
internal sealed class NonNegativeLeastSquares
{
    private const double Tolerance = 1e-10;

    private readonly Cholesky factor = new();
    private readonly List<int> free = [];
    private double[] trial = [];
    private double[] descent = [];
    private int[] candidates = [];

    /// <summary>The non-negative coefficients of these columns that fit the data best.</summary>
    public static double[] Solve(IReadOnlyList<double[]> columns, ReadOnlySpan<double> data)
    {
        (double[] matrix, double[] rightSide) = LeastSquares.NormalEquations(columns, data);
        return FromNormal(matrix, rightSide);
    }

    /// <summary>The x ≥ 0 that minimises xᵀAx - 2bᵀx, for a full, symmetric, positive semi-definite A.</summary>
    public static double[] FromNormal(ReadOnlySpan<double> matrix, ReadOnlySpan<double> rightSide)
    {
        var solution = new double[rightSide.Length];
        new NonNegativeLeastSquares().Improve(matrix, rightSide, solution);
        return solution;
    }

    /// <summary>As <see cref="FromNormal"/>, starting from a solution (zeros, or that of a similar problem) and overwriting it.</summary>
    public void Improve(ReadOnlySpan<double> matrix, ReadOnlySpan<double> rightSide, Span<double> solution)
    {
        int size = rightSide.Length;
        if (trial.Length < size)
        {
            (trial, descent, candidates) = (new double[size], new double[size], new int[size]);
        }

        factor.Clear();
        free.Clear();
        for (int i = 0; i < size; i++)
        {
            if (!(solution[i] > 0 && TryFree(matrix, size, i)))
            {
                solution[i] = 0;
            }
        }

        // Each pass lowers the objective until rounding stops it, so the loop ends.
        double gain = SolveFree(rightSide, solution), previous = double.NegativeInfinity;
        while (gain > previous && Enter(matrix, rightSide, solution))
        {
            (previous, gain) = (gain, SolveFree(rightSide, solution));
        }
    }

    // Frees the bound unknowns along which the objective falls fastest.
    private bool Enter(ReadOnlySpan<double> matrix, ReadOnlySpan<double> rightSide, Span<double> solution)
    {
        int size = rightSide.Length, count = 0, before = free.Count;
        double largest = 0;
        for (int i = 0; i < size; i++)
        {
            double length = Math.Sqrt(matrix[(i * size) + i]);
            if (length > 0)
            {
                largest = Math.Max(largest, Math.Abs(rightSide[i]) / length);
                if (solution[i] == 0)
                {
                    (descent[count], candidates[count]) = ((Vectors.Dot(matrix.Slice(i * size, size), solution) - rightSide[i]) / length, i);
                    count += descent[count] < 0 ? 1 : 0;
                }
            }
        }

        descent.AsSpan(0, count).Sort(candidates.AsSpan(0, count));
        for (int k = 0; k < count && descent[k] < -Tolerance * largest && free.Count <= before + (before / 4); k++)
        {
            TryFree(matrix, size, candidates[k]);
        }

        return free.Count > before;
    }

    private bool TryFree(ReadOnlySpan<double> matrix, int size, int unknown)
    {
        ReadOnlySpan<double> row = matrix.Slice(unknown * size, size);
        for (int k = 0; k < free.Count; k++)
        {
            trial[k] = row[free[k]];
        }

        trial[free.Count] = row[unknown];
        bool independent = factor.TryAppend(trial);
        if (independent)
        {
            free.Add(unknown);
        }

        return independent;
    }

    // Moves towards the unconstrained solution of the free unknowns, binding each that reaches zero. Returns bᵀx.
    private double SolveFree(ReadOnlySpan<double> rightSide, Span<double> solution)
    {
        int blocking;
        do
        {
            for (int k = 0; k < free.Count; k++)
            {
                trial[k] = rightSide[free[k]];
            }

            factor.SolveInPlace(trial);
            double step = 1;
            blocking = -1;
            for (int k = 0; k < free.Count; k++)
            {
                double now = solution[free[k]], reach = now > 0 ? now / (now - trial[k]) : 0;
                if (trial[k] <= 0 && reach <= step)
                {
                    (step, blocking) = (reach, k);
                }
            }

            for (int k = free.Count - 1; k >= 0; k--)
            {
                ref double value = ref solution[free[k]];
                value += step * (trial[k] - value);
                if (k == blocking || (value <= 0 && trial[k] <= 0))
                {
                    value = 0;
                    factor.Remove(k);
                    free.RemoveAt(k);
                }
            }
        }
        while (blocking >= 0);

        return Vectors.Dot(rightSide, solution);
    }
}
