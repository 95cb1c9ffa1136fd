using Faultwave.Inversion.FiniteSource;
using Faultwave.Numerics;
using Faultwave.Reports.Drawing;
using Faultwave.Reports.Fitting;
using Faultwave.Signal;
using Faultwave.Sources;
using static Faultwave.Reports.FiniteSource.FiniteSourceSection;
using static Faultwave.Reports.Numbers;

namespace Faultwave.Reports.FiniteSource;

internal static class RuptureFigures
{
    private const string MisfitLabel = "Misfit (share of power)", TimeLabel = "Time after the origin (s)";

    private static Axis RateAxis => new("Moment rate (N m/s)") { Min = 0 };

    public static Figure Lines(Directivity lines)
    {
        Chart speeds = new Chart("Rupture speed (km/s)", MisfitLabel).HorizontalLine(lines.Point.Misfit, "Point source");
        foreach ((int index, IGrouping<string, LineSource> alike) in lines.Tried.GroupBy(Geometry).Index())
        {
            var pen = new Pen(Palette.Series(index), Dash: alike.First().Bilateral ? Dash.Dashed : Dash.Solid);
            speeds.Line(alike.Select(line => line.RuptureKmS), alike.Select(line => line.Misfit),
                char.ToUpperInvariant(alike.Key[0]) + alike.Key[1..], pen);
        }

        speeds.Points([lines.Best.RuptureKmS], [lines.Best.Misfit], marker: Marker.Epicenter);
        string caption = "The misfit of line sources at each speed; the star is the best." + (lines.Tried.Any(line => line.Misfit < lines.Best.Misfit)
            ? " A bilateral line lies lower, but too few stations gain by it to justify twice the unknowns."
            : "");
        if (lines.Compass.Count == 0)
        {
            return speeds.ToFigure("directivity", caption);
        }

        LineSource[] round = [.. lines.Compass, lines.Compass[0] with { AzimuthDeg = 360 }];
        Chart compass = new Chart(Axis.Azimuth("Direction of rupture (°)"), MisfitLabel).HorizontalLine(lines.Point.Misfit)
            .Line(round.Select(line => line.AzimuthDeg), round.Select(line => line.Misfit), pen: Palette.Black);
        return new PanelGrid(2, speeds, compass).ToFigure(
            "directivity",
            $"(a) {caption} "
            + $"(b) That of a unilateral rupture at {Fixed(lines.Best.RuptureKmS, 1)} km/s in every direction. "
            + "The grey dashes are the point source.");
    }

    public static Figure Subevents(SubeventFit fit)
    {
        (SourceModel sum, SubeventGrid grid) = (fit.Sum.Source, fit.Settings.Grid!);
        double largestNm = fit.Subevents.Max(subevent => subevent.Tensor.MomentNm), totalNm = fit.Subevents.Sum(subevent => subevent.Tensor.MomentNm);
        var time = new Axis(TimeLabel) { Min = Math.Min(0, sum.TimeFunction.TimesS[0]), Max = sum.TimeFunction.EndS };
        double stepKm = grid.AlongKm.Count > 1 ? Math.Abs(grid.AlongKm[1] - grid.AlongKm[0]) : 1;
        double[] alongKm = [0, .. fit.Subevents.Select(subevent => subevent.Place.AlongKm)];
        var shown = new Interval(alongKm.Min() - (1.5 * stepKm), alongKm.Max() + (1.5 * stepKm));
        double[] triedKm = [.. grid.AlongKm.Where(shown.Contains)];
        Chart places = new Chart(time, new Axis($"Towards {Bearing(grid.StrikeDeg)} (km)") { Min = shown.Low, Max = shown.High }).HorizontalLine(0)
            .Points(triedKm.Select(_ => time.Min!.Value), triedKm, marker: new Marker(Palette.Grey, Radius: 1.5));
        Chart rates = new Chart(time, RateAxis);
        foreach ((int index, (SubeventPlace place, double onsetS, TimeFunction pulse, MomentTensor tensor)) in fit.Subevents.Index())
        {
            double radius = Math.Max(5, 20 * Math.Cbrt(tensor.MomentNm / largestNm)), middleS = onsetS + pulse.CentroidS;
            places.HorizontalErrorBars([onsetS], [onsetS + pulse.EndS], [place.AlongKm], color: Palette.Grey)
                .Beachball(middleS, place.AlongKm, tensor, radius, Palette.Series(index)).Label(middleS, place.AlongKm, Count(index + 1), radius + 2);
            rates.Line(pulse.TimesS.Select(timeS => onsetS + timeS), pulse.RatesPerS.Select(rate => rate * tensor.MomentNm),
                pen: new Pen(Palette.Series(index), 1.2));
        }

        rates.Line(sum.TimeFunction.TimesS, sum.TimeFunction.RatesPerS.Select(rate => rate * totalNm), pen: new Pen(Palette.Black, 1.6, Dash.Dashed));
        return new PanelGrid(1, places, rates) { RowHeight = 280, Width = 760 }.ToFigure(
            "subevents",
            $"(a) Each subevent's mechanism at its centroid time and its distance {Wind(grid.StrikeDeg)} of the epicentre; the bar is its "
            + "duration, and the radius goes as the cube root of its moment. "
            + "Dots on the axis are the nearest places tried. (b) Their moment rates, and the sum (dashed).");
    }

    public static Figure Slip(SlipFit fit)
    {
        SlipModel model = fit.Model;
        (int across, int down, NodalPlane plane) = (model.Rows[0].Count, model.Rows.Count, model.Plane);
        double[] alongKm = [.. Enumerable.Range(0, across).Select(i => ((i + 0.5) * model.LengthKm / across) - model.HypocenterAlongKm)];
        double[] downKm = [.. Enumerable.Range(0, down).Select(j => (j + 0.5) * model.WidthKm / down)];
        double peakM = model.Rows.Max(row => row.Max(cell => cell.SlipM));
        var along = new Axis($"Along strike from the hypocentre (km): {Wind(plane.StrikeDeg + 180)} is negative, {Wind(plane.StrikeDeg)} positive")
        {
            Min = -model.HypocenterAlongKm,
            Max = model.LengthKm - model.HypocenterAlongKm,
        };
        var chart = new Chart(along, Axis.Down("Down dip (km)") with { Min = 0, Max = model.WidthKm });
        chart.HeatMap(alongKm, downKm, (i, j) => model.Rows[j][i].SlipM, new ColorScale(new Axis("Slip (m)") { Min = 0 }, Ramp.Heat));
        IEnumerable<(int, int)> slipping =
            from j in Enumerable.Range(0, down)
            from i in Enumerable.Range(0, across)
            where model.Rows[j][i].SlipM > 0.1 * peakM
            select (j, i);
        foreach ((int j, int i) in slipping)
        {
            // Drawn in pixels, so that the rake is true however the axes are stretched.
            (double sin, double cos) = Angle.SinCos(model.Rows[j][i].RakeDeg);
            double share = model.Rows[j][i].SlipM / peakM, reach = Math.Min(13, 300.0 / across) * (0.35 + (0.65 * share));
            chart.Glyph(alongKm[i], downKm[j], 0, (canvas, at) => canvas.Arrow(
                at.Moved(-reach * cos, reach * sin), at.Moved(reach * cos, -reach * sin), new Pen(share > 0.65 ? Palette.White : Palette.Black, 1)));
        }

        chart.Points([0], [model.HypocenterDownKm], marker: Marker.Epicenter with { Color = Palette.Sky });
        return chart.ToFigure(
            "slip",
            $"Slip on the plane {plane}, seen from the hanging wall, whose motion the arrows show. The top edge is at a depth of "
            + $"{Short(Math.Round(model.TopDepthKm, 1))} km and the star is the hypocentre. The axes are not to one scale.",
            900, Math.Clamp(100 + (700 * model.WidthKm / model.LengthKm), 270, 520));
    }

    public static Figure SlipHistory(SlipFit fit)
    {
        TimeFunction function = fit.TimeFunction;
        Chart rate = new Chart(TimeLabel, RateAxis).Line(function.TimesS, function.RatesPerS.Select(value => value * fit.Model.MomentNm));
        if (fit.Trials.Count == 1)
        {
            return rate.ToFigure("slip-history", "The moment rate of the slip model.", height: 280);
        }

        Chart smoothing = new Chart(Axis.Log("Smoothing"), MisfitLabel)
            .HorizontalLine((1 + SlipFit.SmoothingCost) * fit.Trials.Min(trial => trial.Misfit))
            .Line(fit.Trials.Select(trial => trial.Smoothing), fit.Trials.Select(trial => trial.Misfit), pen: Palette.Black)
            .Points([fit.Settings.Smoothing!.Value], [fit.Misfit], marker: Marker.Epicenter);
        return new PanelGrid(2, rate, smoothing).ToFigure(
            "slip-history",
            $"(a) The moment rate of the slip model. (b) The misfit at each weight of smoothing; the dashes are "
            + $"{Percent(SlipFit.SmoothingCost)} above the least, and the star is the weight chosen.");
    }

    public static IEnumerable<Figure> SlipTraces(SlipFit fit) => fit.Traces.GroupBy(trace => trace.Trace.Motion).SelectMany(alike => new TraceGrid(
        "Time after P or S (s)", alike.Key.Unit(),
        alike.OrderBy(trace => trace.Trace.Component).ThenBy(trace => trace.Trace.AzimuthDeg)
            .Select(trace => FitFigures.Cell(trace, trace.Trace.Id, $"az {Bearing(trace.Trace.AzimuthDeg)}")))
        .ToFigures(
            $"slip-{alike.Key.ToString().ToLowerInvariant()}",
            "The records and the synthetics of the slip model, by wave and then azimuth, timed from the hypocentre."));
}
