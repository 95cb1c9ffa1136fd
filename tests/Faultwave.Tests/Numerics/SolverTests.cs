using System.Numerics.Tensors;
using Faultwave.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Faultwave.Tests.Numerics;

public sealed class SolverTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(30, 7)]
    [InlineData(200, 40)]
    public void Least_squares_and_Cholesky_agree_with_another_librarys_QR(int rows, int unknowns)
    {
        (double[][] columns, double[] data) = Problem(rows, unknowns, 1);
        double[] want = [.. Matrix<double>.Build.DenseOfColumnArrays(columns).QR().Solve(Vector<double>.Build.Dense(data))];
        (double[] matrix, double[] rightSide) = LeastSquares.NormalEquations(columns, data);

        Assert.Equal(unknowns, LeastSquares.Solve(columns, data).Rank);
        Assert.InRange(TensorPrimitives.Distance<double>(want, LeastSquares.Solve(columns, data).Solution), 0, 1e-10);
        Assert.InRange(TensorPrimitives.Distance<double>(want, Cholesky.Of(matrix, unknowns)!.Solve(rightSide)), 0, 1e-10);
    }

    [Fact]
    public void Dependent_columns_lower_the_rank_whatever_their_scale()
    {
        double[][] columns = [[1, 1, 1], [1e-15, 2e-15, 3e-15], [2, 2, 2], [0, 0, 0]];
        (double[] solution, int rank) = LeastSquares.Solve(columns, [3, 4, 5]);

        Assert.Equal(2, rank);
        Assert.Equal(2, solution[0] + (2 * solution[2]), 1e-9);
        Assert.Equal(1, solution[1] / 1e15, 1e-9);
        Assert.Null(Cholesky.Of(LeastSquares.NormalEquations(columns, [3, 4, 5]).Matrix, 4));
        Assert.Equal((2, 1), LeastSquares.Line([1, 2, 3], [3, 4, 5]));
    }

    [Fact]
    public void Cholesky_gives_the_inverse()
    {
        Cholesky factor = Cholesky.Of([4, 2, 2, 3], 2)!;

        Assert.InRange(TensorPrimitives.Distance<double>(factor.Inverse(), [3 / 8.0, -0.25, -0.25, 0.5]), 0, 1e-12);
    }

    [Theory]
    [InlineData(20, 5, 40)]
    [InlineData(12, 30, 40)]
    [InlineData(400, 300, 1)]
    public void Non_negative_solutions_meet_the_Kuhn_Tucker_conditions_from_any_start(int rows, int unknowns, int cases)
    {
        for (int seed = 0; seed < cases; seed++)
        {
            (double[][] columns, double[] data) = Problem(rows, unknowns, seed);
            (double[] matrix, double[] rightSide) = LeastSquares.NormalEquations(columns, data);
            double[] warm = [.. Enumerable.Range(0, unknowns).Select(j => j % 3 * 0.5)];
            new NonNegativeLeastSquares().Improve(matrix, rightSide, warm);
            foreach (double[] x in new[] { NonNegativeLeastSquares.Solve(columns, data), warm })
            {
                for (int j = 0; j < unknowns; j++)
                {
                    double slope = TensorPrimitives.Dot<double>(matrix.AsSpan(j * unknowns, unknowns), x) - rightSide[j];
                    Assert.True(x[j] >= 0 && slope > -1e-7 && (x[j] == 0 || slope < 1e-7));
                }
            }
        }
    }

    [Fact]
    public void Roots_are_found_at_any_scale_and_only_within_a_bracket()
    {
        int calls = 0;
        Assert.Equal(0.7390851332151607, Search.Root(x => (calls++ * 0) + (1e200 * (Math.Cos(x) - x)), 0, 2)!.Value, 1e-12);
        Assert.InRange(calls, 3, 12);
        Assert.Equal(Math.Cbrt(2), Search.Root(x => 1e-200 * ((x * x * x) - 2), 5, 0)!.Value, 1e-12);
        Assert.Null(Search.Root(Math.Exp, 0, 1));
    }

    [Fact]
    public void Minima_are_found_inside_at_an_end_and_among_several()
    {
        Assert.Equal(Math.PI, Search.Minimum(Math.Cos, 1, 6).X, 1e-7);
        Assert.Equal(1, Search.Minimum(x => x, 1, 6).X, 1e-7);
        Assert.Equal((3 * Math.PI) + Math.Asin(0.1), Search.ScanMinimum(x => Math.Cos(x) - (0.1 * x), 0, 12, 13).X, 1e-6);
    }

    [Fact]
    public void Both_searches_descend_Rosenbrocks_valley_and_bounds_hold()
    {
        static double[] Valley(double[] p) => [10 * (p[1] - (p[0] * p[0])), 1 - p[0]];
        double[] simplex = NelderMead.Minimize(p => TensorPrimitives.SumOfSquares<double>(Valley(p)), [-1.2, 1], [0.5, 0.5]).X;
        NonlinearFit bounded = LevenbergMarquardt.Fit(Valley, [-1.2, 1], [new(-2, 0.5), new(-2, 2)]);

        Assert.InRange(TensorPrimitives.Distance<double>(simplex, [1, 1]), 0, 1e-5);
        Assert.InRange(TensorPrimitives.Distance<double>(LevenbergMarquardt.Fit(Valley, [-1.2, 1]).X, [1, 1]), 0, 1e-7);
        Assert.InRange(TensorPrimitives.Distance<double>(bounded.X, [0.5, 0.25]), 0, 1e-6);
        Assert.True(bounded.Converged);
    }

    private static (double[][] Columns, double[] Data) Problem(int rows, int unknowns, int seed)
    {
        var random = new RandomStream(seed);
        double[] Draw() => [.. Enumerable.Range(0, rows).Select(_ => random.Gaussian() + 0.3)];
        return ([.. Enumerable.Range(0, unknowns).Select(_ => Draw())], Draw());
    }
}
