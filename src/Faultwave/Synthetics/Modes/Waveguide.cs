using Faultwave.Earth;

namespace Faultwave.Synthetics.Modes;

/// <summary>A kind of surface wave.</summary>
public enum SurfaceWave
{
    /// <summary>P-SV motion, on the vertical and radial components.</summary>
    Rayleigh,

    /// <summary>SH motion, on the transverse component.</summary>
    Love,
}

/// <summary>The shape of the Earth that layers stand for.</summary>
public enum EarthShape
{
    /// <summary>Plane layers.</summary>
    Flat,

    /// <summary>Shells of a sphere without gravity, by Earth flattening.</summary>
    Spherical,
}

/// <summary>The flat layers that one kind of wave travels in, and the way back from them to a sphere.</summary>
internal sealed class Waveguide
{
    public const double RadiusM = 1e3 * GeoPoint.EarthRadiusKm;

    private const double DeepestFlattenedM = 3e6;

    private readonly double[] topsM;

    public Waveguide(LayeredModel model, SurfaceWave wave, EarthShape shape)
    {
        (Model, Wave, Shape) = (model, wave, shape);
        Layer[] layers = [.. model.Layers];
        topsM = new double[layers.Length];
        for (int i = 1; i < layers.Length; i++)
        {
            topsM[i] = topsM[i - 1] + layers[i - 1].ThicknessM;
        }

        if (shape == EarthShape.Spherical)
        {
            layers = topsM[^1] <= DeepestFlattenedM ? [.. layers.Select((layer, i) => Flattened(layer, topsM[i]))] : throw new InputException(
                Invariant($"{model.Name}: Earth flattening cannot reach {topsM[^1] / 1e3:G4} km. End the model above the core."));
        }

        Water = model.HasWater && wave == SurfaceWave.Rayleigh ? layers[0] : null;
        Solids = model.HasWater ? layers[1..] : layers;
    }

    public LayeredModel Model { get; }

    public SurfaceWave Wave { get; }

    public EarthShape Shape { get; }

    /// <summary>Null where there is none, and for Love waves, which do not feel it.</summary>
    public Layer? Water { get; }

    /// <summary>From the top down, with velocities at 1 Hz; the last is the half space.</summary>
    public Layer[] Solids { get; }

    /// <summary>Exact for Love waves (Biswas and Knopoff 1970); fitted for Rayleigh waves (Biswas 1972).</summary>
    private double DensityExponent => Wave == SurfaceWave.Love ? 5 : 2.275;

    /// <summary>A layer with its velocities at another frequency, for constant Q (Aki and Richards 2002, eq. 5.81).</summary>
    public static Layer AtFrequency(in Layer layer, double logHz) => layer with
    {
        VpMS = layer.VpMS * (1 + (logHz / (Math.PI * layer.Qp))),
        VsMS = layer.IsFluid ? 0 : layer.VsMS * (1 + (logHz / (Math.PI * layer.Qs))),
    };

    /// <summary>Refuses a period at which the logarithmic law would change a velocity by half.</summary>
    public void RequireConstantQ(double periodS)
    {
        foreach ((int row, Layer layer) in Model.Layers.Index())
        {
            double q = layer.IsFluid ? layer.Qp : Math.Min(layer.Qp, layer.Qs);
            if (Math.Abs(Math.Log(periodS)) > 0.5 * Math.PI * q)
            {
                throw new InputException(Invariant(
                    $"{Model.Name}: row {row + 1}: Q = {q} is too low for constant Q to hold from 1 Hz to {periodS:G4} s. Is it a damping?"));
            }
        }
    }

    /// <summary>The index in <see cref="Solids"/> of a depth (-1 in water), and the flat distance below that layer's top.</summary>
    public (int Solid, double BelowTopM) Locate(double depthM)
    {
        int index = Model.IndexAt(depthM);
        return (index - (Model.HasWater ? 1 : 0), Math.Max(0, FlatDepthM(depthM) - FlatDepthM(topsM[index])));
    }

    /// <summary>Flat over spherical phase velocity, and spherical over flat group velocity (Schwab and Knopoff 1972).</summary>
    public double Curvature(double wavenumber) =>
        Shape == EarthShape.Flat ? 1 : double.Hypot(1, (Wave == SurfaceWave.Love ? 1.5 : 0.5) / (wavenumber * RadiusM));

    /// <summary>Strain in the sphere over strain in the flat layers, for modes of equal kinetic energy.</summary>
    public double StrainScale(double depthM) => Shape == EarthShape.Flat ? 1 : Math.Pow(RadiusM / (RadiusM - depthM), (5 - DensityExponent) / 2);

    private double FlatDepthM(double depthM) => Shape == EarthShape.Flat ? depthM : -RadiusM * Math.Log(1 - (depthM / RadiusM));

    private Layer Flattened(Layer layer, double topM)
    {
        double stretch = RadiusM / (RadiusM - topM - (layer.ThicknessM / 2));
        return layer with
        {
            ThicknessM = FlatDepthM(topM + layer.ThicknessM) - FlatDepthM(topM),
            VpMS = layer.VpMS * stretch,
            VsMS = layer.VsMS * stretch,
            DensityKgM3 = layer.DensityKgM3 * Math.Pow(stretch, -DensityExponent),
        };
    }
}
