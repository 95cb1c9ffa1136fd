namespace Faultwave.Scaling.Regression;

/// <summary>
/// D(r) without a regression for sources and sites. At one time after the origin, the coda's level is proportional to the source and the
/// site but does not depend on distance, so the peak divided by it leaves the path (Aki 1980; Frankel et al. 1990).
/// </summary>
/// <param name="FrequencyHz">The band's centre.</param>
/// <param name="Points">Each record's peak over its coda, scaled so that the curve is 1 at the reference distance.</param>
/// <param name="DistanceTerm">The robust curve through the points' log10.</param>
public sealed record CodaNormalization(double FrequencyHz, IReadOnlyList<RecordValue> Points, DistanceCurve DistanceTerm)
{
    /// <summary>Null if too few records have a coda, or if they do not span the reference distance.</summary>
    internal static CodaNormalization? Of(AmplitudeSeries series, double referenceKm)
    {
        // The decay comes from pairs of levels within one record. Its 1/t is taken out, so that smoothing tends to single scattering.
        RecordValue[] pairs = [.. series.Codas.Select(record => record.Coda).Where(coda => coda.LateS > coda.EarlyS).SelectMany((coda, record) =>
            new RecordValue[] { new(record, 0, coda.EarlyS, coda.EarlyMS * coda.EarlyS), new(record, 0, coda.LateS, coda.LateMS * coda.LateS) })];
        if (DistanceCurve.Fit(pairs, smoothing: 0.1) is not var (decay, _))
        {
            return null;
        }

        double LogLevel(double timeS, double levelMS) => Math.Log10(levelMS * timeS) - decay.At(timeS);
        RecordValue[] ratios =
        [
            .. from record in series.Codas
               let coda = record.Coda
               where coda.EarlyS >= decay.NodesKm[0] && coda.LateS <= decay.NodesKm[^1]
               let level = (LogLevel(coda.EarlyS, coda.EarlyMS) + LogLevel(coda.LateS, coda.LateMS)) / 2
               select record.Amplitude with { Value = record.Amplitude.Value / double.Exp10(level) },
        ];
        if (DistanceCurve.FitLog(ratios) is not { } curve || referenceKm < curve.NodesKm[0] || referenceKm > curve.NodesKm[^1])
        {
            return null;
        }

        double atReference = curve.At(referenceKm);
        return new CodaNormalization(
            series.FrequencyHz!.Value,
            [.. ratios.Select(ratio => ratio with { Value = ratio.Value / double.Exp10(atReference) })],
            curve.Map(value => value - atReference));
    }
}
