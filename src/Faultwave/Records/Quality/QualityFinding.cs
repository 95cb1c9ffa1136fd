namespace Faultwave.Records.Quality;

/// <summary>A kind of fault in a record.</summary>
public enum QualityFault
{
    /// <summary>Time without samples.</summary>
    Gap,

    /// <summary>Peaks cut flat.</summary>
    Clipping,

    /// <summary>A sensor at rest near the digitiser's limit, as when its mass is off centre.</summary>
    Offset,

    /// <summary>Single samples far from their neighbours.</summary>
    Spike,

    /// <summary>One value repeated, as where missing data were filled in.</summary>
    FlatRun,

    /// <summary>An amplitude far from the network's.</summary>
    Gain,

    /// <summary>Components reversed, swapped or turned.</summary>
    Orientation,

    /// <summary>Arrivals far from their expected times.</summary>
    Clock,
}

/// <summary>A fault that a check found.</summary>
/// <param name="Id">The channel, or the sensor where the fault is in several.</param>
/// <param name="Fault">Its kind.</param>
/// <param name="Evidence">What was measured, and the mend where there is one.</param>
/// <param name="Channels">The channels that it spoils; none where it is only a doubt.</param>
public sealed record QualityFinding(string Id, QualityFault Fault, string Evidence, IReadOnlyList<ChannelId> Channels)
{
    /// <summary>The times that it spoils, UTC; empty for the whole record.</summary>
    public IReadOnlyList<(DateTime From, DateTime To)> Spans { get; init; } = [];

    /// <summary>Whether a window of one of its channels is spoiled.</summary>
    public bool Spoils(DateTime from, DateTime to) => Spans.Count == 0 || Spans.Any(span => span.From <= to && span.To >= from);

    /// <inheritdoc/>
    public override string ToString() => $"{Id}: {Evidence}";
}
