using Faultwave.Numerics;
using Faultwave.Synthetics.Teleseismic;

namespace Faultwave.Inversion.BodyWaves;

/// <summary>One wave of one station in one set, filtered and cut for fitting.</summary>
/// <param name="Record">What it was cut from.</param>
/// <param name="Set">How it was filtered.</param>
/// <param name="Path">Its way through the Earth.</param>
/// <param name="Trace">Its samples, timed from the arrival, with its window, filter and weight.</param>
/// <param name="ArrivalS">The time taken for the arrival, on the record's axis.</param>
/// <param name="Peak">The largest absolute value in the window.</param>
/// <param name="Noise">The rms before the window; null where too little was recorded.</param>
public sealed record BodyWaveWindow(
    BodyWaveRecord Record, WaveformSet Set, TeleseismicPath Path, FitTrace Trace, double ArrivalS, double Peak, double? Noise)
{
    /// <summary>Peak over noise; null where the noise is unknown or nil.</summary>
    public double? Snr => Noise > 0 ? Peak / Noise : null;

    /// <summary>The corners of its band-pass; null if it has none.</summary>
    public Interval? BandHz { get; init; }

    /// <summary>Whether the user's pick or shift times it.</summary>
    public bool IsPicked { get; init; }

    /// <summary>At the source, from straight down.</summary>
    public double TakeoffDeg { get; init; }

    /// <summary>How much its distance weakens it; only ratios between windows of one wave mean anything.</summary>
    internal double Spreading { get; init; }

    /// <summary>The sum of squares in the window.</summary>
    internal double Power { get; init; }

    /// <summary>The peak, corrected for distance.</summary>
    internal double Level => Peak / Spreading;

    /// <summary>The windows whose amplitudes can be compared.</summary>
    internal (string Set, BodyWave Wave) Kind => (Set.Name, Record.Wave);
}
