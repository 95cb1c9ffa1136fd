using Faultwave.Numerics;

namespace Faultwave.GroundMotion.StrongMotion;

/// <summary>
/// An acceleration spectrum that rises as f² to a corner (Brune 1970), is level, and falls past fmax (Hanks 1982):
/// A(f) = level (f / fc)² / (1 + (f / fc)²) / √(1 + (f / fmax)^(2 falloff)).
/// </summary>
/// <param name="LevelMS">The level between the two corners.</param>
/// <param name="FittedCornerHz">fc as fitted, resolved or not.</param>
/// <param name="FittedFmaxHz">fmax as fitted.</param>
/// <param name="Falloff">The power of frequency by which it falls past fmax.</param>
/// <param name="BandHz">The band fitted.</param>
public sealed record SpectralShape(double LevelMS, double FittedCornerHz, double FittedFmaxHz, double Falloff, Interval BandHz)
{
    private const double Clearance = 1.5;

    /// <summary>The apparent corner frequency; null when the band does not reach well below it, or it merges with fmax.</summary>
    public double? CornerHz => FittedCornerHz >= Clearance * BandHz.Low && HasPlateau ? FittedCornerHz : null;

    /// <summary>Null when the band does not reach well above it, or it merges with the corner.</summary>
    public double? FmaxHz => Clearance * FittedFmaxHz <= BandHz.High && HasPlateau ? FittedFmaxHz : null;

    private bool HasPlateau => FittedFmaxHz >= Clearance * FittedCornerHz;

    /// <summary>The fitted amplitude in m/s.</summary>
    public double At(double frequencyHz) =>
        LevelMS / (1 + Math.Pow(FittedCornerHz / frequencyHz, 2)) / Math.Sqrt(1 + Math.Pow(frequencyHz / FittedFmaxHz, 2 * Falloff));

    /// <summary>Least squares in log amplitude over log-spaced frequencies; null for a band under a decade wide.</summary>
    internal static SpectralShape? Fit(double[] frequenciesHz, double[] amplitudes)
    {
        if (frequenciesHz.Length == 0 || frequenciesHz[^1] < 10 * frequenciesHz[0])
        {
            return null;
        }

        var band = new Interval(frequenciesHz[0], frequenciesHz[^1]);
        SpectralShape Shape(double[] x) => new(Math.Exp(x[0]), Math.Exp(x[1]), Math.Exp(x[1] + x[2]), x[3], band);
        double[] Residuals(double[] x) => [.. frequenciesHz.Select(Shape(x).At).Zip(amplitudes, (fitted, seen) => Math.Log(fitted / seen))];
        double level = Math.Log(amplitudes.Max()), low = Math.Log(band.Low), span = Math.Log(band.High / band.Low);
        Interval[] bounds = [new(level - 5, level + 5), new(low - 1, low + span), new(0, span + 2), new(1, 8)];
        double[] starts = [0.15, 0.4, 0.65];
        return Shape(starts.Select(at => LevenbergMarquardt.Fit(Residuals, [level, low + (at * span), (0.85 - at) * span, 3], bounds, 1e-7))
            .MinBy(fit => Statistics.Rms(fit.Residuals))!.X);
    }
}

/// <summary>The decay exp(-πκf) of an acceleration spectrum at high frequency (Anderson and Hough 1984), path included.</summary>
/// <param name="KappaS">κ.</param>
/// <param name="ErrorS">Its standard error from the scatter about the line; the choice of band often matters more.</param>
/// <param name="InterceptMS">The line at 0 Hz.</param>
/// <param name="BandHz">The band fitted.</param>
public sealed record KappaFit(double KappaS, double ErrorS, double InterceptMS, Interval BandHz)
{
    /// <summary>The fitted amplitude in m/s.</summary>
    public double At(double frequencyHz) => InterceptMS * Math.Exp(-Math.PI * KappaS * frequencyHz);

    /// <summary>
    /// A line through the unsmoothed log amplitudes; null with fewer than ten independent frequencies, which lie 1 / duration apart.
    /// </summary>
    internal static KappaFit? Fit(double[] frequenciesHz, double[] amplitudes, Interval bandHz, double durationS)
    {
        int[] bins = [.. Enumerable.Range(0, frequenciesHz.Length).Where(i => bandHz.Contains(frequenciesHz[i]) && amplitudes[i] > 0)];
        double independent = Math.Min(bins.Length, bandHz.Width * durationS);
        if (independent < 10)
        {
            return null;
        }

        double[] hz = [.. bins.Select(i => frequenciesHz[i])], logs = [.. bins.Select(i => Math.Log(amplitudes[i]))];
        (double intercept, double slope) = LeastSquares.Line(hz, logs);
        double scatter = Statistics.Rms([.. hz.Zip(logs, (f, log) => log - intercept - (slope * f))]);
        return new(-slope / Math.PI, scatter / Statistics.StandardDeviation(hz) / Math.Sqrt(independent - 2) / Math.PI, Math.Exp(intercept), bandHz);
    }
}
