using System.Numerics;

namespace Faultwave.Signal;

/// <summary>The series plus i times its Hilbert transform, so that cos ωt becomes exp(iωt).</summary>
internal static class AnalyticSignal
{
    /// <summary>Of a series, padded with zeros so that its ends do not wrap round.</summary>
    public static Complex[] Of(ReadOnlySpan<double> samples) =>
        FromSpectrum(Fft.Forward(samples, Fft.LengthFor(samples.Length + (samples.Length / 2))))[..samples.Length];

    /// <summary>One period of the series whose one-sided spectrum is given, as from <see cref="Fft.Forward"/>.</summary>
    public static Complex[] FromSpectrum(ReadOnlySpan<Complex> spectrum)
    {
        var signal = new Complex[2 * (spectrum.Length - 1)];
        for (int k = 0; k < spectrum.Length; k++)
        {
            signal[k] = k == 0 || k == spectrum.Length - 1 ? spectrum[k] : 2 * spectrum[k];
        }

        Fft.InverseComplex(signal);
        return signal;
    }

    public static double[] Envelope(ReadOnlySpan<double> samples) => Array.ConvertAll(Of(samples), value => value.Magnitude);
}
