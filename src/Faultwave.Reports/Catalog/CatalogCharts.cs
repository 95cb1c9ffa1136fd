using Faultwave.Numerics;
using Faultwave.Reports.Drawing;
using Faultwave.Seismicity;
using Faultwave.Sources;

namespace Faultwave.Reports.Catalog;

/// <summary>The catalogue in time and size.</summary>
internal static class CatalogCharts
{
    public static Figure History(CatalogResult result)
    {
        var symbols = new EventSymbols(result.Events);
        double[] days = [.. result.Events.Select(quake => Axis.Days(quake.Origin.Time))];
        double margin = Math.Max(0.02 * (days[^1] - days[0]), 0.01);
        Axis time = Axis.Time() with { Min = days[0] - margin, Max = days[^1] + margin };
        Chart count = new Chart(time, "Cumulative number")
            .Line(days.SelectMany(day => new[] { day, day }), days.SelectMany((_, i) => new double[] { i, i + 1 }));
        if (result.Magnitudes is not { } statistics)
        {
            return count.ToFigure("history", "The count of events against time.");
        }

        Chart sizes = new Chart(time, "Magnitude")
            .Points(
                days, result.Events.Select(quake => quake.Magnitude ?? double.NaN), marker: symbols.Of(Palette.Blue),
                radii: symbols.Radii(result.Events).Select(radius => Math.Max(1, 0.7 * radius)))
            .HorizontalLine(statistics.Threshold, "Threshold of the b-value", Pen.Reference with { Color = Palette.Red });
        return new PanelGrid(1, sizes, count) { RowHeight = 270 }
            .ToFigure("history", $"(a) Magnitude and (b) the count of events against time.{symbols.ThinningNote}");
    }

    public static Figure Sizes(MagnitudeStatistics statistics, GutenbergRichterFit fit)
    {
        (double Magnitude, int Count)[] bins = [.. GutenbergRichter.Bins(statistics.Magnitudes, statistics.BinWidth)];
        double[] centers = [.. bins.Select(bin => bin.Magnitude)], ends = [fit.Threshold, statistics.Magnitudes[^1]];
        Pen threshold = Pen.Reference;
        Chart counts = new Chart("Magnitude", Axis.Log("Number of events") with { Min = 0.7 })
            .VerticalLine(fit.Threshold, "Threshold", threshold)
            .Points(centers, bins.Select(bin => (double)bin.Count), "In the bin", new Marker(Palette.Grey, Shape.Triangle, 3, Open: true))
            .Points(
                centers,
                centers.Select(center => (double)statistics.Magnitudes.Count(magnitude => magnitude >= center - CatalogSelection.MagnitudeSlack)),
                "At or above", new Marker(Palette.Blue, Radius: 3))
            .Line(ends, ends.Select(magnitude => Math.Pow(10, fit.A - (fit.B * magnitude))), $"b = {Numbers.Fixed(fit.B, 2)}", Palette.Red);
        IReadOnlyList<GutenbergRichterFit> fits = statistics.Stability;
        double[] thresholds = [.. fits.Select(other => other.Threshold)];
        Chart stability = new Chart("Threshold magnitude", "b-value")
            .VerticalLine(fit.Threshold, "Threshold", threshold)
            .HorizontalLine(fit.B, $"b = {Numbers.Fixed(fit.B, 2)}", Palette.Red)
            .ErrorBars(thresholds, fits.Select(other => other.BInterval90.Low), fits.Select(other => other.BInterval90.High), color: Palette.Black)
            .Points(thresholds, fits.Select(other => other.B), marker: new Marker(Palette.Black, Radius: 2.5));
        return new PanelGrid(2, counts, stability).ToFigure(
            "b-value",
            "(a) The frequency of magnitudes, before any limit on magnitude, and the Gutenberg-Richter fit. "
            + "(b) b with its 90% interval at each threshold; it levels off where the catalogue is complete.");
    }

    public static Figure Decay(OmoriFit omori)
    {
        IReadOnlyList<double> days = omori.EventDays;
        double[] edges = Interpolation.LogSpaced(omori.Days.Low, omori.Days.High, 1 + Math.Clamp((int)Math.Sqrt(days.Count), 4, 18));
        (double Day, int Count, double Length)[] bins =
        [
            .. from bin in edges.Zip(edges.Skip(1), (start, end) => new Interval(start, end))
               let events = days.Count(bin.Contains)
               where events > 0
               select (Math.Sqrt(bin.Low * bin.High), events, bin.Width),
        ];
        double[] curve = Interpolation.LogSpaced(omori.Days.Low, omori.Days.High, 200);

        // The square root of a Poisson count has a standard deviation of a half.
        IEnumerable<double> Rates(double deviations) => bins.Select(bin => Math.Pow(Math.Sqrt(bin.Count) + (deviations / 2), 2) / bin.Length);
        string law = $"Omori's law, p = {Numbers.Fixed(omori.P, 2)}";
        Chart rate = new Chart(Axis.Log("Time after the mainshock (days)"), Axis.Log("Rate (events per day)"))
            .ErrorBars(bins.Select(bin => bin.Day), Rates(-1), Rates(1), color: Palette.Blue)
            .Points(bins.Select(bin => bin.Day), Rates(0), marker: Palette.Blue)
            .Line(curve, curve.Select(omori.Rate), law, new Pen(Palette.Red, Dash: Dash.Dashed));
        Chart count = new Chart("Time after the mainshock (days)", "Cumulative number")
            .Line(days, days.Select((_, i) => i + 1.0), "Observed", Palette.Blue)
            .Line(curve, curve.Select(omori.Count), law, new Pen(Palette.Red, Dash: Dash.Dashed));
        return new PanelGrid(2, rate, count).ToFigure(
            "omori",
            "(a) The rate of aftershocks, with one standard deviation, and (b) their count. The fit is to the events' times, not to the bins.");
    }

    public static Figure Axes(CatalogResult result)
    {
        NodalPlane[] planes = [.. result.Events.Select(quake => quake.Mechanism).OfType<NodalPlane>()];
        IEnumerable<AxesNet> nets = result.Mechanisms
            .Where(mean => mean.Style is null or FaultingStyle.Normal or FaultingStyle.StrikeSlip or FaultingStyle.Thrust)
            .Where(mean => mean.Style is null || (mean.Events >= 3 && mean.Events < planes.Length))
            .Select(mean => new AxesNet([.. planes.Where(plane => mean.Style is null || plane.Style() == mean.Style)], mean)
            {
                Title = Invariant($"{(mean.Style is { } style ? EventSymbols.Family(style).Name : "All")}, {mean.Events}"),
            });
        Panel[] panels = [.. nets];
        return new PanelGrid(4, panels) { Width = Math.Min(900, 320 * panels.Length) }
            .ToFigure("axes", "P and T axes on the lower hemisphere (equal area). Ringed letters are the axes of the mean mechanism.");
    }

    public static Figure Offsets(CatalogComparison comparison)
    {
        IReadOnlyList<EventMatch> matches = comparison.Matches;
        var marker = new Marker(Palette.Blue, Radius: matches.Count > 200 ? 1.6 : 3.5, Opacity: 0.7);
        double reach = Math.Max(0.1, 1.08 * matches.Max(match => match.DistanceKm));
        var east = new Axis("East offset (km)") { Min = -reach, Max = reach };
        Chart places = new Chart(east, east with { Label = "North offset (km)" }) { EqualScales = true }
            .HorizontalLine(0).VerticalLine(0)
            .Points(matches.Select(match => match.Offset.EastKm), matches.Select(match => match.Offset.NorthKm), marker: marker);
        double[] magnitudes = [.. matches.Select(match => match.Event.Magnitude ?? double.NaN)];
        Chart[] Against(string label, Func<EventMatch, double?> offset) => matches.Any(match => match.Event.Magnitude + offset(match) is not null)
            ? [new Chart("Magnitude in this catalogue", label).HorizontalLine(0)
                .Points(magnitudes, matches.Select(match => offset(match) ?? double.NaN), marker: marker)]
            : [];
        return new PanelGrid(
            2,
            [
                places, .. Against("Time offset (s)", match => match.TimeS), .. Against("Depth offset (km)", match => match.DepthKm),
                .. Against("Magnitude offset", match => match.Magnitude),
            ])
        { RowHeight = 330 }.ToFigure("offsets", "The other catalogue's values less this one's.");
    }
}
