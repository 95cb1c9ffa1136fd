namespace Faultwave.Earth;

/// <summary>The distance and time that a ray gathers along part of its path.</summary>
internal readonly record struct RayLeg(double DistanceRad, double TimeS)
{
    public static RayLeg operator +(RayLeg a, RayLeg b) => new(a.DistanceRad + b.DistanceRad, a.TimeS + b.TimeS);

    public static RayLeg operator *(int count, RayLeg leg) => new(count * leg.DistanceRad, count * leg.TimeS);

    /// <summary>The delay time τ = T - pΔ.</summary>
    public double DelayS(double rayParameterS) => TimeS - (rayParameterS * DistanceRad);
}

/// <summary>
/// A depth range of one wave type, as thin shells in which η = r/v is a power of r (Bullen's law), so that the ray integrals are
/// closed forms. Ray parameters and η are in s/rad; η falls with depth within each range of the built-in models.
/// </summary>
internal sealed class ShellStack
{
    // Bullen's law then departs from the linear velocity by about 1e-5.
    private const double MaxThicknessKm = 52;
    private readonly Shell[] shells;

    public ShellStack(SphericalModel model, WaveType wave, double topKm, double bottomKm)
    {
        var cut = new List<Shell>();
        for (int i = 1; i < model.Nodes.Count; i++)
        {
            (SphericalNode above, SphericalNode below) = (model.Nodes[i - 1], model.Nodes[i]);
            double thicknessKm = below.DepthKm - above.DepthKm;
            int parts = above.DepthKm >= topKm && below.DepthKm <= bottomKm ? (int)Math.Ceiling(thicknessKm / MaxThicknessKm) : 0;
            double RadiusKm(double part) => GeoPoint.EarthRadiusKm - double.Lerp(above.DepthKm, below.DepthKm, part / parts);
            double Eta(double part) => RadiusKm(part) / double.Lerp(above.VelocityKmS(wave), below.VelocityKmS(wave), part / parts);
            for (int part = 0; part < parts; part++)
            {
                double exponent = RadiusKm(part + 1) > 0 ? Math.Log(Eta(part) / Eta(part + 1)) / Math.Log(RadiusKm(part) / RadiusKm(part + 1)) : 1;
                cut.Add(new Shell(RadiusKm(part), RadiusKm(part + 1), Eta(part), Eta(part + 1), exponent));
            }
        }

        shells = [.. cut];
    }

    private ShellStack(Shell[] shells) => this.shells = shells;

    /// <summary>The largest ray parameter that enters the range.</summary>
    public double TopEta => shells[0].TopEta;

    /// <summary>The largest ray parameter that crosses the whole range; infinite for an empty one.</summary>
    public double BottomEta => shells.Length == 0 ? double.PositiveInfinity : shells[^1].BottomEta;

    /// <summary>The ray parameters that turn at the shells' boundaries.</summary>
    public IEnumerable<double> Etas => shells.SelectMany(shell => new[] { shell.TopEta, shell.BottomEta });

    /// <summary>The ray parameters that graze either side of a jump in velocity, at which one branch of a curve ends.</summary>
    public IEnumerable<double> BranchEnds =>
        shells.Zip(shells.Skip(1)).Where(pair => pair.First.BottomEta > 1.002 * pair.Second.TopEta)
            .SelectMany(pair => new[] { pair.First.BottomEta, pair.Second.TopEta });

    /// <summary>The part of the range above a depth.</summary>
    public ShellStack Above(double depthKm)
    {
        double radiusKm = GeoPoint.EarthRadiusKm - depthKm;
        Shell[] kept = [.. shells.TakeWhile(shell => shell.TopKm > radiusKm)];
        if (kept is [.., var last] && last.BottomKm < radiusKm)
        {
            kept[^1] = last with { BottomKm = radiusKm, BottomEta = last.TopEta * Math.Pow(radiusKm / last.TopKm, last.Exponent) };
        }

        return new ShellStack(kept);
    }

    /// <summary>From the top to where the ray turns, is totally reflected or leaves the range (Bullen and Bolt 1985, section 7.3).</summary>
    public RayLeg Descend(double rayParameterS)
    {
        double distanceRad = 0, timeS = 0, squared = rayParameterS * rayParameterS;
        foreach (ref readonly Shell shell in shells.AsSpan())
        {
            if (rayParameterS >= shell.TopEta)
            {
                break;
            }

            // The difference of arccos(p/η) at the two faces, as one arctangent.
            double top = Math.Sqrt((shell.TopEta * shell.TopEta) - squared);
            double bottom = Math.Sqrt(Math.Max(0, (shell.BottomEta * shell.BottomEta) - squared));
            double arc = shell.BottomEta == 0
                ? Math.Atan2(top, rayParameterS)
                : Math.Atan(rayParameterS * (top - bottom) / (squared + (top * bottom)));
            distanceRad += arc / shell.Exponent;
            timeS += (top - bottom) / shell.Exponent;
        }

        return new RayLeg(distanceRad, timeS);
    }

    private readonly record struct Shell(double TopKm, double BottomKm, double TopEta, double BottomEta, double Exponent);
}
