using System.Runtime.CompilerServices;
using Faultwave.Earth;
using Lanes = System.Numerics.Vector<double>;
using Vector = System.Numerics.Vector;

namespace Faultwave.Synthetics.Modes;

/// <summary>
/// Counts the modes under a trial phase velocity exactly, by the theorem of Wittrick and Williams (1971): they number the negative
/// pivots of the layers' dynamic stiffness, plus the modes that each layer has with its faces clamped. Each lane has its own frequency.
/// </summary>
internal sealed class ModeCounter(Waveguide guide)
{
    private const int LayersPerLogarithm = 8;

    private readonly Material[] solids = new Material[guide.Solids.Length];
    private Material water;
    private Lanes omega;

    /// <summary>The S velocity of the half space, above which no mode is trapped.</summary>
    public Lanes Cutoff => omega / Vector.SquareRoot(solids[^1].SSquared);

    public void Tune(Lanes angularFrequencies)
    {
        omega = angularFrequencies;
        Lanes logHz = Vector.Log(omega / Math.Tau);
        for (int i = 0; i < solids.Length; i++)
        {
            solids[i] = new Material(guide.Solids[i], omega, logHz);
        }

        water = guide.Water is { } layer ? new Material(layer, omega, logHz) : default;
    }

    /// <summary>The count, and the logarithm of the size of a secular function that has no poles and vanishes at each mode.</summary>
    public (Lanes Count, Lanes LogSize) At(Lanes phaseVelocity) =>
        guide.Wave == SurfaceWave.Love ? Love(omega / phaseVelocity) : Rayleigh(omega / phaseVelocity);

    /// <summary>tanh(√x)/√x, which is tan(√-x)/√-x below 0: Lambert's continued fraction for |x| ≤ 1, then the doubling formula.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes TanhRatio(Lanes x)
    {
        int doublings = 0;
        for (; Vector.GreaterThanAny(Vector.Abs(x), Lanes.One); doublings++)
        {
            x *= 0.25;
        }

        Lanes ratio = Quartic(x, 1, 990, 135135, 4729725, 34459425) / Quartic(x, 45, 13860, 945945, 16216200, 34459425);
        for (; doublings > 0; doublings--, x *= 4)
        {
            ratio /= Lanes.One + (x * ratio * ratio);
        }

        return ratio;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Quartic(Lanes x, double c4, double c3, double c2, double c1, double c0)
    {
        Lanes high = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(new(c4), x, new(c3)), x, new(c2));
        return Vector.MultiplyAddEstimate(high, x * x, Vector.MultiplyAddEstimate(new(c1), x, new(c0)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes OneIfNegative(Lanes x) => Vector.LessThan<double>(x, Lanes.Zero) & Lanes.One;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes NegativeEigenvalues(Lanes corner, Lanes determinant) =>
        Vector.ConditionalSelect(Vector.LessThan(determinant, Lanes.Zero), Lanes.One, 2 * OneIfNegative(corner));

    /// <summary>The vertical half wavelengths in a thickness; 0 for an evanescent wave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes HalfWaves(Lanes decaySquared, double thicknessM) =>
        Vector.SquareRoot(Vector.MaxNative(-decaySquared, Lanes.Zero)) * (thicknessM / Math.PI);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Lanes Count, Lanes LogSize) Love(Lanes k)
    {
        Lanes k2 = k * k, count = Lanes.Zero, logSize = Lanes.Zero, size = Lanes.One;
        Lanes below = solids[^1].Rigidity * Vector.SquareRoot(k2 - solids[^1].SSquared);
        for (int i = solids.Length - 2; i >= 0; i--)
        {
            ref readonly Material layer = ref solids[i];
            double half = layer.ThicknessM / 2;
            Lanes b2 = k2 - layer.SSquared, tb = half * TanhRatio(half * half * b2);
            Lanes even = layer.Rigidity * b2 * tb, odd = layer.Rigidity / tb, mean = 0.5 * (even + odd), pivot = mean + below;
            below = ((even * odd) + (mean * below)) / pivot;
            count += OneIfNegative(pivot) + Vector.Floor(HalfWaves(b2, layer.ThicknessM));
            size *= 2 * pivot / (odd + Vector.CopySign(even, odd));
            if (i % LayersPerLogarithm == LayersPerLogarithm - 1)
            {
                (logSize, size) = (logSize + Vector.Log(Vector.Abs(size)), Lanes.One);
            }
        }

        return (count + OneIfNegative(below), logSize + Vector.Log(Vector.Abs(size * below)));
    }

    /// <summary>Condenses the stiffness from the half space up. The matrices are those of <see cref="LayerMotion"/>, over cosh × cosh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Lanes Count, Lanes LogSize) Rayleigh(Lanes k)
    {
        Lanes k2 = k * k, count = Lanes.Zero, logSize = Lanes.Zero, size = Lanes.One;
        ref readonly Material bottom = ref solids[^1];
        Lanes a = Vector.SquareRoot(k2 - bottom.PSquared), b = Vector.SquareRoot(k2 - bottom.SSquared), scale = bottom.Inertia / (k2 - (a * b));
        Lanes z11 = scale * a, z12 = k * (scale - (2 * bottom.Rigidity)), z22 = scale * b;
        for (int i = solids.Length - 2; i >= 0; i--)
        {
            ref readonly Material layer = ref solids[i];
            double half = layer.ThicknessM / 2;
            Lanes a2 = k2 - layer.PSquared, b2 = k2 - layer.SSquared;
            Lanes ta = half * TanhRatio(half * half * a2), tb = half * TanhRatio(half * half * b2);

            // Half the stiffness of motion that is even (e) and odd (o) about the layer's middle; p acts on a face, and q across the layer.
            Lanes e = 0.5 * layer.Inertia / ((k2 * tb) - (a2 * ta)), o = 0.5 * layer.Inertia / ((k2 * ta) - (b2 * tb));
            Lanes e11 = e * a2 * ta * tb, o22 = o * b2 * ta * tb;
            Lanes p11 = e11 + o, p12 = k * ((2 * layer.Rigidity) - (e * tb) - (o * ta)), p22 = e + o22;
            Lanes q11 = e11 - o, q12 = k * ((o * ta) - (e * tb)), q22 = e - o22;

            Lanes m11 = p11 + z11, m12 = p12 + z12, m22 = p22 + z22, determinant = (m11 * m22) - (m12 * m12), inverse = Lanes.One / determinant;
            Lanes x11 = (m22 * q11) - (m12 * q12), x12 = (m22 * q12) - (m12 * q22), x21 = (m11 * q12) - (m12 * q11), x22 = (m11 * q22) - (m12 * q12);
            z11 = p11 - (((q11 * x11) + (q12 * x21)) * inverse);
            z12 = (((q11 * x12) + (q12 * x22)) * inverse) - p12;
            z22 = p22 - (((q12 * x12) + (q22 * x22)) * inverse);

            count += NegativeEigenvalues(m11, determinant);
            if (Vector.LessThanAny(b2 * (half * half), new Lanes(-Math.PI * Math.PI / 4)))
            {
                // With sliding faces P and S decouple and are counted by their half waves; clamping then removes the negative pivots.
                count += Vector.Ceiling(HalfWaves(a2, layer.ThicknessM)) + Vector.Floor(HalfWaves(b2, layer.ThicknessM))
                    - OneIfNegative(e11) - OneIfNegative(o);
            }

            size *= determinant / (e * o * (Lanes.One + (Vector.Abs(a2) * ta * ta)) * (Lanes.One + (Vector.Abs(b2) * tb * tb)));
            if (i % LayersPerLogarithm == LayersPerLogarithm - 1)
            {
                (logSize, size) = (logSize + Vector.Log(Vector.Abs(size)), Lanes.One);
            }
        }

        if (water.ThicknessM > 0)
        {
            Lanes a2 = k2 - water.PSquared, ta = water.ThicknessM * TanhRatio(water.ThicknessM * water.ThicknessM * a2);
            z22 -= water.Inertia * ta;
            count += Vector.Floor(HalfWaves(a2, water.ThicknessM) + new Lanes(0.5));
            size /= Vector.SquareRoot(Lanes.One + (Vector.Abs(a2) * ta * ta));
        }

        Lanes surface = (z11 * z22) - (z12 * z12);
        return (count + NegativeEigenvalues(z11, surface), logSize + Vector.Log(Vector.Abs(size * surface)));
    }

    /// <summary>A layer at the lanes' frequencies: ρω², μ, and the squared wavenumbers of P and S.</summary>
    private readonly struct Material
    {
        public readonly Lanes Inertia, Rigidity, PSquared, SSquared;
        public readonly double ThicknessM;

        public Material(Layer layer, Lanes omega, Lanes logHz)
        {
            Lanes vp = layer.VpMS * (Lanes.One + (logHz / (Math.PI * layer.Qp))), vs = layer.VsMS * (Lanes.One + (logHz / (Math.PI * layer.Qs)));
            (Inertia, Rigidity) = (layer.DensityKgM3 * omega * omega, layer.DensityKgM3 * vs * vs);
            (PSquared, SSquared, ThicknessM) = (omega * omega / (vp * vp), omega * omega / (vs * vs), layer.ThicknessM);
        }
    }
}
