namespace Faultwave.Scaling.Measurement;

/// <summary>What one wave of one record gives in one band. A value that is not known is NaN.</summary>
/// <param name="Wave">S or P.</param>
/// <param name="FrequencyHz">The band's centre.</param>
/// <param name="PeakMS">The largest filtered velocity in the window.</param>
/// <param name="FourierM">The rms, over the band, of the Fourier amplitude of the filtered velocity within the duration.</param>
/// <param name="DurationS">From 5% to 75% of the integral of the squared filtered velocity in the window.</param>
/// <param name="Snr">The rms within the duration over the rms before P.</param>
/// <param name="RvtPeakMS">The peak that random vibration theory expects of that spectrum and duration.</param>
/// <param name="PeakProbability">The probability that it gives to a peak below the observed one.</param>
/// <param name="Coda">Null where the record has no coda above the noise.</param>
public readonly record struct BandMeasures(
    Wave Wave, double FrequencyHz, double PeakMS, double FourierM, double DurationS, double Snr, double RvtPeakMS,
    double PeakProbability, CodaLevels? Coda);

/// <summary>Which amplitudes enter the regressions.</summary>
public sealed record AmplitudeScreen
{
    /// <summary>The least signal-to-noise ratio; 3 by default. An amplitude whose ratio is unknown is kept.</summary>
    public double MinSnr { get; init; } = 3;

    /// <summary>The factor, at least 1, by which a peak may differ from its RVT prediction; 2 by default.</summary>
    public double PeakTolerance { get; init; } = 2;

    /// <summary>The components used, such as Z; null for all.</summary>
    public IReadOnlyList<string>? Components { get; init; }

    /// <summary>Whether a station or an event is left out, by its name; none by default.</summary>
    public Func<string, bool> IsExcluded { get; init; } = _ => false;

    internal bool Uses(string component) => Components?.Contains(component, StringComparer.OrdinalIgnoreCase) ?? true;
}
