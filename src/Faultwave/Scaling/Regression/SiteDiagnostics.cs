using Faultwave.Numerics;

namespace Faultwave.Scaling.Regression;

/// <summary>What one station contributes. A station that sees every event at one distance says nothing about D(r).</summary>
/// <param name="Station">Its name.</param>
/// <param name="Location">Null where it is not known.</param>
/// <param name="DistancesKm">Of each event that it recorded, ascending.</param>
public sealed record StationCoverage(string Station, Earth.GeoPoint? Location, IReadOnlyList<double> DistancesKm)
{
    /// <summary>The farthest distance less the nearest.</summary>
    public double SpanKm => DistancesKm[^1] - DistancesKm[0];
}

/// <summary>A site whose term lies far from those of its like.</summary>
/// <param name="Site">An index into <see cref="NetworkAmplitudes.Sites"/>.</param>
/// <param name="Deviation">Its log10 difference from their median: the median of that over the regressions.</param>
/// <param name="ExcitationShift">What it adds to every excitation term, through the constraint that sums site terms to zero.</param>
public sealed record OutlyingSite(int Site, double Deviation, double ExcitationShift);

/// <summary>The horizontal site terms of one regression less the vertical ones.</summary>
/// <param name="Series">The regression's data.</param>
/// <param name="Log10ByStation">For the stations that have both.</param>
public sealed record HorizontalToVertical(AmplitudeSeries Series, IReadOnlyDictionary<string, double> Log10ByStation)
{
    /// <summary>Over the stations.</summary>
    public double MeanLog10 => Log10ByStation.Values.Average();
}

internal static class SiteDiagnostics
{
    // An outlier lies beyond both of these: a factor of 3, and three robust standard deviations.
    private const double LeastDeviation = 0.5, LeastStandardDeviations = 3;
    private const int FewestPeers = 4;

    public static StationCoverage[] Coverage(NetworkAmplitudes network, RegressionResult regression) =>
    [
        .. from record in regression.Records
           group record by network.Sites[record.Site].Station into station
           select new StationCoverage(
               station.Key, network.Sites[station.First().Site].Location,
               [.. station.DistinctBy(record => record.Event).Select(record => record.DistanceKm).Order()]),
    ];

    public static OutlyingSite[] Outliers(NetworkAmplitudes network, IReadOnlyList<RegressionResult> regressions, Func<ScalingSite, bool> isReference)
    {
        var deviations =
            from regression in regressions
            let references = regression.SiteTerms.Keys.Count(site => isReference(network.Sites[site]))
            from peers in regression.SiteTerms.GroupBy(site => network.Sites[site.Key].Orientation)
            where peers.Count() >= FewestPeers
            let median = Statistics.Median(peers.Select(site => site.Value.Value))
            let limit = Math.Max(LeastDeviation, LeastStandardDeviations * Statistics.RobustDeviation(peers.Select(site => site.Value.Value)))
            from site in peers
            let deviation = site.Value.Value - median
            group (Deviation: deviation, IsBeyond: Math.Abs(deviation) > limit, References: references) by site.Key;
        return
        [
            .. from site in deviations
               where 2 * site.Count(one => one.IsBeyond) >= site.Count()
               let deviation = Statistics.Median(site.Select(one => one.Deviation))
               orderby Math.Abs(deviation) descending
               select new OutlyingSite(site.Key, deviation, isReference(network.Sites[site.Key]) ? deviation / site.Max(one => one.References) : 0),
        ];
    }

    public static HorizontalToVertical? Ratios(NetworkAmplitudes network, RegressionResult regression)
    {
        var ratios = (
            from term in regression.SiteTerms
            group (network.Sites[term.Key].Orientation, term.Value.Value) by network.Sites[term.Key].Station into station
            let terms = station.ToLookup(one => one.Orientation, one => one.Value)
            where terms.Contains(SiteOrientation.Horizontal) && terms.Contains(SiteOrientation.Vertical)
            select (station.Key, terms[SiteOrientation.Horizontal].Average() - terms[SiteOrientation.Vertical].Average())).ToDictionary();
        return ratios.Count > 0 ? new HorizontalToVertical(regression.Series, ratios) : null;
    }
}
