using Faultwave.Numerics;
using Faultwave.Reports.Drawing;
using Faultwave.Signal;
using Faultwave.Sources;
using Faultwave.Synthetics;

namespace Faultwave.Reports.Synthetics;

/// <summary>The report's view of synthetic seismograms, by whatever method.</summary>
internal static class SyntheticsSection
{
    public const string Title = "Synthetic seismograms";
    private const int MostReceiversDrawn = 42;

    public static IReadOnlyList<Fact> Facts(string method, SourceModel? source, string from, IReadOnlyList<Receiver> receivers) =>
    [
        new("Method", method),
        source is null
            ? new("Source", $"that which {from} finds")
            : new("Source", $"Mw {Numbers.Fixed(source.Tensor.Mw, 2)} at {Numbers.Short(source.DepthKm)} km{Mechanism(source)}", $"from {from}"),
        new("Receivers", Numbers.Count(receivers.Count),
            "at " + string.Join(" to ", new[] { receivers.MinBy(Km)!, receivers.MaxBy(Km)! }.Select(Distance).Distinct())),
    ];

    public static ReportSection Of(string method, SourceModel source, string from, IReadOnlyList<Seismogram> seismograms, Butterworth? filter)
    {
        Seismogram largest = seismograms.MaxBy(Peak)!;
        string band = filter is null ? "unfiltered" : $"from {Numbers.Short(filter.LowHz)} to {Numbers.Short(filter.HighHz)} Hz";
        FocalStation[] rays = [.. seismograms.Where(seismogram => seismogram is { Phase: "P", TakeoffDeg: not null })
            .Select(seismogram => new FocalStation(seismogram.Receiver.Name, seismogram.Receiver.AzimuthDeg, seismogram.TakeoffDeg!.Value))];
        return new ReportSection(Title)
        {
            Answer =
            [
                .. Facts(method, source, from, [.. seismograms.Select(seismogram => seismogram.Receiver).Distinct()]),
                new("Largest motion", $"{Numbers.Significant(Peak(largest))} {largest.Motion.Unit()}",
                    $"at {largest.Receiver.Name}{(largest.Phase is null ? "" : $", in {largest.Phase}")}"),
            ],
            Lead = new Beachball(source.Tensor) { Stations = rays }
                .ToFigure("mechanism", "The source's P radiation on the lower hemisphere; compressions are coloured."),
            Evidence = [.. seismograms.GroupBy(seismogram => seismogram.Phase).SelectMany(group => Traces(group, band)),
                .. MomentRate(source), Peaks(seismograms)],
        };
    }

    private static double Km(Receiver receiver) => receiver.DistanceKm;

    private static double Peak(Seismogram seismogram) => seismogram.Components.Max(samples => Statistics.Peak(samples));

    private static string Mechanism(SourceModel source) => source.FaultPlane is { } plane ? $", {plane}" : "";

    private static string Distance(Receiver receiver) =>
        receiver.DistanceKm > 2000 ? $"{Numbers.Fixed(receiver.DistanceDeg, 1)}°" : $"{Numbers.Short(receiver.DistanceKm)} km";

    private static IEnumerable<Figure> Traces(IGrouping<string?, Seismogram> group, string band)
    {
        // P alone moves nothing across the path.
        Component[] components = group.Key == "P" ? [Component.Up, Component.Radial] : Enum.GetValues<Component>();
        Motion motion = group.First().Motion;
        IEnumerable<TraceCell> cells =
            from seismogram in @group.Take(MostReceiversDrawn)
            from component in components
            select new TraceCell(seismogram.Receiver.Name, seismogram.StartS, seismogram.DtS, seismogram[component], [])
            {
                Detail = $"{Distance(seismogram.Receiver)}, azimuth {Numbers.Fixed(seismogram.Receiver.AzimuthDeg)}°",
                Marks = seismogram.Marks,
            };
        return new TraceGrid($"Time after {group.Key ?? "the origin"} (s)", motion.Unit(), cells)
        {
            ColumnTitles = [.. components.Select(component => component.ToString())],
            SameScaleInRow = true,
            ObservedName = motion.ToString(),
        }.ToFigures(
            group.Key is { } phase ? $"{phase.ToLowerInvariant()}-waves" : "seismograms",
            $"Synthetic {motion.ToString().ToLowerInvariant()}{(group.Key is null ? "" : $" in the {group.Key} window")}, {band}. "
            + "A receiver's components share a scale, and each trace's peak stands under it."
            + (group.Count() > MostReceiversDrawn ? $" Only the first {MostReceiversDrawn} receivers are drawn." : ""));
    }

    private static Figure[] MomentRate(SourceModel source) => source.TimeFunction.EndS == 0 ? [] :
    [
        new Chart("Time after the origin (s)", "Moment rate (N m/s)")
            .Line(source.TimeFunction.TimesS, source.TimeFunction.RatesPerS.Select(rate => rate * source.Tensor.MomentNm))
            .ToFigure("time-function", "The source's moment rate.", 480, 240),
    ];

    private static Table Peaks(IReadOnlyList<Seismogram> seismograms) => new(
        $"Peak motion ({seismograms[0].Motion.Unit()})",
        ["Receiver", "Distance", "Azimuth (°)", "Timed from", "Up", "Radial", "Transverse"],
        [
            .. seismograms.Select(IReadOnlyList<string> (seismogram) =>
            [
                seismogram.Receiver.Name, Distance(seismogram.Receiver), Numbers.Fixed(seismogram.Receiver.AzimuthDeg, 1),
                seismogram.Phase is null ? "origin" : $"{seismogram.Phase} at {Numbers.Fixed(seismogram.ZeroS, 2)} s",
                .. seismogram.Components.Select(samples => Numbers.Significant(Statistics.Peak(samples))),
            ]),
        ]);
}
