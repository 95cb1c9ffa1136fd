namespace Faultwave.Signal;

/// <summary>
/// Integration and differentiation in time, by the rules that SAC and ObsPy use. At a tenth of the sampling rate the integral is 3% low
/// and the derivative 6% low; nearer the Nyquist frequency, multiply the spectrum instead.
/// </summary>
internal static class Calculus
{
    /// <summary>The running integral by the trapezium rule, starting from 0.</summary>
    public static double[] Integrate(ReadOnlySpan<double> samples, double intervalS)
    {
        double[] integral = new double[samples.Length];
        double sum = 0;
        for (int i = 1; i < samples.Length; i++)
        {
            sum += 0.5 * intervalS * (samples[i - 1] + samples[i]);
            integral[i] = sum;
        }

        return integral;
    }

    /// <summary>The derivative by centred differences, one-sided at the ends.</summary>
    public static double[] Differentiate(ReadOnlySpan<double> samples, double intervalS)
    {
        double[] derivative = new double[samples.Length];
        for (int i = 0; i < samples.Length && samples.Length > 1; i++)
        {
            int before = Math.Max(i - 1, 0), after = Math.Min(i + 1, samples.Length - 1);
            derivative[i] = (samples[after] - samples[before]) / ((after - before) * intervalS);
        }

        return derivative;
    }
}
