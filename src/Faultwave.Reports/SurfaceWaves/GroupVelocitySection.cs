using Faultwave.Inversion.SurfaceWaves;
using Faultwave.Reports.Drawing;
using static Faultwave.Reports.Numbers;

namespace Faultwave.Reports.SurfaceWaves;

internal static class GroupVelocitySection
{
    public const string Landisman = "Landisman, M., Dziewonski, A. and Satô, Y. (1969). Recent improvements in the analysis of surface wave "
        + "observations. Geophys. J. R. Astron. Soc. 17, 369-403.";

    private const string Dziewonski = "Dziewonski, A., Bloch, S. and Landisman, M. (1969). A technique for the analysis of transient seismic "
        + "signals. Bull. Seismol. Soc. Am. 59, 427-444.";

    private const int DiagramsPerFigure = 6, MostDiagrams = 60, MostNamedCurves = 8;

    public static ReportSection Summary(GroupVelocityResult result, GroupVelocitySettings settings)
    {
        GroupVelocityPoint[] points = [.. result.Curves.SelectMany(curve => curve.Points)];
        bool gaussian = settings.Method == GroupVelocityMethod.Gaussian;
        string method = gaussian
            ? $"Gaussian filter, α = {Span(result.Curves.Select(curve => curve.Alpha!.Value))}"
            : $"moving window of {Short(settings.WindowPeriods)} periods";
        return new ReportSection("Group velocity")
        {
            Answer =
            [
                new("Curves", Count(result.Curves.Count), $"over {Span(result.Curves.Select(curve => curve.DistanceKm))} km"),
                new("Periods", $"{Span(points.Select(point => point.PeriodS))} s", method),
                new("Group velocities", $"{Span(points.Select(point => point.GroupKmS))} km/s"),
            ],
            Warnings = [.. Uncorrected(result), .. result.Curves.SelectMany(curve => curve.Warnings)],
            LeftOut = result.Rejected,
            Choices =
            [
                .. result.Notes,
                .. settings.PeriodsS is null
                    ? ["The periods follow from each path's length and each record's sampling (periods_s)."]
                    : Array.Empty<string>(),
                .. settings.VelocitiesKmS is null
                    ? ["The velocities searched follow from each path's length (velocities_km_s)."]
                    : Array.Empty<string>(),
                .. settings.Picks.Keys.Select(id => $"The curve of {id} was given, not measured."),
            ],
            Citations = [.. gaussian ? [Dziewonski] : Array.Empty<string>(), .. !gaussian || settings.Isolate ? [Landisman] : Array.Empty<string>()],
        };
    }

    public static ReportSection Of(GroupVelocityResult result, GroupVelocitySettings settings)
    {
        const string Caption = "The envelope by period and group velocity, each period scaled to its own peak. Picks stand at their instantaneous "
            + "periods; their bars show what an arrival one period later or earlier would change.";
        IReadOnlyList<GroupVelocityCurve> curves = result.Curves;
        GroupVelocityCurve[] drawn = [.. curves.Take(MostDiagrams)];
        IEnumerable<Figure> diagrams = curves.Count == 1 ? [] : drawn.Chunk(DiagramsPerFigure).Select((page, i) =>
            new PanelGrid(2, page.Select(curve => Diagram(curve, settings))) { RowHeight = 240 }.ToFigure($"diagrams-{Count(i + 1)}", Caption));
        return Summary(result, settings) with
        {
            Lead = curves is [var only] ? Diagram(only, settings).ToFigure("diagram", Caption) : Curves(curves),
            Evidence =
            [
                .. curves.Count > drawn.Length
                    ? [new Paragraph($"The first {MostDiagrams} trains are drawn; curves.csv holds all.")]
                    : Array.Empty<Block>(),
                .. diagrams,
                .. new TraceGrid("Time after the origin (s)", drawn.All(curve => curve.IsDisplacement) ? "m" : "(as recorded)", drawn.Select(Cell))
                {
                    ObservedName = "Recorded",
                    SyntheticName = "Isolated",
                }.ToFigures("trains", "The records within their velocity windows."),
                new Table(
                    "The picks. The resolution is what an arrival one period late would change.",
                    ["Train", "Period (s)", "Group velocity (km/s)", "Resolution (km/s)", "Signal-to-noise"], [.. curves.SelectMany(Rows)]),
            ],
        };
    }

    private static IEnumerable<string> Uncorrected(GroupVelocityResult result) =>
        result.Curves.Count(curve => !curve.IsDisplacement) is > 0 and var count
        ? [$"No response or unit is known for {Count(count, "train")}, so none was removed. That is right for a correlation; "
            + "on a raw record the instrument's delay lowers the velocities."]
        : [];

    private static string Span(IEnumerable<double> values) =>
        string.Join(" to ", new[] { values.Min(), values.Max() }.Select(value => Short(value)).Distinct());

    private static IEnumerable<string[]> Rows(GroupVelocityCurve curve) => curve.Points.Select(point =>
        new[] { curve.Id, Significant(point.PeriodS), Fixed(point.GroupKmS, 3), Fixed(point.UncertaintyKmS, 3), Fixed(point.SignalToNoise, 1) });

    private static Figure Curves(IReadOnlyList<GroupVelocityCurve> curves)
    {
        var chart = new Chart(Axis.Log("Period (s)"), "Group velocity (km/s)");
        foreach ((int i, GroupVelocityCurve curve) in curves.Index())
        {
            (string name, Pen pen) = curves.Count <= MostNamedCurves ? (curve.Id, new Pen(Palette.Series(i), Dash: (Dash)(i % 3)))
                : curve.Orbit == 1 ? ("Short way", new Pen(Palette.Blue, 1, Opacity: 0.7))
                : ("Long way", new Pen(Palette.Red, 1, Dash.Dashed, 0.7));
            chart.Line(curve.Points.Select(point => point.PeriodS), curve.Points.Select(point => point.GroupKmS), name, pen);
        }

        return chart.ToFigure("curves", "Group velocity against instantaneous period, for every path.");
    }

    private static Chart Diagram(GroupVelocityCurve curve, GroupVelocitySettings settings)
    {
        (IReadOnlyList<double> periodsS, IReadOnlyList<double> velocities, IReadOnlyList<double[]> amplitudes) = curve.Diagram;
        GroupVelocityPoint[] points = [.. curve.Points];
        double[] picksS = [.. points.Select(point => point.PeriodS)];
        Chart chart = new Chart(
            Axis.Log("Period (s)") with { Min = Math.Min(periodsS[0], picksS[0]), Max = Math.Max(periodsS[^1], picksS[^1]) },
            new Axis("Group velocity (km/s)") { Min = velocities[0], Max = velocities[^1] })
        {
            Title = $"{curve.Id}, {Short(curve.DistanceKm, 4)} km",
        }
            .HeatMap(periodsS, velocities, (i, j) => amplitudes[i][j], new ColorScale(new Axis("Envelope / peak") { Min = 0, Max = 1 }, Ramp.Heat),
                smooth: true)
            .ErrorBars(
                picksS, points.Select(p => p.GroupKmS - p.UncertaintyKmS), points.Select(p => p.GroupKmS + p.UncertaintyKmS), color: Palette.Sky)
            .Points(picksS, points.Select(point => point.GroupKmS), "Picks", new Marker(Palette.Sky, Radius: 2.5));
        if (settings.Bounds is [var first, ..] bounds)
        {
            (double PeriodS, double LowKmS, double HighKmS)[] rows =
                [first with { PeriodS = Math.Min(first.PeriodS, periodsS[0]) }, .. bounds,
                    bounds[^1] with { PeriodS = Math.Max(bounds[^1].PeriodS, periodsS[^1]) }];
            var pen = new Pen(Palette.Blue, 1.2, Dash.Dashed);
            chart.Line(rows.Select(row => row.PeriodS), rows.Select(row => row.LowKmS), "Bounds", pen)
                .Line(rows.Select(row => row.PeriodS), rows.Select(row => row.HighKmS), "Bounds", pen);
        }

        return chart;
    }

    private static TraceCell Cell(GroupVelocityCurve curve)
    {
        WaveRecord record = curve.Record;
        double[] isolated = curve.Isolated is { OriginTime: { } origin } trace
            ? trace.Cut(origin.AddSeconds(record.StartS), origin.AddSeconds(record.EndS)).Samples
            : [];
        return new TraceCell(curve.Id, record.StartS, record.IntervalS, record.Samples, isolated) { Detail = $"{Short(curve.DistanceKm, 4)} km" };
    }
}
