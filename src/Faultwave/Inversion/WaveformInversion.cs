using System.Numerics;
using Faultwave.Sources;
using Faultwave.Synthetics;

namespace Faultwave.Inversion;

/// <summary>Fits a point source to waveforms by weighted least squares, with Green's functions from any engine.</summary>
internal static class WaveformInversion
{
    /// <summary>The tensor, depth, time function and shifts that fit best, with their uncertainty.</summary>
    /// <param name="traces">At least one.</param>
    /// <param name="greens">By trace and then depth. All share one sampling interval, and a trace's share their grid and start.</param>
    /// <param name="depthsKm">Ascending; one depth fixes it.</param>
    /// <param name="settings">What to solve for.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static WaveformFit Fit(
        IReadOnlyList<FitTrace> traces, IReadOnlyList<IReadOnlyList<GreensFunctionSet>> greens, IReadOnlyList<double> depthsKm, FitSettings settings,
        Work? work = null)
    {
        Validate(traces, greens, depthsKm, settings);
        work ??= Work.Default;
        var problem = new FitProblem(traces, greens, depthsKm, settings);
        (DepthScan scan, bool durationAtLimit, ShapeFit[] shapes) = Scan(problem, work);
        Trial best = scan.Best;
        var source = new SourceModel(best.Mechanism.Tensor, depthsKm[scan.BestDepth])
        {
            TimeFunction = scan.Pulses.Sum(best.Shares),
            FaultPlane = settings.Fixed.HasAngle ? best.Mechanism.Plane : null,
            Alternatives = new Bootstrap(problem, scan).Sources(work),
        };
        DepthFit[] depths = [.. scan.Minima.Select((minima, d) => new DepthFit(depthsKm[d], minima[0].Misfit, minima[0].Mechanism.Tensor))];
        return new WaveformFit(source, Math.Clamp(1 - best.Misfit, 0, 1), Synthesize(problem, scan, source), depths, settings)
        {
            AngleCurves = settings.BootstrapSamples > 0 ? AngleCurve.All(problem, scan, source.Planes()[0]) : [],
            DurationAtLimit = durationAtLimit,
            Shapes = shapes,
        };
    }

    /// <summary>The scan with the time function asked for. Free triangles come first wherever a duration is to be found.</summary>
    private static (DepthScan Scan, bool DurationAtLimit, ShapeFit[] Shapes) Scan(FitProblem problem, Work work)
    {
        const double NearLimit = 0.9;
        TimeFunctionModel model = problem.Settings.TimeFunction;
        DepthScan Only(TimeFunction function) => new(problem, new PulseTrain(function), trim: false, work);
        if (model is { Given: { } alone, CompareShapes: false })
        {
            return (Only(alone), false, []);
        }

        double longestS = model.MaxDurationS ?? (problem.Targets.Max(target => target.Trace.WindowS.Width) / 4);
        var free = new DepthScan(problem, new PulseTrain(model.HalfWidthS ?? (longestS / 16), longestS, problem.DtS), model.Trim, work);
        var search = new ShapeSearch(problem, free, longestS, work);
        ShapeFit[] shapes = model.CompareShapes ? search.Compare() : [];
        return model switch
        {
            { Given: { } given } => (Only(given), false, shapes),
            { Shape: { } shape } when search.BestDurationS(shape) is var durationS =>
                (Only(shape(durationS)), durationS > NearLimit * longestS, shapes),
            _ => (free, model.Trim && free.Pulses.Count > 1 && free.Best.Shares.Length > NearLimit * free.Pulses.Count, shapes),
        };
    }

    private static TraceFit[] Synthesize(FitProblem problem, DepthScan scan, SourceModel source)
    {
        (var whole, Trial best, int depth) = (new PulseTrain(source.TimeFunction), scan.Best, scan.BestDepth);
        return
        [
            .. problem.Targets.Select((target, i) =>
            {
                Complex[] displacement = target.Greens[depth].Spectrum(
                    best.Gains[i] * source.Tensor, target.Trace.AzimuthDeg, target.Trace.Component);
                return new TraceFit(
                    target.Trace, target.StartS, problem.DtS, target.Data[best.Lags[i]..][..target.Count],
                    target.Series(displacement, whole.Spectrum(target.Grid), 0, new Complex[target.Grid.Bins]),
                    (best.Lags[i] - target.MaxLag) * problem.DtS, best.Gains[i]);
            }),
        ];
    }

    private static void Validate(
        IReadOnlyList<FitTrace> traces, IReadOnlyList<IReadOnlyList<GreensFunctionSet>> greens, IReadOnlyList<double> depthsKm, FitSettings settings)
    {
        ArgumentOutOfRangeException.ThrowIfZero(traces.Count);
        ArgumentOutOfRangeException.ThrowIfZero(depthsKm.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(greens.Count, traces.Count);
        ArgumentOutOfRangeException.ThrowIfNegative(settings.BootstrapSamples);
        bool Alike(IReadOnlyList<GreensFunctionSet> sets) => sets.Count == depthsKm.Count
            && sets.All(set => set.Grid == sets[0].Grid && set.StartS == sets[0].StartS && set.Grid.DtS == greens[0][0].Grid.DtS);
        string? fault = true switch
        {
            _ when !greens.All(Alike) => "Each trace needs Green's functions at every depth, on one grid and from one start, all at one interval.",
            _ when depthsKm.Zip(depthsKm.Skip(1)).Any(pair => !(pair.First < pair.Second)) => "The depths must ascend.",
            _ when traces.Any(trace => !(trace is { Weight: > 0, MaxShiftS: >= 0, WindowS.Width: > 0 })) =>
                "Each trace needs a weight above 0, a window of some length and a limit on its shift of at least 0.",
            _ when settings.Fixed.HasAngle && settings.Tensor != TensorKind.DoubleCouple => "Only a double couple has angles to fix.",
            _ when settings.Fixed is { DipDeg: < 0 or > 90 } or { MomentNm: <= 0 } => "A fixed dip is 0 to 90°, and a fixed moment above 0.",
            _ when settings.TimeFunction is { HalfWidthS: <= 0 } or { MaxDurationS: <= 0 } =>
                "A time function's half width and longest duration must be above 0.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException(fault);
        }
    }
}
