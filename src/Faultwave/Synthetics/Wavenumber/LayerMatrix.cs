using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Numerics;
using static Faultwave.Synthetics.Wavenumber.LaneMath;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>
/// A 2 × 2 matrix for P and SV with the number for SH beside it. Results go to an <c>out</c> argument, which must not be an
/// operand: returning 320 bytes by value costs as much as the arithmetic.
/// </summary>
internal struct LayerMatrix
{
    public ComplexLanes M00, M01, M10, M11, Sh;

    [MethodImpl(Hot)]
    public static void Multiply(in LayerMatrix a, in LayerMatrix b, out LayerMatrix product)
    {
        ComplexLanes b00 = b.M00, b01 = b.M01, b10 = b.M10, b11 = b.M11, left = a.M00, right = a.M01;
        product.M00 = Dot(left, b00, right, b10);
        product.M01 = Dot(left, b01, right, b11);
        left = a.M10;
        right = a.M11;
        product.M10 = Dot(left, b00, right, b10);
        product.M11 = Dot(left, b01, right, b11);
        product.Sh = a.Sh * b.Sh;
    }

    /// <summary>a + b and a - b.</summary>
    [MethodImpl(Hot)]
    public static void SumAndDifference(in LayerMatrix a, in LayerMatrix b, out LayerMatrix sum, out LayerMatrix difference)
    {
        Butterfly(a.M00, b.M00, out sum.M00, out difference.M00);
        Butterfly(a.M01, b.M01, out sum.M01, out difference.M01);
        Butterfly(a.M10, b.M10, out sum.M10, out difference.M10);
        Butterfly(a.M11, b.M11, out sum.M11, out difference.M11);
        Butterfly(a.Sh, b.Sh, out sum.Sh, out difference.Sh);
    }

    /// <summary>The inverse, times a factor.</summary>
    [MethodImpl(Hot)]
    public readonly void Invert(double factor, out LayerMatrix inverse)
    {
        var factors = new Vector<double>(factor);
        ComplexLanes scale = factors * ((M00 * M11) - (M01 * M10)).Reciprocal(), negated = -scale;
        inverse.Sh = factors * Sh.Reciprocal();
        inverse.M00 = scale * M11;
        inverse.M01 = negated * M01;
        inverse.M10 = negated * M10;
        inverse.M11 = scale * M00;
    }

    [MethodImpl(Inlined)]
    private static void Butterfly(ComplexLanes a, ComplexLanes b, out ComplexLanes sum, out ComplexLanes difference)
    {
        sum = a + b;
        difference = a - b;
    }
}

/// <summary>What a vertical distance does to wave amplitudes: the triangular matrix [[P, Coupling], [0, S]], and S for SH.</summary>
internal struct Propagator
{
    public ComplexLanes P, S, Coupling;

    /// <summary>This times the amplitudes, which may be overwritten.</summary>
    [MethodImpl(Hot)]
    public readonly void Carry(in LayerMatrix amplitudes, out LayerMatrix carried)
    {
        ComplexLanes p = P, s = S, coupling = Coupling, m10 = amplitudes.M10, m11 = amplitudes.M11;
        carried.M00 = Dot(p, amplitudes.M00, coupling, m10);
        carried.M01 = Dot(p, amplitudes.M01, coupling, m11);
        carried.M10 = s * m10;
        carried.M11 = s * m11;
        carried.Sh = s * amplitudes.Sh;
    }

    /// <summary>This × reflection × this: a reflection seen from across the distance.</summary>
    [MethodImpl(Hot)]
    public readonly void RoundTrip(in LayerMatrix reflection, out LayerMatrix seen)
    {
        Carry(reflection, out seen);
        ComplexLanes p = P, s = S, coupling = Coupling, m00 = seen.M00, m10 = seen.M10;
        seen.M00 = m00 * p;
        seen.M01 = Dot(m00, coupling, seen.M01, s);
        seen.M10 = m10 * p;
        seen.M11 = Dot(m10, coupling, seen.M11, s);
        seen.Sh *= s;
    }
}
