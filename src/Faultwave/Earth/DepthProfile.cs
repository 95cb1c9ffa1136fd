namespace Faultwave.Earth;

/// <summary>Turns values that are linear between depths into uniform layers.</summary>
internal static class DepthProfile
{
    /// <summary>Deeper than this adds layers, and nothing to a fundamental mode of under 400 s.</summary>
    public const double DeepestKm = 2000;

    private const double LargestVelocityStep = 0.015;
    private const int MostLayersPerSegment = 60;

    /// <summary>
    /// Layers of mid-depth values over a half space, each with the node at or above it. The cut ends at the last node, at the first
    /// node from <see cref="DeepestKm"/> on, or above a fluid core. Depths must start at 0 and never decrease.
    /// </summary>
    public static List<(Layer Layer, int Node)> Cut(IReadOnlyList<SphericalNode> nodes)
    {
        var layers = new List<(Layer, int)>();
        int node = 0;
        for (; node + 1 < nodes.Count && nodes[node].DepthKm < DeepestKm && !(nodes[node].VsKmS > 0 && nodes[node + 1].VsKmS == 0); node++)
        {
            (SphericalNode top, SphericalNode bottom) = (nodes[node], nodes[node + 1]);
            int count = LayerCount(top, bottom);
            for (int i = 0; i < count; i++)
            {
                layers.Add((Between(top, bottom, (i + 0.5) / count, (bottom.DepthKm - top.DepthKm) / count), node));
            }
        }

        layers.Add((nodes[node].ToLayer(), node));
        return layers;
    }

    private static int LayerCount(SphericalNode top, SphericalNode bottom)
    {
        double thicknessKm = bottom.DepthKm - top.DepthKm;
        if (thicknessKm == 0 || top.VsKmS == 0)
        {
            return thicknessKm == 0 ? 0 : 1;
        }

        // Earth flattening turns even a uniform shell into a gradient, so thickness is limited too.
        double thickestKm = Math.Clamp(top.DepthKm / 8, 25, 100);
        double change = Math.Max(Math.Abs(Math.Log(bottom.VsKmS / top.VsKmS)), Math.Abs(Math.Log(bottom.VpKmS / top.VpKmS)));
        return Math.Clamp((int)Math.Ceiling(Math.Max(thicknessKm / thickestKm, change / LargestVelocityStep) - 1e-9), 1, MostLayersPerSegment);
    }

    private static Layer Between(SphericalNode top, SphericalNode bottom, double fraction, double thicknessKm)
    {
        double Value(double upper, double lower) => upper == lower ? upper : double.Lerp(upper, lower, fraction);
        double Quality(double upper, double lower) => upper == lower ? upper : 1 / Value(1 / upper, 1 / lower);
        return Layer.FromKm(
            thicknessKm, Value(top.VpKmS, bottom.VpKmS), Value(top.VsKmS, bottom.VsKmS), Value(top.DensityGCm3, bottom.DensityGCm3),
            Quality(top.Qp, bottom.Qp), Quality(top.Qs, bottom.Qs));
    }
}
