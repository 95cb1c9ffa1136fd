namespace Faultwave.Scaling.Regression;

/// <summary>P over S, the discriminant of explosions, for one measure and frequency.</summary>
/// <param name="P">The regression of P.</param>
/// <param name="S">The regression of S.</param>
public sealed record PhaseRatios(RegressionResult P, RegressionResult S)
{
    /// <summary>Each event's log10 ratio at the reference distance and the mean reference site. The interval takes P and S as independent.</summary>
    public IEnumerable<(int Event, Term Ratio)> ByEvent() =>
        from p in P.ExcitationTerms
        where S.ExcitationTerms.ContainsKey(p.Key)
        let s = S.ExcitationTerms[p.Key]
        select (p.Key, new Term(p.Value.Value - s.Value, double.Hypot(p.Value.Margin90, s.Margin90), Math.Min(p.Value.Records, s.Records)));

    /// <summary>Each record's log10 ratio, as observed and with each wave corrected for distance and site.</summary>
    public IEnumerable<(RecordValue Record, double Observed, double Corrected)> ByRecord() =>
        from p in P.Records.Index()
        join s in S.Records.Index() on (p.Item.Event, p.Item.Site) equals (s.Item.Event, s.Item.Site)
        select (p.Item, Math.Log10(p.Item.Value / s.Item.Value), P.Corrected(p.Index) - S.Corrected(s.Index));
}
