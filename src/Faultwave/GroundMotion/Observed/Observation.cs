using Faultwave.Earth;

namespace Faultwave.GroundMotion.Observed;

/// <summary>One component of a record, for drawing beside a simulated one.</summary>
/// <param name="Name">The channel.</param>
/// <param name="Start">The time of the first sample, UTC.</param>
/// <param name="IntervalS">The sampling interval.</param>
/// <param name="AccelerationMS2">The samples.</param>
public sealed record RecordedComponent(string Name, DateTime Start, double IntervalS, IReadOnlyList<double> AccelerationMS2);

/// <summary>What a station recorded.</summary>
/// <param name="Station">Its name.</param>
/// <param name="Peaks">In SI and above 0: the geometric mean of its horizontal components.</param>
public sealed record Observation(string Station, IReadOnlyDictionary<Measure, double> Peaks)
{
    /// <summary>Null where only the name ties it to a site.</summary>
    public GeoPoint? Place { get; init; }

    /// <summary>Null where it is not known.</summary>
    public double? Vs30MS { get; init; }

    /// <summary>Its accelerograms; empty where only peaks are known.</summary>
    public IReadOnlyList<RecordedComponent> Components { get; init; } = [];

    /// <summary>The largest PSV over the PGV; 0 without both. At 5% damping, even an endless sine gives only 10.</summary>
    internal double PsvOverPgv =>
        Peaks.TryGetValue(Measure.Pgv, out double pgv) ? Peaks.Max(peak => peak.Value * peak.Key.PeriodS / Math.Tau) / pgv : 0;

    /// <summary>The geometric mean of each measure over the components that have it.</summary>
    internal static Dictionary<Measure, double> MeanOf(IEnumerable<(Measure Measure, double Value)> values) =>
        values.GroupBy(pair => pair.Measure).ToDictionary(alike => alike.Key, alike => Math.Exp(alike.Average(pair => Math.Log(pair.Value))));
}
