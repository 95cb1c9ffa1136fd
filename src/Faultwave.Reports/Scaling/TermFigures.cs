using Faultwave.Reports.Drawing;
using Faultwave.Scaling;
using Faultwave.Scaling.Regression;

namespace Faultwave.Reports.Scaling;

/// <summary>The distance and site terms: figures 3, 4, 10 and 11 of Chan, Herrmann and Jiao.</summary>
internal static class TermFigures
{
    private const string DistanceTerm = "Distance term (log₁₀)", SiteTerm = "Site term (log₁₀)";

    /// <summary>Each family's D(r); the first figure leads the section.</summary>
    public static IEnumerable<Figure> DistanceTerms(ScalingResult result) => Bands.Families(result.Regressions).Select(family =>
    {
        var chart = new Chart(Bands.Distance, DistanceTerm);
        foreach ((int i, RegressionResult regression) in family.Members.Index())
        {
            string? name = family.Members.Length > 1 ? Bands.Name(regression.Series) : null;
            (family.Members.Length == 1 ? WithInterval(chart, regression, name, Palette.Ordered(0, 1)) : chart)
                .BrokenLine(regression.NodesKm, regression.DistanceTerms.Select(term => term.Value), name, Bands.Pen(i, family.Members.Length));
        }

        return chart.ToFigure(
            $"distance-{family.Title.ToLowerInvariant().Replace(' ', '-')}",
            $"{family.Title} against distance, relative to {Numbers.Short(result.Settings.ReferenceKm)} km"
            + (family.Members.Length == 1 ? ", with its 90% interval." : "."));
    });

    /// <summary>One regression in detail: the lowest band that has a coda estimate, or else the first.</summary>
    public static Figure Regression(ScalingResult result)
    {
        CodaNormalization? CodaOf(RegressionResult one) =>
            one.Series.Codas.Count > 0 ? result.Codas.FirstOrDefault(coda => coda.FrequencyHz == one.Series.FrequencyHz) : null;
        RegressionResult regression = result.Regressions.FirstOrDefault(one => CodaOf(one) is not null) ?? result.Regressions[0];
        Axis distance = Bands.Distance with { Min = regression.NodesKm.First(km => km > 0), Max = regression.NodesKm[^1] };
        Chart terms = WithInterval(new Chart(distance, DistanceTerm) { Title = "Distance term" }, regression, "Regression", Palette.Blue)
            .BrokenLine(regression.NodesKm, regression.DistanceTerms.Select(term => term.Value), "Regression", Palette.Blue);
        (RecordValue Record, double Residual)[] dots = Bands.Dots(regression.Records.Zip(regression.Residuals));
        bool leadsAlready = result.Regressions.Count == 1 && CodaOf(regression) is null;
        List<Panel> panels =
        [
            .. leadsAlready ? [] : new[] { terms },
            new Chart(distance, "Residual (log₁₀)") { Title = $"Residuals, rms {Numbers.Fixed(regression.Rms, 3)}" }
                .Points(dots.Select(dot => dot.Record.DistanceKm), dots.Select(dot => dot.Residual), marker: Bands.Dot).HorizontalLine(0),
        ];
        if (CodaOf(regression) is { } coda)
        {
            const string Name = "Coda normalisation";
            var pen = new Pen(Palette.Red, 1.8, Dash.Dashed);
            RecordValue[] points = Bands.Dots(coda.Points);
            terms.BrokenLine(coda.DistanceTerm.NodesKm, coda.DistanceTerm.Values, Name, pen);
            panels.Insert(0, new Chart(distance, "Peak over coda (log₁₀)") { Title = Name }
                .Points(points.Select(point => point.DistanceKm), points.Select(point => Math.Log10(point.Value)), marker: Bands.Dot)
                .BrokenLine(coda.DistanceTerm.NodesKm, coda.DistanceTerm.Values, Name, pen));
        }

        return new PanelGrid(1, panels) { Width = 680, RowHeight = 280 }.ToFigure(
            "regression", $"{(leadsAlready ? "The residuals" : "D(r), its 90% interval and the residuals")} of {regression.Series.Label}."
                + (panels.Count > 2 ? " Coda normalisation needs no source or site terms, and so checks it independently." : ""));
    }

    /// <summary>Stands in for the model's figure of excitation: the terms against known magnitudes, or else their distribution.</summary>
    public static Figure Excitations(ScalingResult result)
    {
        RegressionResult regression = result.Regressions.MaxBy(one => one.ExcitationTerms.Count)!;
        string level = $"Excitation at {Numbers.Short(result.Settings.ReferenceKm)} km (log₁₀)", label = regression.Series.Label;
        (double? Mw, double Level)[] all =
            [.. regression.ExcitationTerms.Select(term => (result.Network.Events[term.Key].KnownMw, term.Value.Value)).OrderBy(one => one.Value)];
        (double? Mw, double Level)[] known = Bands.Dots(all.Where(one => one.Mw is not null));
        int[] ranks = Bands.Dots(Enumerable.Range(0, all.Length));
        var marker = new Marker(Palette.Blue, Radius: 2.4, Opacity: 0.6);
        return 2 * known.Length >= ranks.Length
            ? new Chart("Mw", level).Points(known.Select(one => one.Mw!.Value), known.Select(one => one.Level), marker: marker)
                .ToFigure("excitation", $"The excitation terms of {label} against the events' known magnitudes.")
            : new Chart(level, Axis.Log("Events at or above this level"))
                .Points(ranks.Select(rank => all[rank].Level), ranks.Select(rank => (double)(all.Length - rank)), marker: marker)
                .ToFigure("excitation", $"The excitation terms of {label}. Each event's is in excitation_terms.csv.");
    }

    public static Figure? HorizontalToVertical(ScalingResult result)
    {
        HorizontalToVertical[] ratios = [.. result.HorizontalToVertical.Where(ratio => ratio.Series.FrequencyHz is not null)];
        ratios = [.. ratios.Where(ratio => (ratio.Series.Wave, ratio.Series.Kind) == (ratios[0].Series.Wave, ratios[0].Series.Kind))
            .OrderBy(ratio => ratio.Series.FrequencyHz)];
        if (ratios.Length < 2)
        {
            return null;
        }

        double[] hz = [.. ratios.Select(ratio => ratio.Series.FrequencyHz!.Value)];
        var chart = new Chart(Bands.Frequency, "H/Z (log₁₀)");
        foreach (string station in ratios.SelectMany(ratio => ratio.Log10ByStation.Keys).Distinct())
        {
            chart.Line(hz, ratios.Select(ratio => ratio.Log10ByStation.GetValueOrDefault(station, double.NaN)), "Stations",
                new Pen(Palette.LightGrey, 1));
        }

        return chart.HorizontalLine(0).Line(hz, ratios.Select(ratio => ratio.MeanLog10), "Mean", new Pen(Palette.Red, 2.2))
            .ToFigure("horizontal-to-vertical", $"{Bands.Title(ratios[0].Series)}: each station's horizontal site terms less its vertical one.");
    }

    public static Figure SiteTerms(ScalingResult result)
    {
        const int StationsShown = 5, MostSiteCurves = 400;
        (string title, RegressionResult[] family) = Bands.Families(result.Regressions).First();
        if (family.Length < 2 || family[0].Series.FrequencyHz is null)
        {
            return RankedSites(result, family[0]);
        }

        double[] hz = [.. family.Select(regression => regression.Series.FrequencyHz!.Value)];
        double[] Of(int site, Func<Term, double> part) =>
            [.. family.Select(regression => regression.SiteTerms.TryGetValue(site, out Term term) ? part(term) : double.NaN)];
        int[] sites = [.. family.SelectMany(regression => regression.SiteTerms.Keys).Distinct()
            .OrderByDescending(site => Of(site, term => Math.Abs(term.Value)).Where(double.IsFinite).Sum())];
        double reach = 1.15 * family.Max(regression => regression.SiteTerms.Values.Max(term => Math.Abs(term.Value)));
        var level = new Axis(SiteTerm) { Min = -reach, Max = reach };
        var all = new Chart(Bands.Frequency, level) { Title = "All sites" };
        Array.ForEach(
            Bands.Spread(sites, MostSiteCurves), site => all.Line(hz, Of(site, term => term.Value), pen: new Pen(Palette.Grey, 0.8, Opacity: 0.6)));
        IEnumerable<Chart> stations = sites.GroupBy(site => result.Network.Sites[site].Station).Take(StationsShown).Select(station =>
        {
            Chart chart = new Chart(Bands.Frequency, level) { Title = station.Key }.HorizontalLine(0);
            foreach (int site in station)
            {
                (string? name, Pen pen) = result.Network.Sites[site].Orientation switch
                {
                    SiteOrientation.Vertical => ("Vertical", new Pen(Palette.Blue)),
                    SiteOrientation.Horizontal => ("Horizontal", new Pen(Palette.Red, Dash: Dash.Dashed)),
                    _ => (null, new Pen(Palette.Blue)),
                };
                chart.Band(hz, Of(site, term => term.Interval90.Low), Of(site, term => term.Interval90.High), name, pen.Color)
                    .Line(hz, Of(site, term => term.Value), name, pen);
            }

            return chart;
        });
        return new PanelGrid(3, stations.Prepend(all)).ToFigure(
            "sites", $"{title}: all site terms, and the stations farthest from zero with their 90% intervals. "
                + "Geology or a wrong gain can put them there.");
    }

    private static Figure RankedSites(ScalingResult result, RegressionResult regression)
    {
        const int MostRows = 60;
        KeyValuePair<int, Term>[] sites = Bands.Spread([.. regression.SiteTerms.OrderBy(site => site.Value.Value)], MostRows);
        double[] rows = [.. sites.Select((_, row) => (double)row)];
        return new Chart(SiteTerm, Axis.Named("Site", [.. sites.Select(site => result.Network.Sites[site.Key].Name)]))
            .VerticalLine(0)
            .HorizontalErrorBars(sites.Select(site => site.Value.Interval90.Low), sites.Select(site => site.Value.Interval90.High), rows)
            .Points(sites.Select(site => site.Value.Value), rows)
            .ToFigure("sites", $"The site terms of {regression.Series.Label}, with their 90% intervals."
                + (sites.Length < regression.SiteTerms.Count ? $" {sites.Length} of {regression.SiteTerms.Count} are shown." : ""));
    }

    private static Chart WithInterval(Chart chart, RegressionResult regression, string? name, string color) => chart.Band(
        Bands.Subdivided(regression.NodesKm),
        Bands.Subdivided([.. regression.DistanceTerms.Select(term => term.Interval90.Low)]),
        Bands.Subdivided([.. regression.DistanceTerms.Select(term => term.Interval90.High)]), name, color);
}
