using System.Numerics;

namespace Faultwave.GroundMotion.RandomVibration;

/// <summary>m_k = 2 ∫ (2πf)^k |Y(f)|² df, and the peak factors that follow: the expected peak over the rms.</summary>
internal readonly record struct SpectralMoments(double M0, double M1, double M2, double M4)
{
    // The integrands are smooth, so the trapezium rule converges exponentially; this step gives six digits.
    private const double Step = 0.1;

    /// <summary>From each frequency's share of m0.</summary>
    public static SpectralMoments Of(ReadOnlySpan<double> frequenciesHz, ReadOnlySpan<double> energies)
    {
        Vector<double> m0 = default, m1 = default, m2 = default, m4 = default;
        for (int i = 0; i < energies.Length; i += Vector<double>.Count)
        {
            Vector<double> omega = 2 * Math.PI * Padded(frequenciesHz[i..energies.Length]), energy = Padded(energies[i..]), square = omega * omega;
            m0 += energy;
            m1 += energy * omega;
            m2 += energy * square;
            m4 += energy * square * square;
        }

        return new(Vector.Sum(m0), Vector.Sum(m1), Vector.Sum(m2), Vector.Sum(m4));
    }

    /// <summary>The peak factor of independent extrema (Cartwright and Longuet-Higgins 1956; Boore 2003, eq. 29).</summary>
    public double IndependentPeakFactor(double durationS)
    {
        (double extrema, double regularity) = Extrema(durationS);
        return Expectation(extrema, x => Math.Pow(1 - (regularity * Math.Exp(-x * x / 2)), extrema));
    }

    /// <summary>The probability, for independent extrema, that the peak is below so many times the rms.</summary>
    public double ProbabilityOfPeakBelow(double timesRms, double durationS)
    {
        (double extrema, double regularity) = Extrema(durationS);
        return Math.Pow(1 - (regularity * Math.Exp(-timesRms * timesRms / 2)), extrema);
    }

    /// <summary>The peak factor of extrema that come in clumps (Vanmarcke 1975, with the effective bandwidth δ^1.2).</summary>
    public double ClumpedPeakFactor(double durationS)
    {
        double crossings = Math.Max(1.33, durationS * Math.Sqrt(M2 / M0) / Math.PI);
        double clumping = Math.Sqrt(Math.PI / 2) * Math.Pow(Math.Max(0, 1 - (M1 / M0 * M1 / M2)), 0.6);
        return Expectation(crossings, x =>
        {
            double above = Math.Exp(-x * x / 2);
            return (1 - above) * Math.Exp(-crossings * above * (1 - Math.Exp(-clumping * x)) / (1 - above));
        });
    }

    /// <summary>The mean of a positive variable, from its distribution function, which is near 0 at 0.</summary>
    private static double Expectation(double peaks, Func<double, double> distribution)
    {
        double sum = 0.5 * (1 - distribution(1e-6)), end = Math.Sqrt(2 * (Math.Log(peaks) + 16));
        for (int i = 1; i * Step < end; i++)
        {
            sum += 1 - distribution(i * Step);
        }

        return Step * sum;
    }

    private static Vector<double> Padded(ReadOnlySpan<double> values) =>
        values.Length >= Vector<double>.Count ? new(values) : new([.. values, .. new double[Vector<double>.Count]]);

    private (double Count, double Regularity) Extrema(double durationS) =>
        (Math.Max(2, durationS * Math.Sqrt(M4 / M2) / Math.PI), Math.Min(1, Math.Sqrt(M2 / M0 * M2 / M4)));
}
