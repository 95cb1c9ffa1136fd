using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Numerics;

namespace Faultwave.Synthetics.Teleseismic;

/// <summary>A delay and the attenuation gathered with it. An imaginary delay is the decay of an evanescent wave.</summary>
internal readonly record struct Passage(Complex DelayS, double TStarS = 0);

/// <summary>The bins that are computed, in blocks of one vector register.</summary>
internal sealed class FrequencyBand
{
    private readonly ComplexLanes[] minusIOmega, absorption;

    public FrequencyBand(FrequencyGrid grid, double maxFrequencyHz)
    {
        Bins = (int)Math.Min(grid.Bins, Math.Ceiling(maxFrequencyHz * grid.Length * grid.DtS) + 1);
        minusIOmega = ComplexLanes.Pack(Bins, bin => -Complex.ImaginaryOne * grid.Omega(bin));

        // Causal constant Q, to first order, with velocities at 1 Hz: exp(t* s ln(s / 2π) / π) for s = iω (Futterman 1962).
        absorption = ComplexLanes.Pack(Bins, bin =>
            Complex.ImaginaryOne * grid.Omega(bin) is var s && s != Complex.Zero ? s * Complex.Log(s / (2 * Math.PI)) / Math.PI : Complex.Zero);
    }

    public int Bins { get; }

    public int Blocks => minusIOmega.Length;

    /// <summary>The spectrum of a passage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Passage passage, Span<ComplexLanes> spectrum)
    {
        ComplexLanes delay = passage.DelayS;
        if (passage.TStarS != 0 || Blocks < 3)
        {
            for (int block = 0; block < Blocks; block++)
            {
                spectrum[block] = ((minusIOmega[block] * delay) + (absorption[block] * passage.TStarS)).Exp();
            }

            return;
        }

        // Frequencies are evenly spaced, so an elastic passage is a geometric series. It is cut off before it turns subnormal and slow.
        ComplexLanes factor = (minusIOmega[0] * delay).Exp(), ratio = ((minusIOmega[1] - minusIOmega[0]) * delay).Exp();
        for (int block = 0; block < Blocks; block++)
        {
            spectrum[block] = factor;
            factor = Math.Abs(factor.Real[0]) + Math.Abs(factor.Imaginary[0]) < 1e-40 ? default : factor * ratio;
        }
    }
}
