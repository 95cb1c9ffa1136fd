using Faultwave.Earth;

namespace Faultwave.Synthetics.Teleseismic;

internal static class MantleAbsorption
{
    /// <summary>t* = ∫ dt / Q for one passage of a ray between two depths of PREM.</summary>
    public static double TStarS(WaveType type, double topKm, double bottomKm, double slownessSKm)
    {
        // A ray of another model may lie flatter than PREM lets it.
        const double LeastCosineSquared = 0.04;
        IReadOnlyList<SphericalNode> nodes = SphericalModel.Prem.Nodes;
        double sum = 0;
        for (int i = 1; nodes[i - 1].DepthKm < bottomKm; i++)
        {
            double fromKm = Math.Max(topKm, nodes[i - 1].DepthKm), toKm = Math.Min(bottomKm, nodes[i].DepthKm);
            if (toKm > fromKm)
            {
                SphericalNode middle = SphericalModel.Prem.At((fromKm + toKm) / 2);
                double velocity = middle.VelocityKmS(type), sine = slownessSKm * velocity / (1 - (middle.DepthKm / GeoPoint.EarthRadiusKm));
                double timeS = (toKm - fromKm) / (velocity * Math.Sqrt(Math.Max(LeastCosineSquared, 1 - (sine * sine))));
                sum += timeS / (type == WaveType.P ? middle.Qp : middle.Qs);
            }
        }

        return sum;
    }
}
