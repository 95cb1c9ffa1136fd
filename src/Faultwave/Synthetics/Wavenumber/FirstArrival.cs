using Faultwave.Earth;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>The earliest ray in flat layers: the direct wave, or a head wave along an interface below or above both ends.</summary>
/// <param name="TimeS">The travel time, at the velocities of 1 Hz.</param>
/// <param name="TakeoffDeg">At the source, from straight down.</param>
internal readonly record struct FirstArrival(double TimeS, double TakeoffDeg)
{
    public static FirstArrival OfP(LayeredModel model, double depthKm, double distanceKm, double? receiverDepthKm = null) =>
        Of(model, layer => layer.VpMS, 1e3 * depthKm, 1e3 * distanceKm, 1e3 * receiverDepthKm);

    public static FirstArrival OfS(LayeredModel model, double depthKm, double distanceKm, double? receiverDepthKm = null) =>
        Of(model, layer => layer.VsMS, 1e3 * depthKm, 1e3 * distanceKm, 1e3 * receiverDepthKm);

    private static FirstArrival Of(LayeredModel model, Func<Layer, double> velocity, double sourceM, double distanceM, double? receiverDepthM)
    {
        int firstSolid = model.HasWater ? 1 : 0;
        double receiverM = receiverDepthM ?? model.TopM(firstSolid), sourceVelocity = velocity(model.At(sourceM));
        double[] tops = [.. Enumerable.Range(0, model.Layers.Count).Select(model.TopM), double.PositiveInfinity];

        List<Leg> Legs(double fromM, double toM)
        {
            List<Leg> legs = [];
            for (int i = firstSolid; i < model.Layers.Count; i++)
            {
                double thicknessM = Math.Min(tops[i + 1], Math.Max(fromM, toM)) - Math.Max(tops[i], Math.Min(fromM, toM));
                if (thicknessM > 1e-6)
                {
                    legs.Add(new Leg(thicknessM, velocity(model.Layers[i])));
                }
            }

            return legs;
        }

        FirstArrival Along(List<Leg> legs, double slowness, bool leavesDownward)
        {
            double angleDeg = double.RadiansToDegrees(Math.Asin(Math.Min(1, slowness * sourceVelocity)));
            return new((slowness * distanceM) + legs.Sum(leg => leg.DelayS(slowness)), leavesDownward ? angleDeg : 180 - angleDeg);
        }

        List<Leg> direct = Legs(sourceM, receiverM);
        FirstArrival first = Along(direct, direct.Count == 0 ? 1 / sourceVelocity : DirectSlowness(direct, distanceM), receiverM > sourceM);
        for (int i = firstSolid; i < model.Layers.Count; i++)
        {
            bool isBelow = tops[i] >= Math.Max(sourceM, receiverM) - 1e-6;
            if (!isBelow && tops[i + 1] > Math.Min(sourceM, receiverM))
            {
                continue;
            }

            double interfaceM = tops[isBelow ? i : i + 1], slowness = 1 / velocity(model.Layers[i]);
            List<Leg> legs = [.. Legs(sourceM, interfaceM), .. Legs(receiverM, interfaceM)];
            if (legs.Sum(leg => leg.OffsetM(slowness)) <= distanceM && Along(legs, slowness, isBelow) is var head && head.TimeS < first.TimeS)
            {
                first = head;
            }
        }

        return first;
    }

    private static double DirectSlowness(List<Leg> legs, double distanceM)
    {
        // Bisection: the offset is infinite at the upper end.
        double low = 0, high = 1 / legs.Max(leg => leg.VelocityMS);
        for (int halving = 0; halving < 32; halving++)
        {
            double middle = (low + high) / 2, offsetM = 0;
            foreach (Leg leg in legs)
            {
                offsetM += leg.OffsetM(middle);
            }

            (low, high) = offsetM < distanceM ? (middle, high) : (low, middle);
        }

        return low;
    }

    private sealed record Leg(double ThicknessM, double VelocityMS)
    {
        public double DelayS(double slowness) => ThicknessM * Vertical(slowness);

        public double OffsetM(double slowness) => ThicknessM * slowness / Vertical(slowness);

        private double Vertical(double slowness) => Math.Sqrt(Math.Max(0, (1 / (VelocityMS * VelocityMS)) - (slowness * slowness)));
    }
}
