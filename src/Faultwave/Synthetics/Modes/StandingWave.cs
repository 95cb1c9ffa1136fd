namespace Faultwave.Synthetics.Modes;

/// <summary>
/// cosh(qz) and sinh(qz)/q from the middle of a layer to its faces at ±d, for q² of either sign. Where they grow, both are
/// divided by cosh(qd), so that nothing overflows.
/// </summary>
internal readonly struct StandingWave
{
    private readonly double half, scaleSquared;

    public StandingWave(double decaySquared, double halfThicknessM)
    {
        (DecaySquared, half) = (decaySquared, halfThicknessM);
        double q = Math.Sqrt(Math.Abs(decaySquared));
        (double odd, Even) = decaySquared > 0 ? (Math.Tanh(q * half), 1) : Math.SinCos(q * half);
        (Odd, scaleSquared) = (q == 0 ? half : odd / q, decaySquared > 0 ? 1 - (odd * odd) : 1);
    }

    public double DecaySquared { get; }

    /// <summary>The even function on the lower face.</summary>
    public double Even { get; }

    /// <summary>The odd function on the lower face.</summary>
    public double Odd { get; }

    /// <summary>The integral of the even function's square through the layer.</summary>
    public double EvenSquare => (half * scaleSquared) + (Odd * Even);

    /// <summary>The integral of the odd function's square through the layer.</summary>
    public double OddSquare => DecaySquared * half * half is var x && Math.Abs(x) < 1e-3
        ? scaleSquared * half * half * half * ((2.0 / 3) + (x * ((2.0 / 15) + (x * 4 / 315))))
        : ((Odd * Even) - (half * scaleSquared)) / DecaySquared;

    /// <summary>The integrals of the products of two waves' even functions, and of their odd ones.</summary>
    public static (Symmetric Even, Symmetric Odd) Products(in StandingWave p, in StandingWave s)
    {
        double scale = 2 / (p.DecaySquared - s.DecaySquared);
        return (new(p.EvenSquare, scale * ((p.DecaySquared * p.Odd * s.Even) - (s.DecaySquared * p.Even * s.Odd)), s.EvenSquare),
            new(p.OddSquare, scale * ((p.Even * s.Odd) - (p.Odd * s.Even)), s.OddSquare));
    }

    public (double Even, double Odd) At(double z)
    {
        double q = Math.Sqrt(Math.Abs(DecaySquared));
        if (DecaySquared <= 0)
        {
            return (Math.Cos(q * z), q == 0 ? z : Math.Sin(q * z) / q);
        }

        double even = (Math.Exp(q * (z - half)) + Math.Exp(-q * (z + half))) / (1 + Math.Exp(-2 * q * half));
        return (even, even * Math.Tanh(q * z) / q);
    }
}
