using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>J0 to J3 at neighbouring wavenumbers, each held twice to meet the real and imaginary halves of a packed vector.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct BesselVectors
{
    public readonly Vector<float> J0, J1, J2, J3;
}

/// <summary>One distance's Bessel functions, which every frequency and depth share.</summary>
internal sealed class BesselTable
{
    private readonly BesselVectors[] values;

    /// <param name="step">The wavenumber step times the distance.</param>
    /// <param name="vectors">How many vectors of wavenumbers to hold, from 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BesselTable(double step, int vectors)
    {
        values = new BesselVectors[vectors];
        int lanes = Vector<double>.Count;
        Span<double> orders = new double[4];
        for (int n = 0; n < vectors * lanes; n++)
        {
            Evaluate(WavenumberNodes.At(n) * step, orders);
            Span<float> packed = MemoryMarshal.Cast<BesselVectors, float>(values.AsSpan(n / lanes, 1));
            for (int order = 0, at = n % lanes; order < orders.Length; order++, at += 2 * lanes)
            {
                packed[at] = packed[at + lanes] = (float)orders[order];
            }
        }
    }

    public ReadOnlySpan<BesselVectors> From(int vector) => values.AsSpan(Math.Min(vector, values.Length));

    /// <summary>J0 to J3 to 1e-10, many times faster than a routine for any order (Abramowitz and Stegun 9.1.10, 9.1.27 and 9.2.5).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Evaluate(double x, Span<double> orders)
    {
        const double AsymptoticFrom = 14, Negligible = 1e-11;
        if (x < AsymptoticFrom)
        {
            double leading = 1;
            for (int order = 0; order < 4; leading *= x / 2 / ++order)
            {
                double term = leading, sum = leading;
                for (int n = 1; Math.Abs(term) > Negligible * leading / 1e3; n++)
                {
                    term *= -x * x / (4 * n * (n + order));
                    sum += term;
                }

                orders[order] = sum;
            }

            return;
        }

        (double sin, double cos) = Math.SinCos(x - (Math.PI / 4));
        for (int order = 0; order < 2; order++)
        {
            // Each term of Hankel's expansion is a quarter turn on from the last.
            double term = Math.Sqrt(2 / (Math.PI * x)), sum = 0;
            (double now, double next) = order == 0 ? (cos, -sin) : (sin, cos);
            for (int n = 1; Math.Abs(term) > Negligible; n++)
            {
                sum += term * now;
                term *= ((4 * order) - (((2 * n) - 1) * ((2 * n) - 1))) / (8 * n * x);
                (now, next) = (next, -now);
            }

            orders[order] = sum;
        }

        orders[2] = (2 / x * orders[1]) - orders[0];
        orders[3] = (4 / x * orders[2]) - orders[1];
    }
}
