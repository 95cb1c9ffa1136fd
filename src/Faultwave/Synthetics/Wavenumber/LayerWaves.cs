using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Earth;
using Faultwave.Numerics;
using static Faultwave.Synthetics.Wavenumber.LaneMath;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>
/// The plane waves of one solid layer, in km, s and g/cm³. Motion is (U, V, W): vertical, along and across the wavenumber, with
/// tractions (P, S, T). The two P-SV waves are P and (P + SV) / ks², which stay distinct as ω / k → 0, where P and SV merge.
/// </summary>
internal sealed class LayerWaves(Layer layer)
{
    /// <summary>V and P (and W) of each wave: what keeps its sign when the wave's vertical direction is reversed.</summary>
    public LayerMatrix Even;

    /// <summary>U and S (and T) of each wave: what changes its sign.</summary>
    public LayerMatrix Odd;

    private ComplexLanes pSquared, sSquared, perSSquared, rigidity, lambdaRatio, perModulus;
    private ComplexLanes pVertical, sVertical, shearOfP, shearOfMixed;
    private LayerMatrix normalStrains;

    /// <summary>The real S wavenumber per km: at larger ones every wave in the layer is evanescent.</summary>
    public double ShearWavenumber { get; private set; }

    /// <summary>The velocity in km/s for constant Q, referred to 1 Hz (Aki and Richards 2002, eq. 5.94), at a complex frequency.</summary>
    public static Complex VelocityKmS(double velocityMS, double q, Complex omega) =>
        velocityMS / 1e3 * (1 + (Complex.Log(Complex.ImaginaryOne * omega / Math.Tau) / Math.PI * (1 / q)));

    public void SetFrequency(Complex omega)
    {
        Complex vp = VelocityKmS(layer.VpMS, layer.Qp, omega), vs = VelocityKmS(layer.VsMS, layer.Qs, omega);
        Complex mu = layer.DensityKgM3 / 1e3 * vs * vs, modulus = layer.DensityKgM3 / 1e3 * vp * vp, kp = omega / vp, ks = omega / vs;
        ShearWavenumber = ks.Real;
        (pSquared, sSquared, perSSquared) = (kp * kp, ks * ks, 1 / (ks * ks));
        (rigidity, lambdaRatio, perModulus) = (mu, 1 - (2 * mu / modulus), 1 / modulus);
    }

    [MethodImpl(Hot)]
    public void SetWavenumbers(Vector<double> k)
    {
        Vector<double> k2 = k * k;
        ComplexLanes a = (k2 - pSquared).Sqrt(), b = (k2 - sSquared).Sqrt();
        ComplexLanes kMinusB = k - b, u = (k - a) * perSSquared, v = kMinusB * perSSquared, mu = rigidity;
        pVertical = a;
        sVertical = b;
        shearOfP = -2 * k * a;
        shearOfMixed = (2 * k * u) - Complex.One;
        Even.M00 = new(k, default);
        Even.M01 = v;
        Even.M10 = mu * ((2 * k2) - sSquared);
        Even.M11 = mu * (kMinusB * v);
        Even.Sh = Complex.One;
        Odd.M00 = -a;
        Odd.M01 = u;
        Odd.M10 = mu * shearOfP;
        Odd.M11 = mu * shearOfMixed;
        Odd.Sh = -(mu * b);
    }

    [MethodImpl(Hot)]
    public void Across(double distanceKm, out Propagator propagator)
    {
        propagator.P = pVertical.Decay(distanceKm);
        propagator.S = sVertical.Decay(distanceKm);
        propagator.Coupling = (propagator.P - propagator.S) * perSSquared;
    }

    /// <summary>Readies <see cref="WriteStrains"/>: the horizontal and vertical stretch of each wave, and the shear of SH.</summary>
    [MethodImpl(Hot)]
    public void PrepareStrains(Vector<double> k)
    {
        ComplexLanes ofP = -k * Even.M00, ofMixed = -k * Even.M01;
        normalStrains.M00 = ofP;
        normalStrains.M01 = ofMixed;
        normalStrains.M10 = (perModulus * Even.M10) - (lambdaRatio * ofP);
        normalStrains.M11 = (perModulus * Even.M11) - (lambdaRatio * ofMixed);
        normalStrains.Sh = new(k, default);
    }

    /// <summary>
    /// The integrands at a source, from the waves that a vertical (column 0) and a horizontal force (column 1, and SH) at the
    /// receiver send there. By reciprocity their strain is the receiver's motion for a unit moment (Aki and Richards 2002, eq. 3.23).
    /// </summary>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public void WriteStrains(in LayerMatrix outgoing, in LayerMatrix returning, double downward, out Integrands integrands)
    {
        LayerMatrix.SumAndDifference(outgoing, returning, out LayerMatrix even, out LayerMatrix odd);
        LayerMatrix.Multiply(normalStrains, even, out LayerMatrix normal);
        var sign = new Vector<double>(downward);
        ComplexLanes svShear = Dot(shearOfP, odd.M01, shearOfMixed, odd.M11), shShear = -(sVertical * odd.Sh);
        integrands.VerticalOfDipole = normal.M10.Packed();
        integrands.RadialOfDipole = normal.M11.Packed();
        integrands.VerticalOfStretch = normal.M00.Packed();
        integrands.RadialOfStretch = normal.M01.Packed();
        integrands.VerticalOfDipSlip = (sign * Dot(shearOfP, odd.M00, shearOfMixed, odd.M10)).Packed();
        integrands.DipSlipSum = (sign * (shShear + svShear)).Packed();
        integrands.DipSlipDifference = (sign * (shShear - svShear)).Packed();
        integrands.StrikeSlipSum = (normal.Sh - normal.M01).Packed();
        integrands.StrikeSlipDifference = (normal.Sh + normal.M01).Packed();
    }
}
