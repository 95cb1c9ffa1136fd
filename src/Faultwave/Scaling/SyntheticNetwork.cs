using System.Numerics;
using System.Numerics.Tensors;
using Faultwave.GroundMotion;
using Faultwave.Numerics;
using Faultwave.Scaling.Measurement;
using Faultwave.Signal;
using Faultwave.Sources;

namespace Faultwave.Scaling;

/// <summary>
/// The seismograms that a stochastic model gives at a regional network: P and S as shaped noise (Boore 2003), a coda of single scattering
/// (Aki and Chouet 1975) and ground noise. Each record's level scatters about the model's, as real ones do.
/// </summary>
internal sealed class SyntheticNetwork
{
    public const double IntervalS = 0.02;

    private const int Length = 4096, BlockLength = 256;
    private const double ScatterLog10 = 0.15, POverS = 0.3, NoiseMSPerRootHz = 2e-10, CodaStrength = 1e-4, BeforePS = 15, LeadS = 4;

    // Saragoni and Hart's window t^b exp(-c t / L), peaking at 0.2 L and down to 0.05 at L. It holds 5-75% of its energy in 0.2745 L.
    private const double WindowPower = 1.253, WindowDecay = 6.266, WindowLengths = 0.7 / 0.2745;

    private readonly StochasticModel model;
    private readonly double[] frequenciesHz, attenuationPerKm;
    private readonly Complex[] sensor;

    /// <summary>Takes the sensor's response to ground velocity, at a frequency in Hz.</summary>
    public SyntheticNetwork(StochasticModel model, Func<double, Complex> response)
    {
        this.model = model;
        frequenciesHz = Interpolation.LinearSpaced(0, 0.5 / IntervalS, (Length / 2) + 1);
        attenuationPerKm = Array.ConvertAll(frequenciesHz, model.AttenuationPerKm);
        sensor = Array.ConvertAll(frequenciesHz, hz => hz > 0 ? response(hz) * Taper.FourCorner(hz, 0, 0.1, 22, 25) : 0);
    }

    /// <summary>The Fourier velocity at 1 km of an event with its own stress, under the mean site.</summary>
    public double[] Source(double mw, double stressFactor)
    {
        (StochasticModel own, double momentNm) = (model with { StressBar = stressFactor * model.StressBar }, Magnitude.HanksKanamoriMomentNm(mw));
        return Array.ConvertAll(frequenciesHz, hz => hz > 0 ? own.SourceAcceleration(momentNm, hz) * own.Site(hz) / (Math.Tau * hz) : 0);
    }

    /// <summary>A site's gain at each frequency, from its log10 at 3.5 Hz and its slope against log frequency.</summary>
    public double[] Site(double levelLog10, double slope) =>
        Array.ConvertAll(frequenciesHz, hz => double.Exp10(levelLog10) * Math.Pow(Math.Max(hz, 0.5) / 3.5, slope));

    /// <summary>The sensor's output, and the time of its first sample after the origin.</summary>
    public (double StartS, double[] Samples) Record(double[] source, double[] site, double mw, double distanceKm, RandomStream random)
    {
        double pTimeS = Windows.FirstArrivalS(distanceKm, model.VsKmS), sTimeS = distanceKm / model.VsKmS;
        double startS = Math.Floor(pTimeS - BeforePS - (0.1 * pTimeS)), endS = sTimeS + 20 + Math.Max(0.2 * distanceKm, Math.Min(sTimeS + 40, 70));
        double[] samples = new double[(int)((endS - startS) / IntervalS)], atSite = new double[source.Length], direct = new double[source.Length];
        TensorPrimitives.Multiply<double>(source, site, atSite);
        TensorPrimitives.Multiply(attenuationPerKm, -distanceKm, direct);
        TensorPrimitives.Exp<double>(direct, direct);
        TensorPrimitives.Multiply<double>(direct, atSite, direct);
        double durationS = model.DurationS(Magnitude.HanksKanamoriMomentNm(mw), distanceKm);
        double Level() => model.Spreading.At(distanceKm) * double.Exp10(ScatterLog10 * random.Gaussian());
        AddWave(samples, pTimeS - startS, direct, POverS * Level(), Math.Min(durationS / 2, (sTimeS - pTimeS) / 3), random);
        AddWave(samples, sTimeS - startS, direct, Level(), durationS, random);
        AddCodaAndNoise(samples, startS, sTimeS, atSite, random);
        return (startS, samples);
    }

    private void AddWave(double[] samples, double onsetS, double[] spectrum, double level, double durationS, RandomStream random)
    {
        int lead = (int)(LeadS / IntervalS), offset = (int)Math.Round(onsetS / IntervalS) - lead;
        double[] buffer = new double[Length + 2];
        double energy = 0, lengthS = WindowLengths * durationS;
        for (int i = 1; i < Math.Min(1.3 * lengthS / IntervalS, Length - (2 * lead)); i++)
        {
            double position = i * IntervalS / lengthS, envelope = Math.Exp((WindowPower * Math.Log(position)) - (WindowDecay * position));
            buffer[lead + i] = envelope * UnitNoise(random);
            energy += envelope * envelope;
        }

        Span<Complex> bins = Fft.ForwardInPlace(buffer);
        double scale = level / (IntervalS * Math.Sqrt(energy));
        for (int k = 0; k < bins.Length; k++)
        {
            bins[k] *= sensor[k] * (scale * spectrum[k]);
        }

        Span<double> target = samples.AsSpan(offset, Math.Min(Length, samples.Length - offset));
        TensorPrimitives.Add(target, Fft.InverseInPlace(bins)[..target.Length], target);
    }

    /// <summary>Adds overlapping blocks of noise, each with the power spectrum of its own time.</summary>
    private void AddCodaAndNoise(double[] samples, double startS, double sTimeS, double[] atSite, RandomStream random)
    {
        const int Hop = BlockLength / 2, Stride = Length / BlockLength;
        double[] window = [.. Enumerable.Range(0, BlockLength).Select(i => double.SinPi((i + 0.5) / BlockLength))];
        var bins = new Complex[Hop + 1];
        for (int first = -Hop; first < samples.Length; first += Hop)
        {
            double timeS = startS + ((first + Hop) * IntervalS);
            for (int k = 0; k < bins.Length; k++)
            {
                double coda = timeS < sTimeS + (Hop * IntervalS)
                    ? 0
                    : atSite[k * Stride] * Math.Exp(-attenuationPerKm[k * Stride] * model.VsKmS * timeS) / timeS;
                double density = (2 * CodaStrength * coda * coda) + (NoiseMSPerRootHz * NoiseMSPerRootHz);
                bins[k] = sensor[k * Stride] * new Complex(UnitNoise(random), UnitNoise(random)) * Math.Sqrt(density * BlockLength / (4 * IntervalS));
            }

            Span<double> block = Fft.InverseInPlace(bins);
            for (int i = Math.Max(0, -first); i < Math.Min(BlockLength, samples.Length - first); i++)
            {
                samples[first + i] += window[i] * block[i];
            }
        }
    }

    // Filtering makes uniform noise normal, and it is several times quicker to draw.
    private static double UnitNoise(RandomStream random) => Math.Sqrt(12) * (random.Uniform() - 0.5);
}
