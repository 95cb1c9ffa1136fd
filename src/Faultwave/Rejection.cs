namespace Faultwave;

/// <summary>Something that was left out of a result, and why.</summary>
/// <param name="Id">The trace, station, event, row or file.</param>
/// <param name="Reason">The evidence, and the setting that governs it where there is one.</param>
public sealed record Rejection(string Id, string Reason)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Id}: left out: {Reason}";
}
