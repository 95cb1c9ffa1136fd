namespace Faultwave.Signal;

/// <summary>Half-cosine (Hann) ramps, in time and in frequency.</summary>
internal static class Taper
{
    /// <summary>Tapers a fraction, 0 to 0.5, of the length at each end, in place. The end samples become zero.</summary>
    public static void Cosine(Span<double> samples, double fraction)
    {
        int ramp = (int)(fraction * samples.Length);
        Ends(samples, ramp, ramp);
    }

    /// <summary>Tapers so many samples at the start and at the end, in place.</summary>
    public static void Ends(Span<double> samples, int leading, int trailing)
    {
        for (int i = 0; i < Math.Min(leading, samples.Length); i++)
        {
            samples[i] *= Ramp((double)i / leading);
        }

        for (int i = 0; i < Math.Min(trailing, samples.Length); i++)
        {
            samples[^(i + 1)] *= Ramp((double)i / trailing);
        }
    }

    /// <summary>The window that is 0 up to the first corner, 1 from the second to the third, and 0 from the fourth (SAC's FREQLIMITS).</summary>
    public static double FourCorner(double x, double first, double second, double third, double fourth) =>
        x < second ? Ramp((x - first) / (second - first)) : x > third ? Ramp((fourth - x) / (fourth - third)) : 1;

    /// <summary>0 up to 0, 1 from 1, and a half cosine between.</summary>
    public static double Ramp(double position) => position <= 0 ? 0 : position >= 1 ? 1 : 0.5 - (0.5 * double.CosPi(position));
}
