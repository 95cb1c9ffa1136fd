using System.Runtime.CompilerServices;

namespace Faultwave.Synthetics.Modes;

/// <summary>
/// The eigenfunction of a root. Stiffness is condensed from both ends, and motion is carried outwards from the interface that moves most,
/// so that it stays accurate for a mode that is trapped at depth.
/// </summary>
internal sealed class ModeShape
{
    /// <summary>Surface motion under this share of the largest is lost in rounding.</summary>
    private const double Faintest = 1e-10;

    private readonly LayerMotion[] solids;
    private readonly LayerMotion? water;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ModeShape(Waveguide guide, double omega, double wavenumber)
    {
        double logHz = Math.Log(omega / Math.Tau);
        solids = new LayerMotion[guide.Solids.Length];
        for (int i = 0; i < solids.Length; i++)
        {
            solids[i] = new LayerMotion(Waveguide.AtFrequency(guide.Solids[i], logHz), guide.Wave, omega, wavenumber);
        }

        water = guide.Water is { } layer ? new LayerMotion(Waveguide.AtFrequency(layer, logHz), guide.Wave, omega, wavenumber) : null;
        Pair[] faces = InterfaceMotion();
        double reference = guide.Wave == SurfaceWave.Love ? faces[0].X : faces[0].Y;
        ReachesSurface = Math.Abs(reference) > Faintest;
        double scale = ReachesSurface ? 1 / reference : 1;
        Surface = scale * faces[0];
        for (int i = 0; i < solids.Length; i++)
        {
            solids[i].Move(scale * faces[i], scale * faces[Math.Min(i + 1, solids.Length - 1)]);
            (EnergyIntegrals integrals, double loss) = solids[i].Energy();
            (Integrals, Loss) = (Integrals.Plus(integrals), Loss + loss);
        }

        if (water is { } sea)
        {
            sea.Move(default, Surface);
            (EnergyIntegrals integrals, double loss) = sea.Energy();
            (water, Integrals, Loss) = (sea, Integrals.Plus(integrals), Loss + loss);
        }
    }

    /// <summary>Whether the motion is scaled to 1 at the top of the solid; if not, it is 1 at the interface that moves most.</summary>
    public bool ReachesSurface { get; }

    /// <summary>The motion at the top of the solid.</summary>
    public Pair Surface { get; }

    public EnergyIntegrals Integrals { get; }

    /// <summary>The strain energy of each layer over its Q, summed.</summary>
    public double Loss { get; }

    /// <summary>A solid layer by its index, or the water at -1; null in water that the wave does not enter.</summary>
    public LayerMotion? In(int solid) => solid < 0 ? water : solids[solid];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Pair[] InterfaceMotion()
    {
        int last = solids.Length - 1, largest = 0;
        var links = new (Symmetric Face, Symmetric Across, Symmetric Below, Symmetric Above)[solids.Length];
        links[last].Below = solids[last].BoundaryStiffness;
        links[0].Above = water?.BoundaryStiffness ?? default;
        for (int i = last - 1; i >= 0; i--)
        {
            (links[i].Face, links[i].Across) = solids[i].Stiffness();
            links[i].Below = (links[i].Face - (links[i].Face + links[i + 1].Below).Inverse().Within(links[i].Across)).Mirrored;
        }

        double least = (links[0].Above + links[0].Below).Singularity;
        for (int i = 0; i < last; i++)
        {
            links[i + 1].Above = links[i].Face - (links[i].Face + links[i].Above.Mirrored).Inverse().Within(links[i].Across);
            double singularity = (links[i + 1].Above + links[i + 1].Below).Singularity;
            (largest, least) = singularity < least ? (i + 1, singularity) : (largest, least);
        }

        var faces = new Pair[solids.Length];
        faces[largest] = (links[largest].Above + links[largest].Below).NullVector;
        for (int i = largest; i < last; i++)
        {
            faces[i + 1] = -1 * ((links[i].Face + links[i + 1].Below).Inverse() * (links[i].Across * faces[i].Mirrored));
        }

        for (int i = largest - 1; i >= 0; i--)
        {
            faces[i] = -1 * ((links[i].Face + links[i].Above.Mirrored).Inverse() * (links[i].Across * faces[i + 1])).Mirrored;
        }

        return faces;
    }
}
