namespace Faultwave.Scaling.Regression;

/// <summary>The 5-75% duration against distance in one band.</summary>
/// <param name="Series">The series whose <see cref="AmplitudeSeries.Durations"/> were fitted.</param>
/// <param name="DurationS">The curve through their logarithms by Huber's norm, which the long outliers hardly move.</param>
public sealed record DurationFit(AmplitudeSeries Series, DistanceCurve DurationS)
{
    internal static DurationFit? Of(AmplitudeSeries series) =>
        DistanceCurve.FitLog(series.Durations) is { } curve ? new DurationFit(series, curve.Map(double.Exp10)) : null;
}
