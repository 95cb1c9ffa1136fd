using Faultwave.Earth;
using Faultwave.Reports.Drawing;
using Faultwave.Reports.Maps;
using Faultwave.Scaling;
using Faultwave.Scaling.Regression;

namespace Faultwave.Reports.Scaling;

/// <summary>The network and its durations: figures 1, 2, 5 and 6 of Chan, Herrmann and Jiao.</summary>
internal static class DataFigures
{
    private const int MostStationRows = 60;

    public static Figure? Network(ScalingResult result)
    {
        GeoPoint[] epicenters = Bands.Dots(result.Regressions.SelectMany(regression => regression.ExcitationTerms.Keys).Distinct()
            .Select(quake => result.Network.Events[quake].Epicenter).OfType<GeoPoint>());
        StationCoverage[] located = [.. result.Stations.Where(station => station.Location is not null)];
        GeoPoint[] places = [.. located.Select(station => station.Location!.Value)], all = [.. epicenters, .. places];
        return all.Length == 0 ? null : new PanelGrid(
            2,
            new Map { Title = "Events" }.Frame(all).Points(epicenters, null, new Marker(Palette.Red, Radius: 2.6, Opacity: 0.7)),
            new Map { Title = "Stations" }.Frame(all).Points(places, null, Marker.Station, located.Select(station => station.Station)))
            .ToFigure("network", "The events and stations that entered the regressions.");
    }

    public static Figure Coverage(ScalingResult result)
    {
        StationCoverage[] shown =
            Bands.Spread([.. result.Stations.OrderBy(station => station.DistancesKm[station.DistancesKm.Count / 2])], MostStationRows);
        (double Km, double Row)[] dots = Bands.Dots(shown.SelectMany((station, row) => station.DistancesKm.Select(km => (km, (double)row))));
        return new Chart(Bands.Distance, Axis.Named("Station", [.. shown.Select(station => station.Station)]))
            .Points(dots.Select(dot => dot.Km), dots.Select(dot => dot.Row), marker: new Marker(Palette.Blue, Radius: 2.2, Opacity: 0.5))
            .ToFigure("coverage", "The distances at which each station recorded. "
                + "Distance and site terms separate only where the rows are long and overlap."
                + (shown.Length < result.Stations.Count ? $" {shown.Length} of {Numbers.Count(result.Stations.Count, "station")} are shown." : ""));
    }

    public static IEnumerable<Figure> Durations(ScalingResult result)
    {
        const double ShownHz = 2;
        DurationFit[] fits = [.. result.Durations.Where(fit => fit.Series.Wave == result.Durations[0].Series.Wave)];
        if (fits.MinBy(fit => Math.Abs(Math.Log(fit.Series.FrequencyHz!.Value / ShownHz))) is not { } shown)
        {
            yield break;
        }

        Axis distance = new Axis(Bands.Distance.Label) { Min = 0 }, duration = new Axis("Duration, 5-75% (s)") { Min = 0 };
        RecordValue[] dots = Bands.Dots(shown.Series.Durations);
        yield return new Chart(distance, duration)
            .Points(dots.Select(dot => dot.DistanceKm), dots.Select(dot => dot.Value), "Records", Bands.Dot)
            .Line(shown.DurationS.NodesKm, shown.DurationS.Values, "Robust fit", new Pen(Palette.Red, 2))
            .ToFigure("duration", $"Duration of {shown.Series.Wave} at {Bands.Name(shown.Series)}. Where the peak was tested, only records "
                + "within the 5-95% range that random vibration theory predicts are used.");

        var chart = new Chart(distance, duration);
        foreach ((int i, DurationFit fit) in fits.Index())
        {
            chart.Line(fit.DurationS.NodesKm, fit.DurationS.Values, Bands.Name(fit.Series), Bands.Pen(i, fits.Length));
        }

        yield return chart.ToFigure("durations", "The fitted duration in each band. Ringing can lengthen the lowest bands, and noise the highest.");
    }
}
