using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Earth;
using Faultwave.Numerics;
using static Faultwave.Synthetics.Wavenumber.LaneMath;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>
/// The layers on one side of the receiver, nearest first, with the sources in them. The side above is handled as its mirror
/// image. The recursion is that of generalised reflection and transmission matrices (Luco and Apsel 1983; Kennett 1983),
/// which holds no growing exponential.
/// </summary>
internal sealed class LayerStack
{
    private readonly Slab[] slabs;
    private readonly Layer? water;
    private readonly bool isAbove;
    private readonly double negligibleDecay;
    private readonly LayerMatrix identity = new() { M00 = Complex.One, M11 = Complex.One, Sh = Complex.One };
    private ComplexLanes waterSquared, waterInertia;
    private LayerMatrix perDisplacement;
    private int slabsInReach;

    /// <param name="model">The whole model.</param>
    /// <param name="receiverDepthM">At or below the top of the solid.</param>
    /// <param name="depthsM">Every source's depth; those on the other side are passed over.</param>
    /// <param name="isAbove">Which side this is. A source level with the receiver counts as below.</param>
    /// <param name="negligibleDecay">A wave that has decayed by exp(-this) is dropped.</param>
    public LayerStack(LayeredModel model, double receiverDepthM, IReadOnlyList<double> depthsM, bool isAbove, double negligibleDecay)
    {
        (this.isAbove, this.negligibleDecay, water) = (isAbove, negligibleDecay, model.HasWater ? model.Layers[0] : null);
        var found = new List<Slab>();
        for (int i = model.IndexAt(receiverDepthM); i >= (model.HasWater ? 1 : 0) && i < model.Layers.Count; i += isAbove ? -1 : 1)
        {
            double topM = model.TopM(i), bottomM = i + 1 < model.Layers.Count ? topM + model.Layers[i].ThicknessM : double.PositiveInfinity;
            (double nearM, double farM) = isAbove ? (Math.Min(bottomM, receiverDepthM), topM) : (Math.Max(topM, receiverDepthM), bottomM);
            Source[] sources =
            [
                .. Enumerable.Range(0, depthsM.Count).Where(s => (depthsM[s] < receiverDepthM) == isAbove && model.IndexAt(depthsM[s]) == i)
                    .Select(s => new Source(s, Math.Abs(depthsM[s] - nearM) / 1e3)).OrderBy(source => source.OffsetKm),
            ];
            if (nearM != farM || sources.Length > 0)
            {
                found.Add(new Slab(new LayerWaves(model.Layers[i]), Math.Abs(farM - nearM) / 1e3, sources));
            }
        }

        slabs = [.. found];
    }

    /// <summary>Whether there is nothing on this side but the free surface.</summary>
    public bool IsVacuum => isAbove && slabs.Length == 0 && water is null;

    /// <summary>The additions and multiplications that a wavenumber now costs: a layer's waves, an interface, a source.</summary>
    public int Operations { get; private set; }

    public void SetFrequency(Complex omega)
    {
        foreach (Slab slab in slabs)
        {
            slab.Waves.SetFrequency(omega);
        }

        if (water is { } sea)
        {
            Complex wavenumber = omega / LayerWaves.VelocityKmS(sea.VpMS, sea.Qp, omega);
            (waterSquared, waterInertia) = (wavenumber * wavenumber, sea.DensityKgM3 / 1e3 * omega * omega);
        }
    }

    /// <summary>
    /// Drops the sources and the layers that waves of this wavenumber, and so of every larger one, no longer reach.
    /// Returns whether any source is left.
    /// </summary>
    [MethodImpl(Hot)]
    public bool Reach(double k)
    {
        double decay = 0, decayAtLastSource = 0;
        bool anySource = false;
        (slabsInReach, Operations) = (0, 0);
        foreach (Slab slab in slabs)
        {
            // Down to this layer and back to the last source.
            if ((2 * decay) - decayAtLastSource > negligibleDecay)
            {
                break;
            }

            double rate = Math.Sqrt(Math.Max(0, (k * k) - (slab.Waves.ShearWavenumber * slab.Waves.ShearWavenumber)));
            slabsInReach++;
            slab.SourcesInReach = 0;
            while (slab.SourcesInReach < slab.Sources.Length && decay + (rate * slab.Sources[slab.SourcesInReach].OffsetKm) <= negligibleDecay)
            {
                decayAtLastSource = decay + (rate * slab.Sources[slab.SourcesInReach++].OffsetKm);
                anySource = true;
            }

            decay += rate * slab.ThicknessKm;
            Operations += 80 + (slabsInReach > 1 ? 740 : 0) + (220 * slab.SourcesInReach);
        }

        return anySource;
    }

    /// <summary>Sweeps from the far end to the receiver, and gives the traction there per unit displacement.</summary>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public void Impedance(Vector<double> k, out LayerMatrix impedance)
    {
        for (int i = 0; i < slabsInReach; i++)
        {
            slabs[i].Waves.SetWavenumbers(k);
        }

        LayerMatrix even, odd;
        int last = slabsInReach - 1;
        if (EndsAtSurface)
        {
            Surface(k, out even, out odd);
        }
        else
        {
            even = slabs[last].Waves.Even;
            odd = slabs[last--].Waves.Odd;
        }

        for (int i = last; i >= 0; i--)
        {
            Cross(slabs[i], ref even, ref odd);
        }

        // Regroup (V, P) and (U, S) as displacement (U, V) and traction (P, S).
        LayerMatrix displacement = new() { M00 = odd.M00, M01 = odd.M01, M10 = even.M00, M11 = even.M01, Sh = even.Sh };
        odd.M00 = even.M10;
        odd.M01 = even.M11;
        displacement.Invert(1, out perDisplacement);
        LayerMatrix.Multiply(odd, perDisplacement, out impedance);
    }

    /// <summary>Sweeps outward from the receiver's displacement, and appends the integrands of every source in reach.</summary>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public void Radiate(Vector<double> k, in LayerMatrix displacement, IntegrandBlock[] blocks)
    {
        int lastWithSources = slabsInReach - 1;
        while (lastWithSources >= 0 && slabs[lastWithSources].SourcesInReach == 0)
        {
            lastWithSources--;
        }

        LayerMatrix.Multiply(perDisplacement, displacement, out LayerMatrix outgoing);
        for (int i = 0; i <= lastWithSources; i++)
        {
            Slab slab = slabs[i];
            if (i == slabsInReach - 1 && !EndsAtSurface)
            {
                VisitSources(slab, k, outgoing, default, double.NaN, blocks);
                break;
            }

            slab.Whole.Carry(outgoing, out LayerMatrix arriving);
            if (slab.SourcesInReach > 0)
            {
                LayerMatrix.Multiply(slab.Reflection, arriving, out LayerMatrix returning);
                VisitSources(slab, k, outgoing, returning, slab.ThicknessKm, blocks);
            }

            LayerMatrix.Multiply(slab.Transmission, arriving, out outgoing);
        }
    }

    private bool EndsAtSurface => isAbove && slabsInReach == slabs.Length;

    /// <summary>The motions that the top of the solid allows, per unit U and V: no shear, and the pressure of any water.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Surface(Vector<double> k, out LayerMatrix even, out LayerMatrix odd)
    {
        even = new LayerMatrix { M01 = Complex.One, Sh = Complex.One };
        odd = new LayerMatrix { M00 = Complex.One };
        if (water is { } sea)
        {
            // ρω² tanh(νH) / ν.
            ComplexLanes vertical = ((k * k) - waterSquared).Sqrt(), echo = vertical.Decay(2 * sea.ThicknessM / 1e3);
            even.M10 = waterInertia * (Complex.One - echo) * (vertical * (Complex.One + echo)).Reciprocal();
        }
    }

    /// <summary>Turns the motions allowed at a layer's far side into those allowed at its near side.</summary>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    private void Cross(Slab slab, ref LayerMatrix even, ref LayerMatrix odd)
    {
        LayerWaves waves = slab.Waves;
        waves.Even.Invert(0.5, out LayerMatrix first);
        waves.Odd.Invert(0.5, out LayerMatrix second);
        LayerMatrix.Multiply(first, even, out LayerMatrix halfSum);
        LayerMatrix.Multiply(second, odd, out LayerMatrix halfDifference);
        LayerMatrix.SumAndDifference(halfSum, halfDifference, out first, out second);
        first.Invert(1, out slab.Transmission);
        waves.Across(slab.ThicknessKm, out slab.Whole);
        LayerMatrix.Multiply(second, slab.Transmission, out slab.Reflection);
        slab.Whole.RoundTrip(slab.Reflection, out LayerMatrix seen);
        LayerMatrix.SumAndDifference(identity, seen, out first, out second);
        LayerMatrix.Multiply(waves.Even, first, out even);
        LayerMatrix.Multiply(waves.Odd, second, out odd);
    }

    /// <summary>Carries the outgoing waves from source to source, and the returning ones back from the far side, if there is one.</summary>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    private void VisitSources(Slab slab, Vector<double> k, in LayerMatrix outgoing, in LayerMatrix returning, double farKm, IntegrandBlock[] blocks)
    {
        Source[] sources = slab.Sources;
        slab.Waves.PrepareStrains(k);
        double previousKm = 0, previousGapKm = double.NaN;
        for (int i = 0; i < slab.SourcesInReach; i++)
        {
            // Evenly spaced depths share their exponentials.
            Source source = sources[i];
            double gapKm = source.OffsetKm - previousKm;
            if (Math.Abs(gapKm - previousGapKm) < 1e-12)
            {
                source.FromPrevious = sources[i - 1].FromPrevious;
            }
            else
            {
                slab.Waves.Across(gapKm, out source.FromPrevious);
            }

            source.FromPrevious.Carry(in i == 0 ? ref outgoing : ref sources[i - 1].Outgoing, out source.Outgoing);
            (previousKm, previousGapKm) = (source.OffsetKm, gapKm);
        }

        LayerMatrix back = returning;
        if (!double.IsNaN(farKm))
        {
            slab.Waves.Across(Math.Max(0, farKm - previousKm), out Propagator fromFarSide);
            fromFarSide.Carry(back, out back);
        }

        for (int i = slab.SourcesInReach - 1; i >= 0; i--)
        {
            slab.Waves.WriteStrains(sources[i].Outgoing, back, isAbove ? -1 : 1, out blocks[sources[i].Index].Append());
            if (i > 0)
            {
                sources[i].FromPrevious.Carry(back, out back);
            }
        }
    }

    private sealed class Slab(LayerWaves waves, double thicknessKm, Source[] sources)
    {
        public readonly LayerWaves Waves = waves;
        public readonly double ThicknessKm = thicknessKm;
        public readonly Source[] Sources = sources;
        public int SourcesInReach;
        public Propagator Whole;
        public LayerMatrix Reflection, Transmission;
    }

    private sealed class Source(int index, double offsetKm)
    {
        public readonly int Index = index;
        public readonly double OffsetKm = offsetKm;
        public Propagator FromPrevious;
        public LayerMatrix Outgoing;
    }
}
