using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Reports;
using Faultwave.Reports.Drawing;
using Faultwave.Reports.Maps;
using Faultwave.Sources;

namespace Faultwave.Tests.Reports;

/// <summary>Made-up figures that use every part of the drawing kit.</summary>
internal static class Gallery
{
    public const string Hostile = "<img src=x onerror=alert(1)>当雄\"'&</svg></script>";

    private static readonly MomentTensor Oblique = MomentTensor.DoubleCouple(new NodalPlane(178, 53, -122), 3e18);

    public static IReadOnlyList<Figure> Figures { get; } = [Charts(), Beachballs(), Maps(), .. Traces(6).ToFigures("traces", "Six stations.")];

    public static TraceGrid Traces(int stations) => new("Time after P (s)", "m", Enumerable.Range(0, stations).Select(station =>
    {
        double[] Wave(double shift) =>
            [.. Enumerable.Range(0, 2000).Select(i => 1e-6 * Math.Sin((i / (30.0 + station)) + shift) * Math.Exp(-i / 600.0))];
        return new TraceCell(station == 1 ? Hostile : Invariant($"XX.S{station:000}"), -10, 0.05, Wave(0), Wave(0.4))
        {
            Detail = "Δ 45° az 120°",
            Note = "VR 87%, +1.2 s",
            Muted = station == 3,
            Marks = [(0, "P"), (4, "sP")],
        };
    }));

    private static Figure Charts()
    {
        double[] hz = Interpolation.LogSpaced(0.1, 50, 40), psa = [.. hz.Select(f => f * f / (1 + (f * f)) * Math.Exp(-0.1 * f))];
        Chart spectra = new Chart(Axis.Log("Frequency (Hz)"), Axis.Log("PSA (m/s²)")) { Title = "Spectra" }
            .Band(hz, psa.Select(a => a / 2), psa.Select(a => a * 2), "Simulated").Line(hz, psa, "Simulated")
            .ErrorBars([1, 5], [0.2, 0.3], [0.8, 1], Hostile).Points([1, 5], [0.4, 0.6], Hostile).VerticalLine(2, "Corner");
        var scan = new Chart("Depth (km)", "Misfit");
        double[] depths = Interpolation.LinearSpaced(2, 20, 10);
        scan.Shade(9, 13, "90% interval").Line(depths, depths.Select(z => 0.2 + Math.Pow((z - 11) / 20, 2)));
        Array.ForEach(depths, z => scan.Beachball(z, 0.2 + Math.Pow((z - 11) / 20, 2), Oblique));
        double[] along = Interpolation.LinearSpaced(-14, 14, 15);
        double Slip(int i, int j) => Math.Exp(-(Math.Pow(along[i] / 8, 2) + Math.Pow((depths[j] - 10) / 5, 2)));
        Chart slip = new Chart("Along strike (km)", Axis.Down("Down dip (km)")) { EqualScales = true }
            .HeatMap(along, depths, Slip, new ColorScale("Slip (m)", Ramp.Heat)).Contours(along, depths, Slip, [0.25, 0.5])
            .Points([0], [10], "Hypocentre", Marker.Epicenter).Arrow(5, 10, 7, 8);
        Chart rate = new Chart("Time (s)", "Moment rate (N m/s)")
            .Samples(0, 1e-4, [.. Enumerable.Range(0, 100_000).Select(i => i == 77_777 ? 9e17 : 5e17 * Math.Pow(Math.Sin(i * 3e-5), 2))]);
        Chart bars = new Chart(Axis.Named("Station", [.. depths.Select(z => Invariant($"IU.STA{z}"))]), "Site term (log₁₀)")
            .Bars(depths.Select((_, i) => (double)i), depths.Select(Math.Sin), 0.8).HorizontalLine(0);
        double start = Axis.Days(new DateTime(2008, 10, 6, 0, 0, 0, DateTimeKind.Utc));
        Chart dates = new Chart(Axis.Time(), "Magnitude").ColoredPoints(hz.Select(f => start + (3 * f)), psa, hz, "Depth (km)");
        return new PanelGrid(2, spectra, scan, slip, rate, bars, dates).ToFigure("charts", Hostile);
    }

    private static Figure Maps()
    {
        static Map Network(Map map, GeoPoint center, double reachDeg)
        {
            GeoPoint[] stations = [.. Enumerable.Range(1, 24).Select(i => center.Moved(reachDeg * (0.35 + (0.027 * i)), 137.5 * i))];
            return map.GreatCircles(center, stations).Beachball(center, Oblique)
                .Points(stations, "Station", Marker.Station, stations.Select((_, i) => i == 0 ? Hostile : Invariant($"ST{i}")));
        }

        GeoPoint damxung = new(29.8, 90.35), fiji = new(-17, 179.8), pole = new(-86, 40);
        double[] longitudes = Interpolation.LinearSpaced(177, 183, 30), latitudes = Interpolation.LinearSpaced(-19, -15, 20);
        Map shaking = new Map { Title = "Across 180°" }
            .Field(
                longitudes, latitudes, (i, j) => 1 / (0.2 + fiji.PathTo(new GeoPoint(latitudes[j], longitudes[i])).DistanceDeg),
                new ColorScale(Axis.Log("PGA (m/s²)"), Ramp.Heat))
            .Polygon([fiji.Offset(30, 0), fiji.Offset(0, 60), fiji.Offset(-30, 40), fiji.Offset(0, -20)], "Fault")
            .Points([fiji], null, Marker.Epicenter);
        return new PanelGrid(
            2, Network(Map.Azimuthal(damxung), damxung, 90), shaking, Network(new Map(), pole, 25), Network(new Map(), new GeoPoint(40, 15), 7),
            Network(new Map(), new GeoPoint(-33, -72), 170), Network(new Map(), new GeoPoint(37.8, -122.3), 0.3)).ToFigure("maps", "Maps.");
    }

    private static Figure Beachballs()
    {
        Panel Plain(string title, MomentTensor tensor) => new Beachball(tensor) { Title = title };
        Panel Couple(double strike, double dip, double rake) =>
            Plain(Invariant($"{strike}/{dip}/{rake}"), MomentTensor.DoubleCouple(new NodalPlane(strike, dip, rake), 1));
        var fuzzy = new Beachball(Oblique)
        {
            Cloud = [.. Enumerable.Range(0, 60).Select(
                i => MomentTensor.DoubleCouple(new NodalPlane(170 + (i % 17), 48 + (i % 11), -130 + (i % 13)), 1))],
            Stations = [.. Enumerable.Range(0, 9).Select(i => new FocalStation(Invariant($"S{i}"), 40 * i, 25 + (5 * i)))],
            Reference = ("Catalogue", new NodalPlane(190, 45, -100)),
        };
        return new PanelGrid(
            4, fuzzy, Couple(0, 90, 0), Couple(0, 45, 90), Couple(30, 90, 90), Plain("Explosion", new MomentTensor(1, 1, 1, 0, 0, 0)),
            Plain("CLVD", new MomentTensor(1, 1, -2, 0, 0, 0)), Plain("General", new MomentTensor(1, -0.4, 0.3, 0.5, -0.7, 0.2)),
            Plain("Zero", default))
            .ToFigure("beachballs", "Beachballs.");
    }
}
