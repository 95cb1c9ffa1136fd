using System.Numerics.Tensors;

namespace Faultwave.Numerics;

/// <summary>The end of a nonlinear least-squares search.</summary>
/// <param name="X">The parameters.</param>
/// <param name="Residuals">The residuals there.</param>
/// <param name="Jacobian">Their derivatives, one column per parameter; zeros for a fixed one.</param>
/// <param name="Converged">False if the search ran out of steps.</param>
internal sealed record NonlinearFit(double[] X, double[] Residuals, double[][] Jacobian, bool Converged)
{
    public double SumOfSquares => Vectors.SumOfSquares(Residuals);
}

/// <summary>Nonlinear least squares within bounds (Marquardt 1963), with finite differences that stay inside them.</summary>
internal static class LevenbergMarquardt
{
    private const double DifferenceStep = 1e-7;

    /// <summary>
    /// A local minimum of the sum of squared residuals. A bound may be infinite, and equal bounds fix a parameter. Differences are taken
    /// over 1e-7 of a parameter's size, or of its range (at most 1) where that is larger, so give parameters of order 1 or bound them.
    /// </summary>
    public static NonlinearFit Fit(
        Func<double[], double[]> residualsAt, double[] start, IReadOnlyList<Interval>? bounds = null, double tolerance = 1e-10, int maxSteps = 200)
    {
        Interval[] limits = [.. bounds ?? start.Select(_ => new Interval(double.NegativeInfinity, double.PositiveInfinity))];
        double[] x = [.. start.Select((value, j) => Math.Clamp(value, limits[j].Low, limits[j].High))], residuals = residualsAt(x);
        double[][] jacobian = Jacobian(residualsAt, x, residuals, limits);
        double damping = 1e-3, cost = Vectors.SumOfSquares(residuals);
        bool converged = false;
        for (int step = 0; step < maxSteps && !converged; step++)
        {
            double[] next = Step(x, residuals, jacobian, limits, damping), nextResiduals = residualsAt(next);
            double nextCost = Vectors.SumOfSquares(nextResiduals);
            if (nextCost < cost)
            {
                converged = cost - nextCost <= tolerance * cost && damping < 1;
                (x, residuals, cost, damping) = (next, nextResiduals, nextCost, Math.Max(damping / 5, 1e-12));
                jacobian = Jacobian(residualsAt, x, residuals, limits);
            }
            else
            {
                damping *= 8;
                converged = damping > 1e10 && double.IsFinite(cost);
            }
        }

        return new NonlinearFit(x, residuals, jacobian, converged);
    }

    private static double[] Step(double[] x, double[] residuals, double[][] jacobian, Interval[] limits, double damping)
    {
        bool CanMove(int j)
        {
            double slope = Vectors.Dot(jacobian[j], residuals);
            return slope > 0 ? x[j] > limits[j].Low : slope < 0 && x[j] < limits[j].High;
        }

        int[] moving = [.. Enumerable.Range(0, x.Length).Where(CanMove)];
        (double[] matrix, double[] gradient) = LeastSquares.NormalEquations([.. moving.Select(j => jacobian[j])], residuals);
        for (int k = 0; k < moving.Length; k++)
        {
            matrix[(k * moving.Length) + k] *= 1 + damping;
        }

        double[] next = [.. x], change = Cholesky.Of(matrix, moving.Length)?.Solve(gradient) ?? new double[moving.Length];
        foreach ((int k, int j) in moving.Index())
        {
            next[j] = Math.Clamp(x[j] - change[k], limits[j].Low, limits[j].High);
        }

        return next;
    }

    private static double[][] Jacobian(Func<double[], double[]> residualsAt, double[] x, double[] residuals, Interval[] limits)
    {
        var columns = new double[x.Length][];
        for (int j = 0; j < x.Length; j++)
        {
            double size = DifferenceStep * Math.Max(Math.Abs(x[j]), Math.Min(limits[j].Width, 1));
            double[] moved = [.. x];
            moved[j] = x[j] + size <= limits[j].High ? x[j] + size : Math.Max(x[j] - size, limits[j].Low);
            columns[j] = new double[residuals.Length];
            if (moved[j] != x[j])
            {
                TensorPrimitives.Subtract<double>(residualsAt(moved), residuals, columns[j]);
                TensorPrimitives.Divide(columns[j], moved[j] - x[j], columns[j]);
            }
        }

        return columns;
    }
}
