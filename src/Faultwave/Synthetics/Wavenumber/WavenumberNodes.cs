using System.Numerics;
using System.Runtime.CompilerServices;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>
/// The nodes and weights of ∫ F k dk, in wavenumber steps: the trapezoid rule in n, with k = n - c tanh(n / c). Past the first few
/// they are Bouchon's even steps. Even steps from k = 0 would leave a false plane wave that grows through the record.
/// </summary>
internal static class WavenumberNodes
{
    /// <summary>c: how far the even steps lag behind their index.</summary>
    public const int Lag = 4;

    private const int Uneven = 96;
    private static readonly double[] Nodes = [.. Enumerable.Range(0, Uneven).Select(n => n - (Lag * Math.Tanh((double)n / Lag)))];
    private static readonly double[] Weights = [.. Nodes.Select((k, n) => k * Math.Pow(Math.Tanh((double)n / Lag), 2))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(int n) => n < Uneven ? Nodes[n] : n - Lag;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void OfVector(int vector, out Vector<double> nodes, out Vector<double> weights)
    {
        int n = vector * Vector<double>.Count;
        nodes = n < Uneven ? new Vector<double>(Nodes, n) : Vector.CreateSequence<double>(n - Lag, 1);
        weights = n < Uneven ? new Vector<double>(Weights, n) : nodes;
    }
}
