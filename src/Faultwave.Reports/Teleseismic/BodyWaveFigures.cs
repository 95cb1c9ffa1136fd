using Faultwave.Earth;
using Faultwave.Inversion;
using Faultwave.Inversion.BodyWaves;
using Faultwave.Reports.Drawing;
using Faultwave.Reports.Fitting;
using Faultwave.Reports.Maps;
using Faultwave.Signal;
using Faultwave.Sources;
using static Faultwave.Reports.Numbers;

namespace Faultwave.Reports.Teleseismic;

/// <summary>The waveforms and the stations of a fit of body waves.</summary>
internal static class BodyWaveFigures
{
    /// <summary>Each wave of each set, by azimuth.</summary>
    public static IEnumerable<Figure> Fits(BodyWaveSelection selection, WaveformFit fit)
    {
        List<WaveformSet> sets = [.. selection.Windows.Select(window => window.Set).Distinct()];
        TraceCell Cell(BodyWaveWindow window, TraceFit trace) =>
            FitFigures.Cell(trace, window.Record.Station, Detail(window)) with { Marks = DepthPhases(window, selection, fit.Source.DepthKm) };
        return selection.Windows.Zip(fit.Traces).OrderBy(pair => pair.First.Record.Wave).GroupBy(pair => pair.First.Kind).SelectMany(kind =>
        {
            (BodyWaveRecord record, WaveformSet set) = (kind.First().First.Record, kind.First().First.Set);
            string band = kind.Select(pair => pair.First.BandHz).MaxBy(each => each?.High) is { } hz
                ? $"from {Short(hz.Low)} to {Short(hz.High)} Hz"
                : "as prepared";
            IEnumerable<TraceCell> cells = kind.OrderBy(pair => pair.First.Trace.AzimuthDeg).Select(pair => Cell(pair.First, pair.Second));
            return new TraceGrid($"Time after {record.Phase} (s)", set.Motion.Unit(), cells).ToFigures(
                $"{record.Wave.ToString().ToLowerInvariant()}-fits{(sets.Count > 1 ? Invariant($"-set{sets.IndexOf(set) + 1}") : "")}",
                $"{record.Wave} waves{(sets.Count > 1 ? $" of the set \"{set.Name}\"" : "")} by azimuth: "
                + $"{set.Motion.ToString().ToLowerInvariant()} {band}, "
                + "each pair on its own scale. Below each are its variance reduction, its shift and its peak.");
        });
    }

    /// <summary>The windows that were left out, so that the reader can judge the reasons.</summary>
    public static IEnumerable<Figure> Unused(BodyWaveSelection selection)
    {
        const int MostShown = 24;
        BodyWaveWindow[] shown = [.. selection.Unused.Where(window => window.Set.Motion == selection.Unused[0].Set.Motion).Take(MostShown)];
        if (shown.Length > 0)
        {
            TraceCell Cell(BodyWaveWindow window) => new(window.Trace.Id, window.Trace.StartS, selection.Plan.DtS, window.Trace.Samples, [])
            {
                Note = Detail(window),
                Marks = [(0, window.Record.Wave.ToString())],
            };
            yield return new TraceGrid("Time after the arrival (s)", shown[0].Set.Motion.Unit(), shown.Select(Cell)) { Columns = 3 }.ToFigure(
                "left-out",
                $"{(shown.Length < selection.Unused.Count ? $"{shown.Length} of the" : "The")} windows that were left out, "
                + "with the noise before them.");
        }
    }

    public static IEnumerable<Figure> Stations(BodyWaveSelection selection, SourceModel source)
    {
        if (source.Epicenter is not { } epicenter)
        {
            yield break;
        }

        GeoPoint PlaceOf(BodyWaveRecord record) => record.Place ?? epicenter.Moved(record.Path.DistanceDeg, record.Path.AzimuthDeg);
        BodyWaveRecord[] used = [.. selection.Windows.Select(window => window.Record).DistinctBy(record => record.Station)];
        BodyWaveRecord[] unused =
            [.. selection.Unused.Select(window => window.Record).ExceptBy(used.Select(record => record.Station), record => record.Station)];
        Map map = Map.Azimuthal(epicenter).GreatCircles(epicenter, used.Select(PlaceOf), pen: new Pen(Palette.LightGrey, 0.7));
        yield return (unused.Length > 0 ? map.Points(unused.Select(PlaceOf), "Left out", Marker.UnusedStation) : map)
            .Points(used.Select(PlaceOf), "Fitted", Marker.Station, used.Select(record => record.Code)).Beachball(epicenter, source.Tensor)
            .ToFigure("stations", "The stations, at their true azimuths and distances from the epicentre.");
    }

    /// <summary>Where the depth phases begin, for a source deep enough that they stand apart and that the spherical model times them.</summary>
    private static (double, string)[] DepthPhases(BodyWaveWindow window, BodyWaveSelection selection, double depthKm)
    {
        string[] echoes = window.Record.Phase == "P" ? ["pP", "sP"] : ["sS"];
        double? TimeS(string phase) => selection.Medium.Earth.Curve(phase, depthKm).First(window.Path.DistanceDeg)?.TimeS;
        return
        [
            .. from phase in echoes
               where depthKm > selection.Medium.MantleDepthKm
               let delayS = TimeS(phase) - TimeS(window.Record.Phase)
               where delayS < window.Trace.WindowS.High
               select (delayS.Value, phase),
        ];
    }

    private static string Detail(BodyWaveWindow window) =>
        $"Δ {Fixed(window.Path.DistanceDeg)}°, az {Fixed(Math.Round(window.Trace.AzimuthDeg) % 360)}°";
}
