using Faultwave.Earth;
using Faultwave.Inversion.SurfaceWaves;
using Faultwave.Numerics;
using Faultwave.Reports.Drawing;
using Faultwave.Reports.Maps;
using static Faultwave.Reports.Numbers;

namespace Faultwave.Reports.SurfaceWaves;

/// <summary>The evidence for one earthquake's source. The prefix keeps the names of a doublet's figures apart.</summary>
internal sealed class RayleighFigures(RayleighFit fit, string prefix)
{
    private const string Reduced = "reduced to 4000 km, no attenuation and a step in moment";
    private const int SpectraPerFigure = 20, MostDrawn = 80;

    private static readonly Marker ShortWay = new(Palette.Black), LongWay = new(Palette.Blue, Shape.Triangle, 4, Open: true);

    private IEnumerable<TrainFit> ByAzimuth => fit.Trains.OrderBy(train => train.Train.AzimuthDeg);

    /// <summary>Evenly through the azimuths, where there are too many to draw.</summary>
    private TrainFit[] Drawn => [.. ByAzimuth.Where((_, i) => i % (((fit.Trains.Count - 1) / MostDrawn) + 1) == 0)];

    public IEnumerable<Block> All() => [Patterns(), .. Resolution(), .. Solutions(), .. Attenuation(), .. Spectra(), .. Trains(), .. Stations()];

    private static string[] Row(string first, AmplitudeSolution solution) =>
    [
        first, Short(solution.DepthKm), Fixed(solution.Plane.StrikeDeg), Fixed(solution.Plane.DipDeg), Fixed(solution.Plane.RakeDeg),
        Significant(solution.MomentNm), Fixed(solution.Tensor.Mw, 2), Significant(solution.Misfit),
    ];

    private static Table Tabulate(string caption, string first, IEnumerable<string[]> rows) =>
        new(caption, [first, "Depth (km)", "Strike (°)", "Dip (°)", "Rake (°)", "Moment (N m)", "Mw", "Misfit"], [.. rows]);

    private Figure Patterns() => new PanelGrid(fit.Patterns.Count, fit.Patterns.Select(Pattern))
        .ToFigure($"{prefix}radiation",
            $"Radiation patterns. The direction from the centre is the take-off azimuth, and the distance is the amplitude, {Reduced}.");

    private Chart Pattern(RadiationPattern pattern)
    {
        (TrainSpectrum Train, double Amplitude)[] observed =
        [
            .. from train in fit.Trains
               let periodsS = train.Train.PeriodsS.ToArray()
               where periodsS[0] <= pattern.PeriodS && pattern.PeriodS <= periodsS[^1]
               select (train.Train, Interpolation.Linear(periodsS, [.. train.ObservedMS], pattern.PeriodS)),
        ];
        double reach = 1.08 * observed.Select(point => point.Amplitude).Concat(pattern.AmplitudesMS).Max();
        Axis Side(string label) => new($"Amplitude to the {label} (m s)") { Min = -reach, Max = reach };
        Chart chart = new Chart(Side("east"), Side("north")) { Title = $"{Short(pattern.PeriodS)} s", EqualScales = true }.Line(
            pattern.AmplitudesMS.Select((r, deg) => r * Angle.SinCos(deg).Sin), pattern.AmplitudesMS.Select((r, deg) => r * Angle.SinCos(deg).Cos),
            "Predicted", Palette.Synthetic);
        foreach (IGrouping<int, (TrainSpectrum Train, double Amplitude)> orbit in observed.GroupBy(point => point.Train.Path.Orbit)
            .OrderBy(group => group.Key))
        {
            chart.Points(
                orbit.Select(point => point.Amplitude * Angle.SinCos(point.Train.AzimuthDeg).Sin),
                orbit.Select(point => point.Amplitude * Angle.SinCos(point.Train.AzimuthDeg).Cos), $"R{Count(orbit.Key)}",
                orbit.Key == 1 ? ShortWay : orbit.Key == 2 ? LongWay : new Marker(Palette.Green, Shape.Square));
        }

        return chart;
    }

    private IEnumerable<Figure> Resolution()
    {
        var panels = new List<Panel>();
        Chart Misfits(Axis axis, IReadOnlyList<AmplitudeSolution> solutions, Func<AmplitudeSolution, double> x)
        {
            Chart chart = new Chart(axis, "Misfit").HorizontalLine(fit.AcceptedMisfit, "90% limit")
                .Line(solutions.Select(x), solutions.Select(solution => solution.Misfit), pen: Palette.Grey);
            int best = Enumerable.Range(0, solutions.Count).MinBy(i => solutions[i].Cost);
            solutions.Where((_, i) => (i - best) % ((solutions.Count / 10) + 1) == 0).ToList()
                .ForEach(one => chart.Beachball(x(one), one.Misfit, one.Tensor, 8));
            return chart;
        }

        if (fit.Attenuation[0].Depths is { Count: > 1 } depths)
        {
            panels.Add(Misfits("Depth (km)", depths, solution => solution.DepthKm));
        }

        if (fit.Dips.Count > 0)
        {
            var dip = new Axis("Dip of either plane (°)") { Min = 0, Max = 95, Step = 30 };
            panels.Add(Misfits(dip, fit.Dips, solution => solution.Plane.DipDeg));
            panels.Add(
                new Chart(dip, "Mw").Line(fit.Dips.Select(one => one.Plane.DipDeg), fit.Dips.Select(one => one.Tensor.Mw), pen: Palette.Black));
        }

        return panels.Count == 0 ? [] :
        [
            new PanelGrid(panels.Count, panels) { Width = Math.Min(900, 450 * panels.Count), RowHeight = 220 }.ToFigure(
                $"{prefix}resolution",
                "The best fit with one parameter held at each value. Values under the 90% limit fit as well as the best does."),
        ];
    }

    private IEnumerable<Block> Solutions()
    {
        AmplitudeSolution best = fit.Attenuation[0].Best;
        yield return Tabulate("Solutions that these amplitudes cannot tell apart. Each rival has its own equivalents.", "Solution",
        [
            .. fit.Equivalents.Select((plane, i) => Row(i == 0 ? "Answer" : "Exactly equivalent", best with { Plane = plane })),
            .. fit.Rivals.Select(rival => Row("Rival, within the 90% limit", rival)),
        ]);
    }

    private IEnumerable<Block> Attenuation()
    {
        if (fit.Attenuation.Count == 1)
        {
            yield break;
        }

        Chart gamma = new("Period (s)", "γ (km⁻¹)"), misfit = new("Depth (km)", "Misfit"), size = new("Depth (km)", "Mw");
        foreach ((int i, AttenuationTrial trial) in fit.Attenuation.Index())
        {
            var pen = new Pen(Palette.Series(i), Dash: (Dash)(i % 3));
            double[] depthsKm = [.. trial.Depths.Select(one => one.DepthKm)];
            gamma.Line(trial.PeriodsS, trial.AttenuationPerKm, Label(trial), pen);
            misfit.Line(depthsKm, trial.Depths.Select(one => one.Misfit), Label(trial), pen);
            size.Line(depthsKm, trial.Depths.Select(one => one.Tensor.Mw), Label(trial), pen);
        }

        Chart[] charts = fit.Attenuation[0].Depths.Count > 1 ? [gamma, misfit, size] : [gamma];
        yield return new PanelGrid(charts.Length, charts) { Width = Math.Min(900, 450 * charts.Length), RowHeight = 220 }
            .ToFigure($"{prefix}attenuation", "The attenuation models, and what each makes of the same spectra.");
        yield return Tabulate(
            "The best source under each attenuation model; depths.csv has every depth.", "Attenuation",
            fit.Attenuation.Select(trial => Row(Label(trial), trial.Best)));
    }

    private IEnumerable<Figure> Spectra()
    {
        double top = 1.05 * fit.Trains.Max(train => train.ObservedMS.Concat(train.PredictedMS).Max());
        Chart Panel(TrainFit train) => new Chart("Period (s)", new Axis("Amplitude (m s)") { Min = 0, Max = top }) { Title = Label(train.Train) }
            .Line(train.Train.PeriodsS, train.PredictedMS, "Predicted", Palette.Synthetic)
            .Points(train.Train.PeriodsS, train.ObservedMS, "Observed", new Marker(Palette.Observed, Radius: 2.2));
        int pages = ((Drawn.Length - 1) / SpectraPerFigure) + 1;
        return Drawn.Chunk(4 * (((Drawn.Length - 1) / (4 * pages)) + 1)).Select((page, i) => new PanelGrid(4, page.Select(Panel)) { RowHeight = 160 }
            .ToFigure($"{prefix}spectra-{Count(i + 1)}", $"Amplitude spectra by take-off azimuth, {Reduced}."
                + (pages > 1 ? $" Part {Count(i + 1)} of {Count(pages)}." : "")));
    }

    private static string Label(AttenuationTrial trial) => trial.Name switch { "prem" => "PREM", "none" => "No attenuation", var name => name };

    private static string Label(TrainSpectrum train) =>
        train.Recorded is null ? train.Id : $"{train.Station} R{Count(train.Path.Orbit)}, {Fixed(train.AzimuthDeg)}°";

    private IEnumerable<Figure> Trains()
    {
        TraceCell[] cells =
        [
            .. from train in Drawn.Select(one => one.Train)
               where train.Recorded is not null
               let arrivalS = train.Path.LengthKm / train.GroupKmS[train.GroupKmS.Count / 2]
               select new TraceCell(
                   Label(train), train.Recorded!.StartS - arrivalS, train.Recorded.IntervalS, train.Recorded.Samples, train.Isolated!.Samples)
               {
                   Note = $"{Fixed(train.Path.LengthKm)} km in {Fixed(arrivalS)} s",
               },
        ];
        return cells.Length == 0
            ? []
            : new TraceGrid("Time after the group arrival (s)", "m", cells) { ObservedName = "Band-passed", SyntheticName = "Isolated" }
            .ToFigures($"{prefix}trains", "Vertical displacement, and each train as the time-variable filter isolates it.");
    }

    private IEnumerable<Figure> Stations()
    {
        TrainSpectrum[] placed =
            [.. fit.Trains.Select(train => train.Train).Where(train => train.Place is not null).DistinctBy(train => train.Station)];
        GeoPoint[] places = [.. placed.Select(train => train.Place!.Value)];
        return placed.Length == 0 || fit.Source.Epicenter is not { } epicenter || prefix.Length > 0 ? [] :
        [
            Map.Azimuthal(epicenter).GreatCircles(epicenter, places).Points(places, "Stations", Marker.Station, placed.Select(train => train.Station))
                .Points([epicenter], "Epicentre", Marker.Epicenter)
                .ToFigure("stations", "The stations used, and the paths of R1. R2 leaves the opposite way."),
        ];
    }
}
