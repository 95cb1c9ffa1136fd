using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Faultwave.Benchmarks;

/// <summary>The most arithmetic that one core can do: enough independent chains to fill its multiply-add units.</summary>
internal static class Processor
{
    private const int Chains = 10, Steps = 100_000;

    /// <summary>In vectors of this many doubles: 8, or as many as <see cref="Vector{T}"/> holds.</summary>
    public static double MultiplyAddsPerS(int lanes) => lanes * (double)Chains * Steps / Bench.Time(() => Burn(lanes), 0.2).CpuS;

    public static double Burn(int lanes) => lanes == 8 ? Wide(0.5) : Narrow(0.5);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Wide(double start)
    {
        Vector512<double> k = Vector512.Create(start), a = k, b = a + k, c = b + k, d = c + k, e = d + k;
        Vector512<double> f = e + k, g = f + k, h = g + k, i = h + k, j = i + k;
        for (int step = 0; step < Steps; step++)
        {
            (a, b, c, d, e) = (Next(a, k), Next(b, k), Next(c, k), Next(d, k), Next(e, k));
            (f, g, h, i, j) = (Next(f, k), Next(g, k), Next(h, k), Next(i, k), Next(j, k));
        }

        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j);
        static Vector512<double> Next(Vector512<double> x, Vector512<double> k) => Vector512.MultiplyAddEstimate(x, k, k);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Narrow(double start)
    {
        Vector<double> k = new(start), a = k, b = a + k, c = b + k, d = c + k, e = d + k, f = e + k, g = f + k, h = g + k, i = h + k, j = i + k;
        for (int step = 0; step < Steps; step++)
        {
            (a, b, c, d, e) = (Next(a, k), Next(b, k), Next(c, k), Next(d, k), Next(e, k));
            (f, g, h, i, j) = (Next(f, k), Next(g, k), Next(h, k), Next(i, k), Next(j, k));
        }

        return Vector.Sum(a + b + c + d + e + f + g + h + i + j);
        static Vector<double> Next(Vector<double> x, Vector<double> k) => Vector.MultiplyAddEstimate(x, k, k);
    }
}
