using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Signal;
using Faultwave.Sources;

namespace Faultwave.Synthetics;

/// <summary>The frequencies at which an engine works, for the time factor exp(+iωt).</summary>
/// <param name="Length">The transform length, a power of two.</param>
/// <param name="DtS">The sampling interval.</param>
/// <param name="DampingPerS">σ in ω = 2πf - iσ, which weakens wrap-around; it is undone in the time domain.</param>
public sealed record FrequencyGrid(int Length, double DtS, double DampingPerS = 0)
{
    /// <summary>The number of frequencies, from 0 to Nyquist.</summary>
    public int Bins => (Length / 2) + 1;

    /// <summary>The complex angular frequency of a bin.</summary>
    public Complex Omega(int bin) => new(2 * Math.PI * bin / (Length * DtS), -DampingPerS);

    /// <summary>What turns a Green's function's spectrum into this motion, for this moment rate and delay.</summary>
    public Complex[] SourceSpectrum(TimeFunction timeFunction, Motion motion = Motion.Displacement, double delayS = 0)
    {
        var spectrum = new Complex[Bins];
        for (int bin = 0; bin < Bins; bin++)
        {
            Complex iOmega = Complex.ImaginaryOne * Omega(bin);
            spectrum[bin] = timeFunction.Spectrum(Omega(bin)) * Complex.Exp(-iOmega * delayS);
            for (int derivative = 0; derivative < (int)motion; derivative++)
            {
                spectrum[bin] *= iOmega;
            }
        }

        return spectrum;
    }

    /// <summary>The first samples of the series with this continuous transform, which is overwritten.</summary>
    public double[] ToTime(Span<Complex> spectrum, int samples) => ToTimeInPlace(spectrum, samples).ToArray();

    /// <summary>The same in the spectrum's own memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Span<double> ToTimeInPlace(Span<Complex> spectrum, int samples)
    {
        Span<double> series = Fft.InverseInPlace(spectrum)[..Length][..samples];
        double gain = 1 / DtS, growth = Math.Exp(DampingPerS * DtS);
        for (int i = 0; i < samples; i++, gain *= growth)
        {
            series[i] *= gain;
        }

        return series;
    }
}
