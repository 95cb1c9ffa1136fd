using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.GroundMotion;

/// <summary>The amplitude of the continuous transform of an acceleration, in m/s.</summary>
/// <param name="FrequenciesHz">Evenly spaced, from 0 to Nyquist.</param>
/// <param name="Amplitudes">At each.</param>
internal sealed record FourierSpectrum(double[] FrequenciesHz, double[] Amplitudes)
{
    /// <summary>Of the samples less their mean, with a cosine taper over a fraction of each end, padded to at least this length.</summary>
    public static FourierSpectrum Of(ReadOnlySpan<double> samples, double intervalS, double taperFraction, int leastLength = 0)
    {
        double[] window = [.. samples];
        Detrend.Mean(window);
        Taper.Cosine(window, taperFraction);
        int length = Fft.LengthFor(Math.Max(window.Length, leastLength));
        return new(
            Interpolation.LinearSpaced(0, 0.5 / intervalS, (length / 2) + 1),
            [.. Fft.Forward(window, length).Select(bin => intervalS * bin.Magnitude)]);
    }

    /// <summary>
    /// Of a window cut from a longer record. It is summed before the taper and differenced after, or else its strong high frequencies
    /// would leak over the weak ones below the corner.
    /// </summary>
    public static FourierSpectrum OfWindow(ReadOnlySpan<double> samples, double intervalS, double taperFraction, int leastLength)
    {
        double[] sums = [.. samples];
        for (int i = 1; i < sums.Length; i++)
        {
            sums[i] += sums[i - 1];
        }

        Detrend.Linear(sums);
        (double[] hz, double[] amplitudes) = Of(sums, intervalS, taperFraction, leastLength);
        return new(hz, [.. amplitudes.Select((amplitude, bin) => 2 * double.SinPi(hz[bin] * intervalS) * amplitude)]);
    }

    /// <summary>The root mean square of spectra of one length: of two horizontals it does not depend on their azimuth.</summary>
    public static FourierSpectrum RootMeanSquare(IReadOnlyList<FourierSpectrum> spectra) => spectra[0] with
    {
        Amplitudes = [.. spectra[0].Amplitudes.Select((_, bin) => Math.Sqrt(spectra.Average(one => one.Amplitudes[bin] * one.Amplitudes[bin])))],
    };

    /// <summary>Twenty frequencies a decade between two, on one scale for every record; none if there is no room.</summary>
    public static double[] Centres(double lowHz, double highHz)
    {
        const double PerDecade = 20;
        int first = (int)Math.Ceiling((PerDecade * Math.Log10(lowHz)) - 1e-9), last = (int)Math.Floor((PerDecade * Math.Log10(highHz)) + 1e-9);
        return [.. Enumerable.Range(first, Math.Max(0, last - first + 1)).Select(step => Math.Pow(10, step / PerDecade))];
    }

    public double[] Smoothed(double[] centresHz, double bandwidth = 40) => KonnoOhmachi.Smooth(FrequenciesHz, Amplitudes, centresHz, bandwidth);
}
