using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Earth;
using Faultwave.Numerics;

namespace Faultwave.Synthetics.Teleseismic;

/// <summary>A plane wave at some depth: its amplitude there is a spectrum times a further passage.</summary>
internal readonly record struct LocalWave(PlaneWave Wave, ComplexLanes[] Amplitude, Passage Passage);

/// <summary>
/// The field in flat layers for a unit plane wave that comes up through the top of the half space, with every reverberation and
/// conversion. The layer matrices are applied as a recursion on the reflection from above (Kennett 1983, chapter 6), in which no
/// exponential grows, so it holds for evanescent waves too. One object serves one thread and is solved again and again.
/// </summary>
internal sealed class CrustResponse(FrequencyBand band)
{
    private readonly List<LayerField> fields = [];
    private readonly ComplexLanes[] water = new ComplexLanes[band.Blocks];
    private (LayeredModel?, BodyWave, double) solved;
    private LayeredModel model = null!;
    private int firstSolid, incident;
    private bool isSH;

    /// <summary>The wave that comes up.</summary>
    public PlaneWave Incident => HalfSpace.Up[incident];

    /// <summary>The depth of the half space.</summary>
    public double BaseM => HalfSpace.TopM;

    private LayerField HalfSpace => fields[model.Layers.Count - 1];

    /// <summary>Whether the wave can travel in the model's half space at this slowness.</summary>
    public static bool Admits(LayeredModel model, BodyWave wave, double slownessSM) =>
        Math.Abs(slownessSM) * (wave == BodyWave.P ? model.HalfSpace.VpMS : model.HalfSpace.VsMS) < 0.99;

    public void Solve(LayeredModel layers, BodyWave wave, double slownessSM)
    {
        if (solved == (layers, wave, slownessSM))
        {
            return;
        }

        solved = (layers, wave, slownessSM);
        (model, firstSolid, incident, isSH) = (layers, layers.HasWater ? 1 : 0, wave == BodyWave.P ? 0 : 1, wave == BodyWave.SH);
        while (fields.Count < model.Layers.Count)
        {
            fields.Add(new LayerField(band.Blocks));
        }

        for (int layer = firstSolid; layer < model.Layers.Count; layer++)
        {
            fields[layer].Set(model, layer, isSH, slownessSM, band);
        }

        ReflectAtSurface(slownessSM);
        for (int layer = firstSolid + 1; layer < model.Layers.Count; layer++)
        {
            CrossInterface(fields[layer - 1], fields[layer]);
        }

        Array.Fill(HalfSpace.UpAtBottom[incident], Complex.One);
        Array.Clear(HalfSpace.UpAtBottom[1 - incident]);
        for (int layer = model.Layers.Count - 1; layer >= firstSolid; layer--)
        {
            Ascend(fields[layer], layer + 1 < model.Layers.Count ? fields[layer + 1] : null);
        }
    }

    /// <summary>The vertical delay of the unconverted wave from the half space's top up to a depth; negative within the half space.</summary>
    public double DirectDelayS(double depthM)
    {
        double delayS = -Math.Max(0, depthM - BaseM) * Incident.VerticalSlownessSM.Real;
        for (int layer = firstSolid; layer < model.Layers.Count - 1; layer++)
        {
            LayerField field = fields[layer];
            delayS += Math.Clamp(field.TopM + field.ThicknessM - depthM, 0, field.ThicknessM) * field.Up[incident].VerticalSlownessSM.Real;
        }

        return delayS;
    }

    /// <summary>The waves at a depth in the solid.</summary>
    public IEnumerable<LocalWave> WavesAt(double depthM)
    {
        LayerField field = fields[Math.Max(firstSolid, model.IndexAt(depthM))];
        double belowTopM = Math.Max(0, depthM - field.TopM);
        for (int type = isSH ? 1 : 0; type < 2; type++)
        {
            yield return new LocalWave(field.Down[type], field.DownAtTop[type], field.Down[type].Across(belowTopM));
            if (field != HalfSpace)
            {
                yield return new LocalWave(field.Up[type], field.UpAtBottom[type], field.Up[type].Across(field.ThicknessM - belowTopM));
            }
            else if (type == incident)
            {
                // Traced backwards from the top of the half space; its absorption there is part of the path's t*.
                yield return new LocalWave(field.Up[type], field.UpAtBottom[type], new Passage(-belowTopM * Incident.VerticalSlownessSM));
            }
        }
    }

    /// <summary>The wave of one type that returns into the half space, at its top.</summary>
    public (PlaneWave Wave, ComplexLanes[] Amplitude) Reflected(WaveType type) => (HalfSpace.Down[(int)type], HalfSpace.DownAtTop[(int)type]);

    /// <summary>The displacement at the top of the solid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SurfaceMotion(Component component, Span<ComplexLanes> motion)
    {
        LayerField top = fields[firstSolid];
        motion.Clear();
        for (int type = isSH ? 1 : 0; type < 2; type++)
        {
            ComplexLanes up = top.Up[type].Along(component), down = top.Down[type].Along(component);
            for (int block = 0; block < motion.Length; block++)
            {
                motion[block] += (up * top.UpAtTop[type][block]) + (down * top.DownAtTop[type][block]);
            }
        }
    }

    /// <summary>No shear traction, and the normal traction of a water column: (1 + E²) τ + (ρ/q)(1 - E²) u = 0 for its passage E.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReflectAtSurface(double slownessSM)
    {
        LayerField top = fields[firstSolid];
        if (isSH)
        {
            Array.Fill(top.Reflection, WaveMatrix.Of((row, column) => row == column ? 1 : 0));
            return;
        }

        var sound = new PlaneWave(BodyWave.P, model.Layers[0], slownessSM, downwards: true);
        band.Fill(sound.Across(2 * top.TopM), water);
        ComplexLanes one = Complex.One, impedance = model.Layers[0].DensityKgM3 / sound.VerticalSlownessSM;
        for (int block = 0; block < water.Length; block++)
        {
            ComplexLanes traction = one + water[block], motion = impedance * (one - water[block]);
            top.Reflection[block] = block > 0 && !model.HasWater
                ? top.Reflection[0]
                : WaveMatrix.MultiplyAdd(Conditions(top.Down, traction, motion, -1).Inverse(), Conditions(top.Up, traction, motion, 1), default);
        }

        static WaveMatrix Conditions(PlaneWave[] waves, ComplexLanes traction, ComplexLanes motion, double sign) => new(
            sign * waves[0].ShearTraction, sign * waves[1].ShearTraction,
            ((traction * waves[0].NormalTraction) + (motion * waves[0].Down)) * sign,
            ((traction * waves[1].NormalTraction) + (motion * waves[1].Down)) * sign);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CrossInterface(LayerField above, LayerField below)
    {
        WaveMatrix upUp = Continuity(below.Up, above.Up), upDown = Continuity(below.Up, above.Down);
        WaveMatrix downUp = Continuity(below.Down, above.Up), downDown = Continuity(below.Down, above.Down);
        for (int block = 0; block < band.Blocks; block++)
        {
            WaveMatrix reflection = above.Reflection[block].Beyond(above.Crossing[0][block], above.Crossing[1][block]);
            above.Transmission[block] = WaveMatrix.MultiplyAdd(upDown, reflection, upUp).Inverse();
            below.Reflection[block] =
                WaveMatrix.MultiplyAdd(WaveMatrix.MultiplyAdd(downDown, reflection, downUp), above.Transmission[block], default);
        }
    }

    // SH has no partner: it fills both places, uncoupled, and the first stays unexcited.
    private WaveMatrix Continuity(PlaneWave[] below, PlaneWave[] above) =>
        WaveMatrix.Of((row, column) => isSH && row != column ? 0 : below[row].AmplitudeIn(above[column]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ascend(LayerField field, LayerField? below)
    {
        for (int block = 0; block < band.Blocks; block++)
        {
            (ComplexLanes p, ComplexLanes s) = below is null
                ? (field.UpAtBottom[0][block], field.UpAtBottom[1][block])
                : field.Transmission[block].Times(below.UpAtTop[0][block], below.UpAtTop[1][block]);
            (field.UpAtBottom[0][block], field.UpAtBottom[1][block]) = (p, s);
            (p, s) = (p * field.Crossing[0][block], s * field.Crossing[1][block]);
            (field.UpAtTop[0][block], field.UpAtTop[1][block]) = (p, s);
            (field.DownAtTop[0][block], field.DownAtTop[1][block]) = field.Reflection[block].Times(p, s);
        }
    }

    /// <summary>One layer's waves and spectra; a pair is P then S.</summary>
    private sealed class LayerField(int blocks)
    {
        public double TopM { get; private set; }

        public double ThicknessM { get; private set; }

        public PlaneWave[] Up { get; } = new PlaneWave[2];

        public PlaneWave[] Down { get; } = new PlaneWave[2];

        /// <summary>Downward waves from upward ones, at the layer's top.</summary>
        public WaveMatrix[] Reflection { get; } = new WaveMatrix[blocks];

        /// <summary>Upward waves at the layer's bottom from those just under it.</summary>
        public WaveMatrix[] Transmission { get; } = new WaveMatrix[blocks];

        public ComplexLanes[][] Crossing { get; } = Pair(blocks);

        public ComplexLanes[][] UpAtBottom { get; } = Pair(blocks);

        public ComplexLanes[][] UpAtTop { get; } = Pair(blocks);

        public ComplexLanes[][] DownAtTop { get; } = Pair(blocks);

        public void Set(LayeredModel model, int index, bool isSH, double slownessSM, FrequencyBand band)
        {
            Layer layer = model.Layers[index];
            (TopM, ThicknessM) = (model.TopM(index), layer.ThicknessM);
            for (int type = 0; type < 2; type++)
            {
                BodyWave wave = isSH ? BodyWave.SH : type == 0 ? BodyWave.P : BodyWave.SV;
                (Up[type], Down[type]) = (new(wave, layer, slownessSM, downwards: false), new(wave, layer, slownessSM, downwards: true));
                band.Fill(Down[type].Across(ThicknessM), Crossing[type]);
            }
        }

        private static ComplexLanes[][] Pair(int blocks) => [new ComplexLanes[blocks], new ComplexLanes[blocks]];
    }
}
