using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.GroundMotion.RandomVibration;

/// <summary>Ground motion known by its Fourier amplitudes and its duration, and the peaks expected of it (Boore 2003).</summary>
internal sealed class RandomMotion
{
    private readonly double[] frequenciesHz, energies;
    private readonly double durationS;
    private readonly PeakFactor factor;
    private readonly BooreThompson? corrections;

    /// <summary>Takes the spectrum of acceleration at frequencies that are evenly spaced in their logarithm.</summary>
    public RandomMotion(
        double[] frequenciesHz, ReadOnlySpan<double> accelerationMS, double durationS, PeakFactor factor, BooreThompson? corrections = null)
    {
        (this.frequenciesHz, this.durationS, this.factor, this.corrections) = (frequenciesHz, durationS, factor, corrections);

        // The trapezium rule in log frequency, which converges exponentially across a resonance.
        double step = Math.Log(frequenciesHz[^1] / frequenciesHz[0]) / (frequenciesHz.Length - 1);
        energies = new double[frequenciesHz.Length];
        for (int i = 0; i < energies.Length; i++)
        {
            energies[i] = (i == 0 || i == energies.Length - 1 ? 1 : 2) * step * frequenciesHz[i] * accelerationMS[i] * accelerationMS[i];
        }
    }

    public double PgaMS2 => Peak() * (corrections?.PgaRatio ?? 1);

    public double PgvMS => Peak(ToVelocity, durationS) * (corrections?.PgvRatio ?? 1);

    /// <summary>The share of the acceleration's energy in the highest octave.</summary>
    public double TopOctaveShare =>
        energies.Where((_, i) => 2 * frequenciesHz[i] > frequenciesHz[^1]).Sum() / Math.Max(double.Epsilon, Vectors.Sum(energies));

    /// <summary>The peak of whatever the spectrum is of, without corrections.</summary>
    public double Peak() => Peak(_ => 1, durationS);

    public double BandPeakMS(OctaveBand band) => Peak(hz => ToVelocity(hz) * Math.Pow(band.Gain(hz), 2), durationS);

    public double PsaMS2(double oscillatorHz, double damping)
    {
        double share = 1 / (oscillatorHz * durationS);

        // The second form is that of Boore and Joyner (1984).
        double lengthening = corrections?.DurationRatio(share, damping)
            ?? (factor == PeakFactor.BooreJoyner1984 ? 1 + (share / (2 * Math.PI * damping * (1 + (share * share * share / 3)))) : 1);
        return Peak(
            hz => hz * hz / (oscillatorHz * oscillatorHz) is var square ? 1 / (((1 - square) * (1 - square)) + (4 * damping * damping * square)) : 0,
            lengthening * durationS);
    }

    private static double ToVelocity(double hz) => 1 / (4 * Math.PI * Math.PI * hz * hz);

    private double Peak(Func<double, double> squaredGain, double rmsDurationS)
    {
        double[] filtered = new double[energies.Length];
        for (int i = 0; i < filtered.Length; i++)
        {
            filtered[i] = energies[i] * squaredGain(frequenciesHz[i]);
        }

        var moments = SpectralMoments.Of(frequenciesHz, filtered);
        return moments.M0 == 0 ? 0 : Math.Sqrt(moments.M0 / rmsDurationS) * (factor is PeakFactor.Vanmarcke1975 or PeakFactor.BooreThompson2015
            ? moments.ClumpedPeakFactor(durationS)
            : moments.IndependentPeakFactor(durationS));
    }
}
