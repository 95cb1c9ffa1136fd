using Faultwave.Earth;

namespace Faultwave.Inversion.BodyWaves;

/// <summary>The crusts that a source at sea may lie in. Under water pP returns late and rings, which a continent can only imitate wrongly.</summary>
internal static class SeaCrusts
{
    /// <summary>The depths of water tried.</summary>
    public static readonly double[] WaterKm = [1.5, 3, 4.5];

    /// <summary>A continent's crust, thinned to float under so much water (Airy isostasy).</summary>
    public static LayeredModel Under(LayeredModel continent, double waterKm)
    {
        const double ThinningPerKm = 0.16;
        Layer Thinned(Layer layer) => layer with { ThicknessM = Math.Round(layer.ThicknessM * (1 - (ThinningPerKm * waterKm))) };
        return new LayeredModel(
            Invariant($"{continent.Name} thinned under {waterKm} km of water"),
            [Layer.FromKm(waterKm, 1.5, 0, 1.03), .. continent.Layers.Select(Thinned)]);
    }
}
