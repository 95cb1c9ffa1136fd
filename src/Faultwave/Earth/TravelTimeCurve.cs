namespace Faultwave.Earth;

/// <summary>The rays of one phase from one source depth, at every distance. Immutable, and about a microsecond to ask.</summary>
public sealed class TravelTimeCurve
{
    // Published models bend at every node, which ripples dp/dΔ; a wave of a few seconds averages over about this much of each leg.
    private const double SmoothingRad = 6 * Math.PI / 180;
    private const double MaxBracketRad = 0.75 * Math.PI / 180;
    private const double MaxDiffractionRad = 60 * Math.PI / 180;

    private readonly SeismicPhase phase;
    private readonly SphericalNode source, surface;
    private readonly ShellStack aboveSource;
    private readonly (RayTables.Passage Passage, int Count)[] passages;
    private readonly double[] branchEnds;
    private readonly Node[] nodes;

    internal TravelTimeCurve(SphericalModel model, SeismicPhase phase, double depthKm)
    {
        RayTables tables = model.Tables;
        this.phase = phase;
        surface = model.At(0);

        // A source on a discontinuity sends its upward rays from the upper side.
        source = model.At(phase.LeavesUpwards ? Math.Max(0, Math.BitDecrement(depthKm)) : depthKm);
        aboveSource = tables.Mantle(phase.AtSource).Shells.Above(depthKm);
        (RayTables.Passage, int Count)[] all =
        [
            (tables.MantleP, phase.PLegs), (tables.MantleS, phase.SLegs),
            (tables.OuterCore, phase.Bottom >= RayBottom.OuterCore ? 2 : 0), (tables.InnerCore, phase.Bottom == RayBottom.InnerCore ? 2 : 0),
        ];
        passages = [.. all.Where(entry => entry.Count > 0)];
        branchEnds = [.. passages.SelectMany(entry => entry.Passage.Shells.BranchEnds)];
        nodes = Tabulate(tables);
    }

    private double SourceRadiusKm => GeoPoint.EarthRadiusKm - source.DepthKm;

    /// <summary>The earliest ray to a distance of 0 to 180°; null where the phase has none.</summary>
    public Ray? First(double distanceDeg) => All(distanceDeg) is [var first, ..] ? first : null;

    /// <summary>
    /// The earliest ray, or in the core's shadow the grazing ray carried on along the core, whose spreading is then only an upper
    /// bound. Null where the distance is too short for the phase.
    /// </summary>
    public Ray? FirstOrDiffracted(double distanceDeg) => First(distanceDeg)
        ?? (phase.Bottom == RayBottom.Mantle && nodes.Length > 0 && Radians(distanceDeg) > nodes[0].Leg.DistanceRad
            ? Diffracted(Radians(distanceDeg))
            : null);

    /// <summary>Every ray to a distance of 0 to 180°, in time order.</summary>
    public IReadOnlyList<Ray> All(double distanceDeg)
    {
        double distanceRad = Radians(distanceDeg);
        if (phase.Bottom == RayBottom.DiffractedOnCore)
        {
            return distanceRad - nodes[0].Leg.DistanceRad is >= 0 and <= MaxDiffractionRad
                ? [Diffracted(distanceRad) with { SpreadingPerM = 0 }]
                : [];
        }

        var rays = new List<Ray>(1);
        AddRays(distanceRad, rays);
        if (distanceDeg < 180 && phase.PLegs + phase.SLegs > 2)
        {
            AddRays((2 * Math.PI) - distanceRad, rays);
        }

        rays.Sort((a, b) => a.TimeS.CompareTo(b.TimeS));
        return rays;
    }

    private static double Radians(double distanceDeg) => distanceDeg is >= 0 and <= 180
        ? double.DegreesToRadians(distanceDeg)
        : throw new InputException(Invariant($"a distance of {distanceDeg:G6}° is outside 0 to 180°. Is it in km? One degree is 111.19 km."));

    private Node[] Tabulate(RayTables tables)
    {
        double grazing = tables.Mantle(phase.PLegs > 0 ? WaveType.P : WaveType.S).Shells.BottomEta;
        (double low, double high) = phase.Bottom switch
        {
            RayBottom.None => (0, aboveSource.BottomEta),
            RayBottom.Mantle or RayBottom.DiffractedOnCore => (grazing, tables.Mantle(phase.AtReceiver).Shells.TopEta),
            RayBottom.ReflectedOnCore => (0, grazing),
            RayBottom.OuterCore => (tables.OuterCore.Shells.BottomEta, Math.Min(grazing, tables.OuterCore.Shells.TopEta)),
            _ => (0, tables.InnerCore.Shells.TopEta),
        };
        high = Math.Min(high, Math.Min(aboveSource.BottomEta, SourceRadiusKm / source.VelocityKmS(phase.AtSource)));
        if (low >= high || (phase.Bottom == RayBottom.None && source.DepthKm == 0))
        {
            return [];
        }

        var found = new List<Node> { Trace(low) };
        double[] grid = tables.RayParametersS;
        for (int i = 0; i < grid.Length && grid[i] < high; i++)
        {
            if (grid[i] > low)
            {
                RayLeg sum = SourceLeg(grid[i]);
                foreach ((RayTables.Passage passage, int count) in passages)
                {
                    sum += count * passage.Legs[i];
                }

                found.Add(new Node(grid[i], sum));
            }
        }

        return [.. found, Trace(high)];
    }

    private RayLeg SourceLeg(double rayParameterS) => (phase.LeavesUpwards ? 1 : -1) * aboveSource.Descend(rayParameterS);

    private Node Trace(double rayParameterS) =>
        new(rayParameterS,
            passages.Aggregate(SourceLeg(rayParameterS), (sum, entry) => sum + (entry.Count * entry.Passage.Shells.Descend(rayParameterS))));

    private void AddRays(double distanceRad, List<Ray> rays)
    {
        const double RoundingRad = 1e-9;
        for (int i = 0; i < nodes.Length - 1; i++)
        {
            double from = nodes[i].Leg.DistanceRad - distanceRad, to = nodes[i + 1].Leg.DistanceRad - distanceRad;
            bool atEnd = (i == 0 && Math.Abs(from) < RoundingRad) || (i == nodes.Length - 2 && Math.Abs(to) < RoundingRad);
            if (atEnd || (from < 0) != (to < 0))
            {
                rays.Add(Interpolate(i, distanceRad));
            }
        }
    }

    /// <summary>Narrows the bracket by tracing where the table is coarse, then uses dT/dΔ = p at its ends for a cubic in distance.</summary>
    private Ray Interpolate(int index, double distanceRad)
    {
        (Node a, Node b) = (nodes[index], nodes[index + 1]);
        double widest = Math.Clamp(0.025 * distanceRad, 1e-7, MaxBracketRad);
        for (int step = 0; step < 60 && Math.Abs(b.Leg.DistanceRad - a.Leg.DistanceRad) > widest; step++)
        {
            Node middle = Trace((a.RayParameterS + b.RayParameterS) / 2);
            (a, b) = (middle.Leg.DistanceRad - distanceRad) * (b.Leg.DistanceRad - a.Leg.DistanceRad) < 0 ? (middle, b) : (a, middle);
        }

        double width = b.Leg.DistanceRad - a.Leg.DistanceRad, u = width == 0 ? 0 : Math.Clamp((distanceRad - a.Leg.DistanceRad) / width, 0, 1);
        double timeS = double.Lerp(a.Leg.TimeS, b.Leg.TimeS, u * u * (3 - (2 * u)))
            + (width * u * (1 - u) * ((a.RayParameterS * (1 - u)) - (b.RayParameterS * u)));
        double slope = SmoothSlope(index, distanceRad) ?? (width == 0 ? 0 : (b.RayParameterS - a.RayParameterS) / width);
        return Describe(double.Lerp(a.RayParameterS, b.RayParameterS, u), timeS, distanceRad, slope);
    }

    private Ray Diffracted(double distanceRad)
    {
        (double rayParameterS, RayLeg grazing) = nodes[0];
        double timeS = grazing.TimeS + (rayParameterS * (distanceRad - grazing.DistanceRad));
        return Describe(rayParameterS, timeS, grazing.DistanceRad, SmoothSlope(0, grazing.DistanceRad) ?? 0);
    }

    /// <summary>dp/dΔ by a local straight line with tricube weights along the ray's own branch; null where too few rays are near.</summary>
    private double? SmoothSlope(int index, double distanceRad)
    {
        double window = Math.Min(SmoothingRad * Math.Max(1, (phase.PLegs + phase.SLegs) / 2), 0.2 * distanceRad);
        double here = (nodes[index].RayParameterS + nodes[index + 1].RayParameterS) / 2, low = 0, high = double.PositiveInfinity;
        foreach (double end in branchEnds)
        {
            (low, high) = end < here ? (Math.Max(low, end), high) : (low, Math.Min(high, end));
        }

        (int count, double sum, double sumX, double sumP, double sumXX, double sumXP) = (0, 0, 0, 0, 0, 0);
        for (int i = 0; i < nodes.Length - 1; i++)
        {
            (Node a, Node b) = (nodes[i], nodes[i + 1]);
            double x = ((a.Leg.DistanceRad + b.Leg.DistanceRad) / 2) - distanceRad;
            if (Math.Abs(x) < window && a.RayParameterS >= low && b.RayParameterS <= high)
            {
                double near = 1 - Math.Abs(x * x * x / (window * window * window)), p = ((a.RayParameterS + b.RayParameterS) / 2) - here;
                double weight = near * near * near * Math.Abs(b.Leg.DistanceRad - a.Leg.DistanceRad);
                (count, sum, sumX, sumP) = (count + 1, sum + weight, sumX + (weight * x), sumP + (weight * p));
                (sumXX, sumXP) = (sumXX + (weight * x * x), sumXP + (weight * x * p));
            }
        }

        return count >= 4 ? ((sum * sumXP) - (sumX * sumP)) / ((sum * sumXX) - (sumX * sumX)) : null;
    }

    /// <summary>Geometrical spreading in a sphere (Aki and Richards 2002, section 9.4), with the ratio of impedances.</summary>
    private Ray Describe(double rayParameterS, double timeS, double distanceRad, double slopeS)
    {
        // Ray theory is singular for a horizontal ray and on the axis; these floors keep the number finite there.
        const double LeastCosine = 0.05, LeastSine = 1e-6;
        double sourceKmS = source.VelocityKmS(phase.AtSource), surfaceKmS = surface.VelocityKmS(phase.AtReceiver);
        double takeoff = Math.Asin(Math.Min(1, rayParameterS * sourceKmS / SourceRadiusKm));
        double incidence = Math.Asin(Math.Min(1, rayParameterS * surfaceKmS / GeoPoint.EarthRadiusKm));
        double sine = Math.Abs(Math.Sin(distanceRad)), tube = sine < LeastSine ? Math.Abs(slopeS) : rayParameterS / sine;
        double focusing = Math.Sqrt(tube * Math.Abs(slopeS)) / (1e6 * SourceRadiusKm * GeoPoint.EarthRadiusKm);
        double spreading = focusing * 1e3 * sourceKmS * Math.Sqrt(source.DensityGCm3 * sourceKmS / (surface.DensityGCm3 * surfaceKmS)
            / (Math.Max(Math.Cos(takeoff), LeastCosine) * Math.Max(Math.Cos(incidence), LeastCosine)));
        double takeoffDeg = double.RadiansToDegrees(phase.LeavesUpwards ? Math.PI - takeoff : takeoff);
        return new Ray(phase.Name, timeS, rayParameterS * Math.PI / 180, takeoffDeg, double.RadiansToDegrees(incidence), spreading)
        {
            FocusingSM2 = focusing,
        };
    }

    private readonly record struct Node(double RayParameterS, RayLeg Leg);
}
