using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Numerics;

namespace Faultwave.Synthetics.Teleseismic;

/// <summary>A 2 × 2 matrix between P and S amplitudes, at a block of frequencies. PS is the P that comes of unit S.</summary>
internal readonly struct WaveMatrix(ComplexLanes pp, ComplexLanes ps, ComplexLanes sp, ComplexLanes ss)
{
    public readonly ComplexLanes PP = pp, PS = ps, SP = sp, SS = ss;

    /// <summary>The same at every frequency, from a function of row and column.</summary>
    public static WaveMatrix Of(Func<int, int, Complex> element) => new(element(0, 0), element(0, 1), element(1, 0), element(1, 1));

    /// <summary>a b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static WaveMatrix MultiplyAdd(in WaveMatrix a, in WaveMatrix b, in WaveMatrix c) => new(
        (a.PP * b.PP) + (a.PS * b.SP) + c.PP, (a.PP * b.PS) + (a.PS * b.SS) + c.PS,
        (a.SP * b.PP) + (a.SS * b.SP) + c.SP, (a.SP * b.PS) + (a.SS * b.SS) + c.SS);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WaveMatrix Inverse()
    {
        ComplexLanes scale = ((PP * SS) - (PS * SP)).Reciprocal();
        return new(SS * scale, -PS * scale, -SP * scale, PP * scale);
    }

    /// <summary>A reflection as seen from across a layer whose passages are these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WaveMatrix Beyond(in ComplexLanes p, in ComplexLanes s)
    {
        ComplexLanes mixed = p * s;
        return new(PP * p * p, PS * mixed, SP * mixed, SS * s * s);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (ComplexLanes P, ComplexLanes S) Times(in ComplexLanes p, in ComplexLanes s) => ((PP * p) + (PS * s), (SP * p) + (SS * s));
}
