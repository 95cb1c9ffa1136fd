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
    public static IEnumerable<Figure> Fits(IReadOnlyList<BodyWaveWindow> windows, IReadOnlyList<TraceFit> traces)
    {
        List<WaveformSet> sets = [.. windows.Select(window => window.Set).Distinct()];
        return windows.Zip(traces).OrderBy(pair => pair.First.Record.Wave).GroupBy(pair => pair.First.Kind).SelectMany(kind =>
        {
            (BodyWaveRecord record, WaveformSet set) = (kind.First().First.Record, kind.First().First.Set);
            TraceCell[] cells =
                [.. kind.OrderBy(pair => pair.First.Trace.AzimuthDeg).Select(pair => FitFigures.Cell(pair.Second, pair.First.Record.Station, Detail(pair.First)))];
            return new TraceGrid($"Time after {record.Phase} (s)", set.Motion.Unit(), cells).ToFigures(
                $"{record.Wave.ToString().ToLowerInvariant()}-fits{(sets.Count > 1 ? Invariant($"-set{sets.IndexOf(set) + 1}") : "")}",
                $"{record.Wave} waves{(sets.Count > 1 ? $" of the set \"{set.Name}\"" : "")} by azimuth: {set.Motion.ToString().ToLowerInvariant()}, each pair on "
                + "its own scale. Below each are its variance reduction, its shift and its peak.");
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
                $"{(shown.Length < selection.Unused.Count ? $"{shown.Length} of the" : "The")} windows that were left out, with the noise before them.");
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
        BodyWaveRecord[] unused = [.. selection.Unused.Select(window => window.Record).ExceptBy(used.Select(record => record.Station), record => record.Station)];
        Map map = Map.Azimuthal(epicenter);
        yield return (unused.Length > 0 ? map.Points(unused.Select(PlaceOf), "Left out", Marker.UnusedStation) : map)
            .Points(used.Select(PlaceOf), "Fitted", Marker.Station, used.Select(record => record.Code)).Beachball(epicenter, source.Tensor)
            .ToFigure("stations", "The stations, at their true azimuths and distances from the epicentre.");
    }

    private static string Detail(BodyWaveWindow window) => $"Δ {Fixed(window.Path.DistanceDeg)}°, az {Fixed(window.Trace.AzimuthDeg)}°";
}
