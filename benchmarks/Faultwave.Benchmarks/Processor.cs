using System.Numerics;
using System.Runtime.CompilerServices;

namespace Faultwave.Benchmarks;

/// <summary>The most arithmetic that one core can do.</summary>
internal static class Processor
{
    /// <summary>Runs enough independent chains to fill the multiply-add units, and returns the number of operations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static double MultiplyAdds()
    {
        const int Rounds = 1_000_000;
        Vector<double> x = new(0.5), a = new(1), b = new(2), c = new(3), d = new(4), e = new(5);
        Vector<double> f = new(6), g = new(7), h = new(8), i = new(9), j = new(10);
        for (int round = 0; round < Rounds; round++)
        {
            (a, b) = (Vector.MultiplyAddEstimate(a, x, x), Vector.MultiplyAddEstimate(b, x, x));
            (c, d) = (Vector.MultiplyAddEstimate(c, x, x), Vector.MultiplyAddEstimate(d, x, x));
            (e, f) = (Vector.MultiplyAddEstimate(e, x, x), Vector.MultiplyAddEstimate(f, x, x));
            (g, h) = (Vector.MultiplyAddEstimate(g, x, x), Vector.MultiplyAddEstimate(h, x, x));
            (i, j) = (Vector.MultiplyAddEstimate(i, x, x), Vector.MultiplyAddEstimate(j, x, x));
        }

        // Each lane has converged to 1, and using them keeps the loop alive.
        return 2.0 * Rounds * Vector.Sum(a + b + c + d + e + f + g + h + i + j);
    }
}
