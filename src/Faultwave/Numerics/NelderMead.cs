namespace Faultwave.Numerics;

/// <summary>The simplex search of Nelder and Mead (1965). For a bound, return infinity outside it.</summary>
internal static class NelderMead
{
    /// <summary>
    /// A local minimum near a start. <paramref name="steps"/> size the first simplex; the search ends when it has shrunk to
    /// <paramref name="tolerance"/> times them, or gives its best after so many evaluations.
    /// </summary>
    public static (double[] X, double Value) Minimize(
        Func<double[], double> function, double[] start, double[] steps, double tolerance = 1e-6, int maxEvaluations = 5000)
    {
        int size = start.Length, evaluations = 0;
        (double[] X, double Value) At(double[] x)
        {
            evaluations++;
            double value = function(x);
            return (x, double.IsNaN(value) ? double.PositiveInfinity : value);
        }

        (double[] X, double Value)[] simplex =
            [.. Enumerable.Range(-1, size + 1).Select(corner => At([.. start.Select((x, j) => j == corner ? x + steps[j] : x)]))];
        while (true)
        {
            Array.Sort(simplex, (a, b) => a.Value.CompareTo(b.Value));
            (double[] X, double Value) best = simplex[0], worst = simplex[size];
            if (evaluations >= maxEvaluations || simplex.All(corner => Within(corner.X, best.X, steps, tolerance)))
            {
                return best;
            }

            double[] center = best.X;
            for (int i = 1; i < size; i++)
            {
                center = Between(center, simplex[i].X, 1.0 / (i + 1));
            }

            (double[] X, double Value) reflected = At(Between(center, worst.X, -1));
            if (reflected.Value < simplex[size - 1].Value)
            {
                simplex[size] = reflected.Value < best.Value && At(Between(center, worst.X, -2)) is var far && far.Value < reflected.Value
                    ? far
                    : reflected;
            }
            else if (At(Between(center, worst.X, reflected.Value < worst.Value ? -0.5 : 0.5)) is var near
                && near.Value < Math.Min(reflected.Value, worst.Value))
            {
                simplex[size] = near;
            }
            else
            {
                for (int i = 1; i <= size; i++)
                {
                    simplex[i] = At(Between(best.X, simplex[i].X, 0.5));
                }
            }
        }
    }

    private static bool Within(double[] a, double[] b, double[] steps, double tolerance)
    {
        for (int j = 0; j < a.Length; j++)
        {
            if (Math.Abs(a[j] - b[j]) > tolerance * Math.Abs(steps[j]))
            {
                return false;
            }
        }

        return true;
    }

    private static double[] Between(double[] from, double[] to, double fraction)
    {
        var point = new double[from.Length];
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = from[j] + (fraction * (to[j] - from[j]));
        }

        return point;
    }
}
