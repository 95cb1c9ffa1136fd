using System.Numerics;
using Faultwave.GroundMotion.RandomVibration;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Signal;

namespace Faultwave.Scaling.Measurement;

/// <summary>
/// Measures ground velocity of one sampling interval in several octave bands. It keeps working arrays, so each thread needs its own.
/// </summary>
internal sealed class BandMeter
{
    /// <summary>The shares of the energy that bound the duration.</summary>
    public const double FirstShare = 0.05, LastShare = 0.75;

    /// <summary>The length of a coda window, and how many follow each other at most.</summary>
    public const double CodaWindowS = 10, MostCodaWindows = 6;

    private const double HighestShareOfNyquist = 0.85, FewestPeriodsOfSignal = 3, FewestPeriodsOfNoise = 3, LeastCodaSnr = 3, FewestBinsInBand = 8;

    private readonly double intervalS;
    private readonly OctaveBand[] bands;
    private readonly FilterBank bank;
    private readonly double[][] filtered;
    private double[] transform = [], binsHz = [], energies = [];

    public BandMeter(IEnumerable<double> frequenciesHz, double intervalS)
    {
        this.intervalS = intervalS;
        bands = [.. frequenciesHz.Distinct().Order().Select(hz => new OctaveBand(hz))
            .Where(band => band.HighHz <= HighestShareOfNyquist * 0.5 / intervalS)];
        bank = new FilterBank([.. bands.Select(band => band.Sampled(intervalS))]);
        filtered = [.. bands.Select(_ => Array.Empty<double>())];
    }

    /// <summary>The bands that this sampling can hold.</summary>
    public IReadOnlyList<OctaveBand> Bands => bands;

    /// <summary>A pre-filter that leaves every band whole. There must be a band.</summary>
    public PreFilter PreFilter => new(
        0.1 * bands[0].CentreHz, 0.4 * bands[0].CentreHz,
        Math.Min(2 * bands[^1].HighHz, HighestShareOfNyquist * 0.5 / intervalS), Math.Min(2.6 * bands[^1].HighHz, 0.45 / intervalS));

    /// <summary>Each wave in each band for which its window holds three periods. The ranges count samples of the velocity.</summary>
    public List<BandMeasures> Measure(
        ReadOnlySpan<double> velocity, double startAfterOriginS, IReadOnlyList<(Wave Wave, Range Window)> waves, Range noise, Range coda)
    {
        for (int b = 0; b < bands.Length && filtered[b].Length < velocity.Length; b++)
        {
            filtered[b] = new double[velocity.Length];
        }

        bank.Apply(velocity, filtered);
        List<BandMeasures> measures = [];
        foreach ((OctaveBand band, double[] series) in bands.Zip(filtered))
        {
            double Periods(Range range) => series.AsSpan(range).Length * intervalS * band.CentreHz;
            double noiseRms = Periods(noise) >= FewestPeriodsOfNoise ? Statistics.Rms(series.AsSpan(noise)) : double.NaN;
            foreach ((Wave wave, Range window) in waves.Where(wave => Periods(wave.Window) >= FewestPeriodsOfSignal))
            {
                CodaLevels? levels = wave == Wave.S ? Coda(series.AsSpan(coda), startAfterOriginS + (coda.Start.Value * intervalS), noiseRms) : null;
                measures.Add(Measure(series.AsSpan(window), wave, band, noiseRms) with { Coda = levels });
            }
        }

        return measures;
    }

    /// <summary>The first sample at which the running sum of squares reaches an energy.</summary>
    private static int Reaching(ReadOnlySpan<double> samples, double energy)
    {
        const int Block = 64;
        int index = 0;
        while (index + Block < samples.Length && Vectors.SumOfSquares(samples.Slice(index, Block)) is var sum && sum < energy)
        {
            (energy, index) = (energy - sum, index + Block);
        }

        while (index < samples.Length - 1 && (energy -= samples[index] * samples[index]) > 0)
        {
            index++;
        }

        return index;
    }

    private BandMeasures Measure(ReadOnlySpan<double> window, Wave wave, OctaveBand band, double noiseRms)
    {
        double energy = Vectors.SumOfSquares(window), peak = Statistics.Peak(window);
        ReadOnlySpan<double> strong = window[Reaching(window, FirstShare * energy)..(Reaching(window, LastShare * energy) + 1)];
        double durationS = Math.Max(1, strong.Length - 1) * intervalS, rms = Statistics.Rms(strong);
        (double fourier, SpectralMoments moments) = Spectrum(strong, band);
        return new BandMeasures(
            wave, band.CentreHz, peak, fourier, durationS, noiseRms > 0 ? rms / noiseRms : double.NaN,
            rms * moments.IndependentPeakFactor(durationS), moments.ProbabilityOfPeakBelow(peak / rms, durationS), null);
    }

    private (double FourierM, SpectralMoments Moments) Spectrum(ReadOnlySpan<double> strong, OctaveBand band)
    {
        double widthHz = band.HighHz - band.LowHz;
        int length = Fft.LengthFor((int)Math.Max(1.5 * strong.Length, FewestBinsInBand / (widthHz * intervalS)));
        if (transform.Length < length + 2)
        {
            (transform, binsHz, energies) = (new double[length + 2], new double[length], new double[length]);
        }

        strong.CopyTo(transform);
        transform.AsSpan(strong.Length..(length + 2)).Clear();
        Span<Complex> spectrum = Fft.ForwardInPlace(transform.AsSpan(0, length + 2));

        // Beyond an octave from the centre there is only the leakage of the window's cut ends, which would swamp the fourth moment.
        double stepHz = 1 / (length * intervalS), inBand = 0;
        int first = (int)(band.CentreHz / 2 / stepHz), count = Math.Min((int)(2 * band.CentreHz / stepHz), length / 2) - first + 1;
        for (int i = 0; i < count; i++)
        {
            Complex bin = spectrum[first + i];
            double hz = binsHz[i] = (first + i) * stepHz;
            energies[i] = (bin.Real * bin.Real) + (bin.Imaginary * bin.Imaginary);
            inBand += energies[i] * Math.Clamp(Math.Min(hz - band.LowHz, band.HighHz - hz) + (stepHz / 2), 0, stepHz);
        }

        return (intervalS * Math.Sqrt(inBand / widthHz), SpectralMoments.Of(binsHz, energies.AsSpan(0, count)));
    }

    /// <summary>The first window, and the last before the coda sinks into the noise or a later earthquake doubles it.</summary>
    private CodaLevels? Coda(ReadOnlySpan<double> coda, double startS, double noiseRms)
    {
        int length = (int)Math.Round(CodaWindowS / intervalS);
        CodaLevels? levels = null;
        for (int start = 0; length > 0 && start + length <= coda.Length; start += length)
        {
            double rms = Statistics.Rms(coda.Slice(start, length)), timeS = startS + (start * intervalS) + (CodaWindowS / 2);
            if (!(rms > LeastCodaSnr * noiseRms) || rms > 2 * levels?.LateMS)
            {
                break;
            }

            double level = Math.Sqrt((rms * rms) - (noiseRms * noiseRms));
            levels = new CodaLevels(levels?.EarlyS ?? timeS, levels?.EarlyMS ?? level, timeS, level);
        }

        return levels;
    }
}
