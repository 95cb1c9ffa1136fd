using System.Numerics;
using System.Runtime.CompilerServices;
using static Faultwave.Synthetics.Wavenumber.LaneMath;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>
/// What multiplies the Bessel functions, packed. "Dipole" is Mdd, "stretch" is Mrr + Mtt, dip slip is of azimuthal order 1 and
/// strike slip of order 2. Radial plus and minus transverse motion of order m need only J(m - 1) and J(m + 1), at any distance.
/// </summary>
internal struct Integrands
{
    public Vector<float> VerticalOfDipole, RadialOfDipole, VerticalOfStretch, RadialOfStretch, VerticalOfDipSlip;
    public Vector<float> DipSlipSum, DipSlipDifference, StrikeSlipSum, StrikeSlipDifference;
}

/// <summary>The ten wavenumber sums of one depth and one distance.</summary>
internal struct HankelSums
{
    public const int ResponseCount = 10;

    public Complex VerticalOfDipole, RadialOfDipole, VerticalOfStretch, RadialOfStretch, VerticalOfDipSlip, VerticalOfStrikeSlip;
    public Complex DipSlipSum, DipSlipDifference, StrikeSlipSum, StrikeSlipDifference;

    /// <summary>The responses that layered media have, in the order of <see cref="Combine"/>.</summary>
    public static (Component Component, Couple Couple) Response(int index) =>
        index < 8 ? ((Component)(index / 4), (Couple)(index % 4)) : (Component.Transverse, (Couple)(index - 4));

    [MethodImpl(Hot)]
    public readonly void Combine(Span<Complex> responses)
    {
        Complex radialOfStrikeSlip = 0.5 * (StrikeSlipSum + StrikeSlipDifference);
        responses[0] = 0.5 * (VerticalOfStrikeSlip - VerticalOfStretch);
        responses[1] = -0.5 * (VerticalOfStrikeSlip + VerticalOfStretch);
        responses[2] = -VerticalOfDipole;
        responses[3] = -VerticalOfDipSlip;
        responses[4] = 0.5 * (radialOfStrikeSlip - RadialOfStretch);
        responses[5] = -0.5 * (radialOfStrikeSlip + RadialOfStretch);
        responses[6] = -RadialOfDipole;
        responses[7] = 0.5 * (DipSlipSum + DipSlipDifference);
        responses[8] = 0.5 * (StrikeSlipSum - StrikeSlipDifference);
        responses[9] = 0.5 * (DipSlipSum - DipSlipDifference);
    }
}

/// <summary>
/// One depth's integrands over a run of wavenumbers short enough to stay in the first-level cache while every distance uses it.
/// Single precision serves within a run; the runs are added in double.
/// </summary>
internal sealed class IntegrandBlock
{
    /// <summary>In vectors.</summary>
    public const int Capacity = 64;

    private readonly Integrands[] integrands = new Integrands[Capacity];

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    [MethodImpl(Inlined)]
    public ref Integrands Append() => ref integrands[Count++];

    /// <summary>Adds the products with a distance's Bessel functions and taper, as far as all three go.</summary>
    [MethodImpl(Hot)]
    public void AddTo(ref HankelSums sums, ReadOnlySpan<BesselVectors> bessels, ReadOnlySpan<Vector<float>> taper)
    {
        ReadOnlySpan<Integrands> terms = integrands.AsSpan(0, Math.Min(Count, Math.Min(bessels.Length, taper.Length)));
        bessels = bessels[..terms.Length];
        taper = taper[..terms.Length];
        Vector<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default;
        Vector<float> s5 = default, s6 = default, s7 = default, s8 = default, s9 = default;
        for (int i = 0; i < terms.Length; i++)
        {
            ref readonly Integrands term = ref terms[i];
            ref readonly BesselVectors bessel = ref bessels[i];
            Vector<float> weight = taper[i], j = weight * bessel.J0, stretch = term.VerticalOfStretch;
            s0 = Vector.MultiplyAddEstimate(j, term.VerticalOfDipole, s0);
            s1 = Vector.MultiplyAddEstimate(j, stretch, s1);
            s2 = Vector.MultiplyAddEstimate(j, term.DipSlipSum, s2);
            j = weight * bessel.J1;
            s3 = Vector.MultiplyAddEstimate(j, term.RadialOfDipole, s3);
            s4 = Vector.MultiplyAddEstimate(j, term.RadialOfStretch, s4);
            s5 = Vector.MultiplyAddEstimate(j, term.VerticalOfDipSlip, s5);
            s6 = Vector.MultiplyAddEstimate(j, term.StrikeSlipSum, s6);
            j = weight * bessel.J2;
            s7 = Vector.MultiplyAddEstimate(j, stretch, s7);
            s8 = Vector.MultiplyAddEstimate(j, term.DipSlipDifference, s8);
            s9 = Vector.MultiplyAddEstimate(weight * bessel.J3, term.StrikeSlipDifference, s9);
        }

        sums.VerticalOfDipole += SumPacked(s0);
        sums.VerticalOfStretch += SumPacked(s1);
        sums.DipSlipSum += SumPacked(s2);
        sums.RadialOfDipole += SumPacked(s3);
        sums.RadialOfStretch += SumPacked(s4);
        sums.VerticalOfDipSlip += SumPacked(s5);
        sums.StrikeSlipSum += SumPacked(s6);
        sums.VerticalOfStrikeSlip += SumPacked(s7);
        sums.DipSlipDifference += SumPacked(s8);
        sums.StrikeSlipDifference += SumPacked(s9);
    }
}
