using Faultwave.Earth;

namespace Faultwave.Synthetics.Modes;

/// <summary>
/// The motion of one mode within one layer. With z down, Rayleigh motion is U = kφ + ψ' (horizontal) and W = φ' + kψ (vertical), from
/// a P and an S potential; each is split into parts that are even and odd about the layer's middle. Love motion is U alone.
/// </summary>
internal struct LayerMotion
{
    // Love waves share the 2 × 2 algebra: this stiffness holds their vertical motion at zero.
    private const double Rigid = 1e40;

    private readonly StandingWave p, s;
    private readonly double k, inertia, a2, b2;
    private readonly bool isLove;

    // The amplitudes of the P and S potentials for which U is even, and odd. In the half space the first are those of decaying waves.
    private Pair even, odd;

    public LayerMotion(Layer layer, SurfaceWave wave, double omega, double wavenumber)
    {
        (Layer, k, isLove, inertia) = (layer, wavenumber, wave == SurfaceWave.Love, layer.DensityKgM3 * omega * omega);
        a2 = (k * k) - (omega * omega / (layer.VpMS * layer.VpMS));
        b2 = layer.IsFluid ? 0 : (k * k) - (omega * omega / (layer.VsMS * layer.VsMS));

        // Water under a free surface moves as the lower half of an odd layer that is twice as thick.
        double half = layer.IsFluid ? layer.ThicknessM : layer.ThicknessM / 2;
        (p, s) = (isLove ? default : new StandingWave(a2, half), new StandingWave(b2, half));
    }

    public Layer Layer { get; }

    /// <summary>The force on the top of the half space, or under water, for unit motion there.</summary>
    public readonly Symmetric BoundaryStiffness
    {
        get
        {
            if (Layer.IsFluid)
            {
                return new(0, 0, -inertia * p.Odd / p.Even);
            }

            double a = Math.Sqrt(a2), b = Math.Sqrt(b2), scale = inertia / ((k * k) - (a * b));
            return isLove ? new(Layer.RigidityPa * b, 0, Rigid) : new(scale * a, k * (scale - (2 * Layer.RigidityPa)), scale * b);
        }
    }

    private readonly bool IsHalfSpace => Layer.ThicknessM == 0;

    private readonly double EvenDeterminant => (k * k * p.Even * s.Odd) - (a2 * p.Odd * s.Even);

    private readonly double OddDeterminant => (k * k * p.Odd * s.Even) - (b2 * s.Odd * p.Even);

    /// <summary>The force on the lower face is Face × its motion + Across × the mirrored motion of the upper face.</summary>
    public readonly (Symmetric Face, Symmetric Across) Stiffness()
    {
        double mu = Layer.RigidityPa, e = inertia / EvenDeterminant, o = inertia / OddDeterminant;
        (Symmetric ofEven, Symmetric ofOdd) = isLove
            ? (new Symmetric(mu * b2 * s.Odd / s.Even, 0, Rigid), new Symmetric(mu * s.Even / s.Odd, 0, Rigid))
            : (new Symmetric(e * a2 * p.Odd * s.Odd, k * ((2 * mu) - (e * p.Even * s.Odd)), e * p.Even * s.Even),
                new Symmetric(o * p.Even * s.Even, k * ((2 * mu) - (o * p.Odd * s.Even)), o * b2 * p.Odd * s.Odd));
        return (0.5 * (ofEven + ofOdd), 0.5 * (ofEven - ofOdd));
    }

    /// <summary>Sets the motion from that of the faces. Water has only a lower face, and the half space an upper one.</summary>
    public void Move(Pair top, Pair bottom)
    {
        if (Layer.IsFluid)
        {
            odd = new Pair(bottom.Y / p.Even, 0);
        }
        else if (IsHalfSpace)
        {
            double a = Math.Sqrt(a2), b = Math.Sqrt(b2);
            even = isLove ? new Pair(0, top.X) : 1 / ((k * k) - (a * b)) * new Pair((k * top.X) + (b * top.Y), (a * top.X) + (k * top.Y));
        }
        else
        {
            Pair e = 0.5 * (bottom + top.Mirrored), o = 0.5 * (bottom - top.Mirrored);
            even = isLove ? new Pair(0, e.X / s.Even)
                : 1 / EvenDeterminant * new Pair((k * s.Odd * e.X) - (s.Even * e.Y), (k * p.Even * e.Y) - (a2 * p.Odd * e.X));
            odd = isLove ? new Pair(0, o.X / s.Odd)
                : 1 / OddDeterminant * new Pair((k * s.Even * o.X) - (b2 * s.Odd * o.Y), (k * p.Odd * o.Y) - (p.Even * o.X));
        }
    }

    /// <summary>U and W, and their derivatives with depth.</summary>
    public readonly (Pair Motion, Pair Slope) At(double belowTopM)
    {
        if (IsHalfSpace)
        {
            var decayed = new Pair(Math.Exp(-Math.Sqrt(a2) * belowTopM), Math.Exp(-Math.Sqrt(b2) * belowTopM));
            return Decaying().At(decayed, decayed);
        }

        double z = Layer.IsFluid ? belowTopM : belowTopM - (Layer.ThicknessM / 2);
        ((double pEven, double pOdd), (double sEven, double sOdd)) = (p.At(z), s.At(z));
        Pair evens = new(pEven, sEven), odds = new(pOdd, sOdd);
        ((Pair Motion, Pair Slope) first, (Pair Motion, Pair Slope) second) = (EvenPart().At(evens, odds), OddPart().At(odds, evens));
        return (first.Motion + second.Motion, first.Slope + second.Slope);
    }

    /// <summary>The layer's energy integrals in closed form, and its strain energy over Q.</summary>
    public readonly (EnergyIntegrals Integrals, double Loss) Energy()
    {
        if (IsHalfSpace)
        {
            double a = Math.Sqrt(a2), b = Math.Sqrt(b2);
            var products = new Symmetric(0.5 / a, 1 / (a + b), 0.5 / b);
            return Energy(Decaying(), products, products);
        }

        (Symmetric evens, Symmetric odds) = isLove ? (new Symmetric(0, 0, s.EvenSquare), new Symmetric(0, 0, s.OddSquare))
            : Layer.IsFluid ? (new Symmetric(p.EvenSquare / 2, 0, 0), new Symmetric(p.OddSquare / 2, 0, 0))
            : StandingWave.Products(p, s);
        ((EnergyIntegrals first, double firstLoss), (EnergyIntegrals second, double secondLoss)) =
            (Energy(EvenPart(), evens, odds), Energy(OddPart(), odds, evens));
        return (first.Plus(second), firstLoss + secondLoss);
    }

    /// <summary>Aki and Richards (2002), eqs. 7.66 and 7.74, without their factor of a half.</summary>
    private readonly (EnergyIntegrals Integrals, double Loss) Energy(in Part part, Symmetric likeU, Symmetric likeW)
    {
        double rho = Layer.DensityKgM3, mu = Layer.RigidityPa, modulus = rho * Layer.VpMS * Layer.VpMS, shearLoss = Layer.IsFluid ? 0 : mu / Layer.Qs;
        double uu = likeU.Between(part.U, part.U), dudu = likeW.Between(part.USlope, part.USlope);
        if (isLove)
        {
            return (new(rho * uu, mu * uu, 0, mu * dudu), shearLoss * (dudu + (k * k * uu)));
        }

        double ww = likeW.Between(part.W, part.W), dwdw = likeU.Between(part.WSlope, part.WSlope);
        double wdu = likeW.Between(part.W, part.USlope), udw = likeU.Between(part.U, part.WSlope);
        return (new(rho * (uu + ww), (modulus * uu) + (mu * ww), (mu * wdu) - ((modulus - (2 * mu)) * udw), (modulus * dwdw) + (mu * dudu)),
            (modulus / Layer.Qp * (dwdw - (2 * k * udw) + (k * k * uu))) + (shearLoss * (dudu + (2 * k * wdu) + (k * k * ww) + (4 * k * udw))));
    }

    private readonly Part EvenPart()
    {
        Pair u = new(k * even.X, even.Y), w = isLove ? default : new(a2 * even.X, k * even.Y);
        return new Part(u, w, new(a2 * u.X, b2 * u.Y), w);
    }

    private readonly Part OddPart()
    {
        Pair u = isLove ? odd : new(k * odd.X, b2 * odd.Y), w = isLove ? default : new(odd.X, k * odd.Y);
        return new Part(u, w, u, new(a2 * w.X, b2 * w.Y));
    }

    private readonly Part Decaying()
    {
        double a = Math.Sqrt(a2), b = Math.Sqrt(b2);
        Pair u = isLove ? even : new(k * even.X, -b * even.Y), w = isLove ? default : new(-a * even.X, k * even.Y);
        return new Part(u, w, new(-a * u.X, -b * u.Y), new(-a * w.X, -b * w.Y));
    }

    /// <summary>The factors of a P and an S function of depth. U and W' share one pair of functions, and W and U' the other.</summary>
    private readonly record struct Part(Pair U, Pair W, Pair USlope, Pair WSlope)
    {
        public (Pair Motion, Pair Slope) At(Pair likeU, Pair likeW) => (new(U.Dot(likeU), W.Dot(likeW)), new(USlope.Dot(likeW), WSlope.Dot(likeU)));
    }
}
