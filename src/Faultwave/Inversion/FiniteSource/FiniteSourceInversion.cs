using Faultwave.Inversion.BodyWaves;
using Faultwave.Sources;
using Faultwave.Synthetics.Teleseismic;

namespace Faultwave.Inversion.FiniteSource;

/// <summary>What teleseismic waves say of a source beyond a point.</summary>
/// <param name="Directivity">The line sources.</param>
/// <param name="RuptureKmS">The speed that the sizes rest on: the best line's where that is resolved or given, and otherwise the usual one.</param>
/// <param name="Sizes">For a unilateral and a bilateral rupture, or only the one that is resolved; and from the slip, if there is any.</param>
public sealed record FiniteSourceFit(Directivity Directivity, double RuptureKmS, IReadOnlyList<RuptureSize> Sizes)
{
    /// <summary>Null unless asked for.</summary>
    public SubeventFit? Subevents { get; init; }

    /// <summary>Null unless asked for.</summary>
    public SlipFit? Slip { get; init; }

    /// <summary>The nodal plane that directivity or slip shows to be the fault; null where the records cannot tell.</summary>
    public NodalPlane? FaultPlane => Directivity.FaultPlane ?? (Slip is { PlanePValue: < SubeventFit.Level } slip
        && slip.Misfit < (1 - Directivity.LeastGain) * slip.OtherPlaneMisfit ? slip.Model.Plane : null);
}

/// <summary>Line sources, subevents and slip, from the windows of a teleseismic point-source fit.</summary>
public static class FiniteSourceInversion
{
    /// <summary>Fits what the settings ask for. Bands, windows, weights and limits on shifts are the point source's.</summary>
    /// <param name="point">The point source. Rupture starts at the depth that its windows were timed from.</param>
    /// <param name="settings">What to fit.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static FiniteSourceFit Fit(BodyWaveResult point, FiniteSourceSettings settings, Work? work = null) => Fit(
        point.Fit, [.. point.Selection.Windows.Select(window => window.Path)], point.Selection.Medium, point.Selection.Plan.ArrivalDepthKm, settings, work);

    /// <summary>The same for any fit of teleseismic Green's functions.</summary>
    /// <param name="point">The point source's fit.</param>
    /// <param name="paths">The path of each of its traces, in their order.</param>
    /// <param name="earth">What its Green's functions were computed with.</param>
    /// <param name="hypocenterDepthKm">Where rupture began, from which the windows are timed.</param>
    /// <param name="settings">What to fit.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    internal static FiniteSourceFit Fit(
        WaveformFit point, IReadOnlyList<TeleseismicPath> paths, TeleseismicSettings earth, double hypocenterDepthKm, FiniteSourceSettings settings,
        Work? work = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(paths.Count, point.Traces.Count);
        Validate(settings);
        double floorKm = earth.SourceModel.HasWater ? earth.SourceModel.TopM(1) / 1e3 : 0;
        var problem = new FiniteProblem(point, paths, earth, Math.Max(floorKm, hypocenterDepthKm), work ?? Work.Default);
        Directivity directivity = LineSources.Compare(problem, settings.Line);
        SubeventFit? subevents = settings.Subevents is null ? null : IterativeDeconvolution.Fit(problem, settings.Subevents, directivity);
        if (subevents is { Settings.ReplacePoint: true })
        {
            problem = new FiniteProblem(subevents.Sum, paths, earth, problem.HypocenterDepthKm, problem.Work);
            directivity = LineSources.Compare(problem, settings.Line);
        }

        SlipFit? slip = settings.Slip is null ? null : SlipInversion.Fit(problem, settings.Slip, directivity);
        double speedKmS = RuptureSize.SpeedKmS(problem, directivity);
        return new FiniteSourceFit(directivity, speedKmS, [.. Sizes(problem, directivity, speedKmS), .. slip is null ? [] : new[] { RuptureSize.FromSlip(slip.Model) }])
        {
            Subevents = subevents,
            Slip = slip,
        };
    }

    private static IEnumerable<RuptureSize> Sizes(FiniteProblem problem, Directivity directivity, double speedKmS)
    {
        SourceModel source = problem.Point.Source;
        (double momentNm, TimeFunction function) = directivity.IsResolved ? (directivity.Best.MomentNm, directivity.Best.TimeFunction) : (source.Tensor.MomentNm, source.TimeFunction);
        bool[] kinds = function.EndS == 0 ? [] : directivity.IsResolved ? [directivity.Best.Bilateral] : [false, true];
        return kinds.Select(bilateral => RuptureSize.FromDuration(
            directivity.FaultPlane ?? source.Planes()[0], momentNm, source.DepthKm - problem.FloorKm, RuptureSize.EffectiveDurationS(function), speedKmS,
            problem.Earth.MaterialAt(source.DepthKm).RigidityPa, bilateral));
    }

    private static void Validate(FiniteSourceSettings settings)
    {
        static bool Holds(Numerics.Interval? range) => range is null or { Low: <= 0, High: >= 0, Width: > 0 };
        string? fault = settings switch
        {
            { Line.RuptureKmS: <= 0 } or { Slip.RuptureKmS: <= 0 } or { Subevents.Grid.MaxRuptureKmS: <= 0 } => "A rupture speed must be above 0.",
            { Subevents.Count: < 1 or > SubeventSettings.MostSubevents } => "The number of subevents must be from 1 to 20.",
            { Subevents: { Grid.AlongKm.Count: 0 } or { Grid.DownKm.Count: 0 } or { Pulses.Count: 0 } } => "Subevents need a place and a pulse.",
            { Slip: { TimeWindows: < 1 } or { Cells.Along: < 1 } or { Cells.Down: < 1 } or { HalfWidthS: <= 0 } } => "Slip needs cells and time windows.",
            { Slip: { RakeRangeDeg: < 0 or > 80 } or { Smoothing: < 0 } } => "The range of rake must be 0 to 80°, and smoothing at least 0.",
            { Slip: { } slip } when !Holds(slip.AlongKm) || !Holds(slip.DownKm) => "The plane must hold the hypocentre.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException(fault, nameof(settings));
        }
    }
}
