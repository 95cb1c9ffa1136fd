using System.Numerics;
using Faultwave.Earth;

namespace Faultwave.Synthetics.Teleseismic;

/// <summary>
/// A plane wave of unit displacement, exp(iω(t - px - qz)) with x radial and z down (Aki and Richards 2002, section 5.2). P moves
/// along its slowness and SV at a right angle that turns with it, so neither changes sign along a ray. Tractions are over -iω.
/// </summary>
internal readonly struct PlaneWave
{
    private readonly double p;
    private readonly Complex q;
    private readonly double qualityFactor, velocityMS;

    public PlaneWave(BodyWave wave, Layer layer, double slownessSM, bool downwards)
    {
        (velocityMS, qualityFactor) = wave == BodyWave.P ? (layer.VpMS, layer.Qp) : (layer.VsMS, layer.Qs);
        p = slownessSM;

        // Up and down are one wave at grazing incidence, so stay a hair away from it.
        double cosineSquared = 1 - (p * p * velocityMS * velocityMS), size = Math.Max(Math.Sqrt(Math.Abs(cosineSquared)), 1e-5) / velocityMS;
        VerticalSlownessSM = cosineSquared > 0 ? size : new Complex(0, -size);
        q = downwards ? VerticalSlownessSM : -VerticalSlownessSM;
        (Radial, Transverse, Down) = wave switch
        {
            BodyWave.P => (velocityMS * p, 0.0, velocityMS * q),
            BodyWave.SV => (velocityMS * q, 0.0, -velocityMS * p),
            _ => (Complex.Zero, 1.0, Complex.Zero),
        };
        double rigidity = layer.RigidityPa, lame = (layer.DensityKgM3 * layer.VpMS * layer.VpMS) - (2 * rigidity);
        ShearTraction = rigidity * ((q * (Radial + Transverse)) + (p * Down));
        NormalTraction = (lame * ((p * Radial) + (q * Down))) + (2 * rigidity * q * Down);
        Flux = layer.DensityKgM3 * velocityMS * velocityMS * VerticalSlownessSM.Real;
    }

    /// <summary>Of the downward wave: positive, or negative imaginary when evanescent.</summary>
    public Complex VerticalSlownessSM { get; }

    public Complex Radial { get; }

    public double Transverse { get; }

    public Complex Down { get; }

    /// <summary>On a horizontal plane, along the wave's own horizontal motion.</summary>
    public Complex ShearTraction { get; }

    public Complex NormalTraction { get; }

    /// <summary>ρ v cos i, to which the vertical flow of energy is proportional; 0 when evanescent.</summary>
    public double Flux { get; }

    public Complex Along(Component component) => component switch
    {
        Component.Up => -Down,
        Component.Radial => Radial,
        _ => Transverse,
    };

    /// <summary>Displacement · M · slowness for a unit couple, which is M : ∇u over -iω.</summary>
    public Complex Strain(Couple couple) => couple switch
    {
        Couple.RadialRadial => Radial * p,
        Couple.DownDown => Down * q,
        Couple.RadialDown => (Radial * q) + (Down * p),
        Couple.RadialTransverse => Transverse * p,
        Couple.TransverseDown => Transverse * q,
        _ => Complex.Zero,
    };

    /// <summary>Across a vertical distance; the wave spends h / (v² q) on the way.</summary>
    public Passage Across(double thicknessM) => new(
        VerticalSlownessSM * thicknessM, Flux > 0 ? thicknessM / (velocityMS * velocityMS * VerticalSlownessSM.Real * qualityFactor) : 0);

    /// <summary>How much of this wave continues another across a welded interface: a layer's waves are orthogonal in energy flux.</summary>
    public Complex AmplitudeIn(in PlaneWave other) => MutualFlux(other) / MutualFlux(this);

    private Complex MutualFlux(in PlaneWave other) =>
        ((Radial + Transverse) * other.ShearTraction) + (ShearTraction * (other.Radial + other.Transverse))
        + (Down * other.NormalTraction) + (NormalTraction * other.Down);
}
