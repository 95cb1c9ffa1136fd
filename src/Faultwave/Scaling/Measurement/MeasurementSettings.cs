using Faultwave.Records.Quality;

namespace Faultwave.Scaling.Measurement;

/// <summary>The waves, bands and windows that are measured.</summary>
public sealed record MeasurementSettings
{
    /// <summary>The centres of the octave bands, above 0; those of Chan, Herrmann and Jiao (2002) by default.</summary>
    public IReadOnlyList<double> FrequenciesHz { get; init; } = [1, 2, 3, 4, 6, 8, 10, 12];

    /// <summary>S alone by default.</summary>
    public IReadOnlyList<Wave> Waves { get; init; } = [Wave.S];

    /// <summary>Gives the S time where there is no pick. The default, 3.6, is fast enough to open the window before Lg.</summary>
    public double SVelocityKmS { get; init; } = 3.6;

    /// <summary>The length of the S window at no distance; above 0, 10 by default.</summary>
    public double WindowS { get; init; } = 10;

    /// <summary>What each kilometre adds to it; at least 0, 0.2 by default.</summary>
    public double WindowSPerKm { get; init; } = 0.2;

    /// <summary>What is done about clipping, spikes, flat runs and offsets in a window; by default the record is left out.</summary>
    public QualityRule Quality { get; init; }

    /// <summary>Which amplitudes are used.</summary>
    public AmplitudeScreen Screen { get; init; } = new();
}
