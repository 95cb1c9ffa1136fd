using Faultwave.Sources;

namespace Faultwave.Inversion.FiniteSource;

/// <summary>One point source of several.</summary>
/// <param name="Place">Where it lies.</param>
/// <param name="OnsetS">When it starts, after the origin; it may be a little before.</param>
/// <param name="Pulse">Its moment rate, from the onset.</param>
/// <param name="Tensor">Its moment tensor.</param>
public sealed record Subevent(SubeventPlace Place, double OnsetS, TimeFunction Pulse, MomentTensor Tensor);

/// <summary>What one more subevent did for the fit.</summary>
/// <param name="Count">The number of subevents with it.</param>
/// <param name="Misfit">After all were refined together, as a share of the records' power.</param>
/// <param name="PValue">Of the paired t-test against one fewer.</param>
/// <param name="Passes">Whether it passes the test whose levels <see cref="SubeventFit"/> gives.</param>
public sealed record SubeventStage(int Count, double Misfit, double PValue, bool Passes);

/// <summary>The subevents that fit best.</summary>
/// <param name="Subevents">In time order.</param>
/// <param name="Stages">Each number tried, the last of which may have been turned down.</param>
/// <param name="Sum">Their summed tensor and moment rate as one source, with their synthetics.</param>
/// <param name="Settings">With the grid and the pulses that were used.</param>
public sealed record SubeventFit(IReadOnlyList<Subevent> Subevents, IReadOnlyList<SubeventStage> Stages, WaveformFit Sum, SubeventSettings Settings)
{
    /// <summary>The share of the remaining misfit that one more subevent must remove.</summary>
    public const double LeastGain = 0.1;

    /// <summary>The share of the records' power that it must explain. A wrong crust alone leaves that much to be found.</summary>
    public const double LeastPower = 0.03;

    /// <summary>The p-value that it must reach; low, because it is the best of many places and times.</summary>
    public const double Level = 0.01;
}
