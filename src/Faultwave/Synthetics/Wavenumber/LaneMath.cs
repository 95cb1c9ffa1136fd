using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Numerics;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>The complex arithmetic of the wavenumber sums, whose lanes are neighbouring wavenumbers.</summary>
internal static class LaneMath
{
    /// <summary>For arithmetic small enough to dissolve into its caller.</summary>
    public const MethodImplOptions Inlined = MethodImplOptions.AggressiveInlining;

    /// <summary>For the inner routines: a run is over before tiered compilation would reach them.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    extension(ComplexLanes)
    {
        [MethodImpl(Inlined)]
        public static ComplexLanes operator *(Vector<double> factor, ComplexLanes z) => new(factor * z.Real, factor * z.Imaginary);

        [MethodImpl(Inlined)]
        public static ComplexLanes operator -(Vector<double> real, ComplexLanes z) => new(real - z.Real, -z.Imaginary);
    }

    /// <summary>a b + c d.</summary>
    [MethodImpl(Inlined)]
    public static ComplexLanes Dot(ComplexLanes a, ComplexLanes b, ComplexLanes c, ComplexLanes d)
    {
        ComplexLanes first = a * b;
        return new(
            Vector.MultiplyAddEstimate(-c.Imaginary, d.Imaginary, Vector.MultiplyAddEstimate(c.Real, d.Real, first.Real)),
            Vector.MultiplyAddEstimate(c.Imaginary, d.Real, Vector.MultiplyAddEstimate(c.Real, d.Imaginary, first.Imaginary)));
    }

    /// <summary>The principal root, of a number that is not in the third quadrant.</summary>
    [MethodImpl(Inlined)]
    public static ComplexLanes Sqrt(this ComplexLanes z)
    {
        Vector<double> larger = Vector.SquareRoot(
            0.5 * (Vector.SquareRoot(Vector.MultiplyAddEstimate(z.Real, z.Real, z.Imaginary * z.Imaginary)) + Vector.Abs(z.Real)));
        Vector<double> smaller = 0.5 * z.Imaginary / larger;
        Vector<long> negative = Vector.LessThan(z.Real, Vector<double>.Zero);
        return new(Vector.ConditionalSelect(negative, smaller, larger), Vector.ConditionalSelect(negative, larger, smaller));
    }

    /// <summary>exp(-distance × z) to 1e-12, for a positive real part. It stops at exp(-100), short of slow subnormal numbers.</summary>
    [MethodImpl(Hot)]
    public static ComplexLanes Decay(this in ComplexLanes z, double distance)
    {
        // Adding 1.5 × 2^52 rounds to a whole number and leaves it in the low bits.
        var rounder = new Vector<double>(6755399441055744.0);
        Vector<double> x = Vector.MaxNative(-distance * z.Real, new Vector<double>(-100)), y = -distance * z.Imaginary;
        Vector<double> octaves = (x * (1 / Math.Log(2))) + rounder, halfTurns = (y * (1 / Math.PI)) + rounder;
        x -= (octaves - rounder) * Math.Log(2);
        y -= (halfTurns - rounder) * Math.PI;
        Vector<long> signedPowerOfTwo = ((Vector.AsVectorInt64(octaves) + new Vector<long>(1023)) << 52) | (Vector.AsVectorInt64(halfTurns) << 63);

        // Taylor series, on |x| ≤ ln(2)/2 and |y| ≤ π/2.
        Vector<double> y2 = y * y;
        Vector<double> exp = Horner(x, new(1 / 3628800.0), 1 / 362880.0, 1 / 40320.0, 1 / 5040.0, 1 / 720.0);
        Vector<double> cos = Horner(y2, new(1 / 20922789888000.0), -1 / 87178291200.0, 1 / 479001600.0, -1 / 3628800.0, 1 / 40320.0);
        Vector<double> sin = Horner(y2, new(1 / 355687428096000.0), -1 / 1307674368000.0, 1 / 6227020800.0, -1 / 39916800.0, 1 / 362880.0);
        exp = Horner(x, exp, 1 / 120.0, 1 / 24.0, 1 / 6.0, 1 / 2.0);
        exp = Vector.MultiplyAddEstimate(exp, x * x, x + Vector<double>.One) * Vector.AsVectorDouble(signedPowerOfTwo);
        return new(exp * Horner(y2, cos, -1 / 720.0, 1 / 24.0, -1 / 2.0, 1), exp * y * Horner(y2, sin, -1 / 5040.0, 1 / 120.0, -1 / 6.0, 1));
    }

    /// <summary>In single precision: the real parts, then the imaginary parts.</summary>
    [MethodImpl(Inlined)]
    public static Vector<float> Packed(this ComplexLanes z) => Vector.Narrow(z.Real, z.Imaginary);

    /// <summary>The sum over the lanes of a packed vector.</summary>
    [MethodImpl(Inlined)]
    public static Complex SumPacked(Vector<float> packed) => new(Vector.Sum(Vector.WidenLower(packed)), Vector.Sum(Vector.WidenUpper(packed)));

    [MethodImpl(Inlined)]
    private static Vector<double> Horner(Vector<double> x, Vector<double> sum, double c3, double c2, double c1, double c0)
    {
        sum = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(sum, x, new(c3)), x, new(c2));
        return Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(sum, x, new(c1)), x, new(c0));
    }
}
