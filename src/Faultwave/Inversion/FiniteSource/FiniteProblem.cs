using System.Numerics;
using System.Numerics.Tensors;
using Faultwave.Numerics;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Teleseismic;

namespace Faultwave.Inversion.FiniteSource;

/// <summary>How a synthetic fits with each trace at its best shift.</summary>
/// <param name="Lags">Each trace's shift, as <see cref="FitTarget"/> counts it.</param>
/// <param name="StationMisfits">Each station's part of the misfit, as a share of all the records' power.</param>
internal sealed record Alignment(int[] Lags, double[] StationMisfits)
{
    public double Misfit => StationMisfits.Sum();
}

/// <summary>
/// The windows of a point-source fit, weighted and laid end to end, and the response in them of a source anywhere near the
/// hypocentre. Moving a source sideways only delays its plane wave (Nábělek 1984; Kikuchi and Kanamori 1991).
/// </summary>
internal sealed class FiniteProblem
{
    // A source that starts before the origin time, or lies deeper, needs its response beyond the window's end.
    private const double AdvanceS = 30;

    private readonly TeleseismicPath[] paths;
    private readonly FitTrace[] lengthened;
    private readonly FitTarget[] windows;
    private readonly double[] scales, slownessesSKm;
    private readonly int[] starts;
    private readonly int[][] shiftGroups;
    private readonly Dictionary<double, FitTarget[]> byDepth = [];

    public FiniteProblem(WaveformFit point, IReadOnlyList<TeleseismicPath> paths, TeleseismicSettings earth, double hypocenterDepthKm, Work work)
    {
        (Point, this.paths, Earth, HypocenterDepthKm, Work) = (point, [.. paths], earth, hypocenterDepthKm, work);
        FitTrace[] traces = [.. point.Traces.Select(fit => fit.Trace)];
        lengthened = [.. traces.Select(trace => trace with { WindowS = trace.WindowS with { High = trace.WindowS.High + AdvanceS } })];
        Fit = new FitProblem(traces, TeleseismicGreens.Compute(earth, paths, [point.Source.DepthKm], work), [point.Source.DepthKm], point.Settings);
        (windows, shiftGroups) = (Fit.Targets, Fit.ShiftGroups);
        scales = [.. Fit.Weights.Select(Math.Sqrt)];
        starts = new int[windows.Length + 1];
        for (int i = 0; i < windows.Length; i++)
        {
            starts[i + 1] = starts[i] + windows[i].Count;
        }

        slownessesSKm = [.. paths.Select(path =>
            path.Given?.SlownessSKm ?? earth.Earth.Curve(path.Phase, point.Source.DepthKm).FirstOrDiffracted(path.DistanceDeg)!.SlownessSKm)];
    }

    public WaveformFit Point { get; }

    public FitProblem Fit { get; }

    public TeleseismicSettings Earth { get; }

    public double HypocenterDepthKm { get; }

    public Work Work { get; }

    public int Traces => windows.Length;

    /// <summary>The samples of all windows.</summary>
    public int Length => starts[^1];

    public double DtS => Fit.DtS;

    /// <summary>The end of the median window, after which a source is hardly seen.</summary>
    public double WindowEndS => Statistics.Median(windows.Select(window => window.Trace.WindowS.High));

    /// <summary>The depth of the top of the solid.</summary>
    public double FloorKm => Earth.SourceModel.HasWater ? Earth.SourceModel.TopM(1) / 1e3 : 0;

    public double ShearKmS => Earth.MaterialAt(Point.Source.DepthKm).VsMS / 1e3;

    /// <summary>Under the speed of P, and under the speed at which rupture would outrun any of the rays along the surface.</summary>
    public double FastestRuptureKmS => Math.Min(1.6 * ShearKmS, 0.9 / slownessesSKm.Max());

    public Range Window(int trace) => starts[trace]..starts[trace + 1];

    /// <summary>How much sooner a trace's wave arrives for each km that the source moves towards an azimuth.</summary>
    public double GainSKm(int trace, double azimuthDeg) => slownessesSKm[trace] * Angle.SinCos(windows[trace].Trace.AzimuthDeg - azimuthDeg).Cos;

    /// <summary>Each trace's delay for a source this far north and east of the epicentre and at this depth, against the hypocentre.</summary>
    public double[] DelaysS(double northKm, double eastKm, double depthKm)
    {
        const int Steps = 16;
        double stepKm = (depthKm - HypocenterDepthKm) / Steps;
        Earth.Layer[] materials =
            [.. Enumerable.Range(0, Steps).Select(step => Earth.MaterialAt(Math.Max(FloorKm, HypocenterDepthKm + ((step + 0.5) * stepKm))))];
        double Vertical(int i) => stepKm * materials.Sum(material => Math.Sqrt(Math.Max(
            0, Math.Pow(1e3 / (paths[i].Wave == BodyWave.P ? material.VpMS : material.VsMS), 2) - (slownessesSKm[i] * slownessesSKm[i]))));
        return [.. Enumerable.Range(0, Traces).Select(i => -(northKm * GainSKm(i, 0)) - (eastKm * GainSKm(i, 90)) - Vertical(i))];
    }

    /// <summary>The weighted records at these shifts.</summary>
    public double[] Data(int[] lags)
    {
        var data = new double[Length];
        for (int i = 0; i < Traces; i++)
        {
            TensorPrimitives.Multiply(windows[i].Data.AsSpan(lags[i], windows[i].Count), scales[i], data.AsSpan(Window(i)));
        }

        return data;
    }

    /// <summary>The weighted responses to a tensor at a depth. Not to be called from several threads.</summary>
    public Wavelets Response(double depthKm, MomentTensor tensor, TimeFunction pulse)
    {
        if (!byDepth.TryGetValue(depthKm, out FitTarget[]? targets))
        {
            GreensFunctionSet[][] greens = TeleseismicGreens.Compute(Earth, paths, [depthKm], Work with { Progress = null });
            byDepth[depthKm] = targets = [.. lengthened.Select((trace, i) => new FitTarget(trace, greens[i], 0))];
        }

        Complex[] rate = Earth.Grid.SourceSpectrum(pulse), scratch = new Complex[Earth.Grid.Bins];
        return new Wavelets(this, [.. targets.Select((target, i) =>
        {
            // All that the grid holds before the window comes into it when the source is delayed.
            int lead = (int)Math.Ceiling((target.StartS - Earth.StartS) / DtS);
            Complex[] displacement = target.Greens[0]
                .Spectrum(scales[i] * Point.Traces[i].Gain * tensor, target.Trace.AzimuthDeg, target.Trace.Component);
            return (target.Series(displacement, rate, lead, scratch), lead);
        })]);
    }

    /// <summary>The responses to each element of the tensor.</summary>
    public Wavelets[] ElementResponses(double depthKm, TimeFunction pulse) =>
        [.. Enumerable.Range(0, FitTarget.ElementCount).Select(element => Response(depthKm, FitTarget.Unit(element), pulse))];

    /// <summary>The shifts at which the records fit a synthetic best.</summary>
    public Alignment Align(double[] synthetic)
    {
        var lags = new int[Traces];
        double Residual(int i, int lag) => (scales[i] * scales[i] * windows[i].Power[lag])
            - (2 * scales[i] * Vectors.Dot(windows[i].Data.AsSpan(lag, windows[i].Count), synthetic.AsSpan(Window(i))));
        foreach (int[] group in shiftGroups)
        {
            int best = Enumerable.Range(0, windows[group[0]].Lags).MinBy(lag => group.Sum(i => Residual(i, lag)));
            Array.ForEach(group, i => lags[i] = best);
        }

        double power = Enumerable.Range(0, Traces).Sum(i => scales[i] * scales[i] * windows[i].Power[lags[i]]);
        return new Alignment(lags, [.. Fit.Stations.Select(station =>
            station.Sum(i => Residual(i, lags[i]) + Vectors.SumOfSquares(synthetic.AsSpan(Window(i)))) / power)]);
    }

    /// <summary>The records and a synthetic in their own units.</summary>
    public TraceFit[] TraceFits(double[] synthetic, int[] lags) =>
    [
        .. windows.Select((window, i) => new TraceFit(
            window.Trace, window.StartS, DtS, window.Data[lags[i]..][..window.Count], [.. synthetic[Window(i)].Select(value => value / scales[i])],
            (lags[i] - window.MaxLag) * DtS, Point.Traces[i].Gain)),
    ];

    /// <summary>
    /// Makes moment pay for itself in normal equations, as the point source's triangles must: 5% more has to lower the misfit by 1%.
    /// Otherwise unknowns that the windows hardly feel turn noise into moment.
    /// </summary>
    public void ChargeForMoment(double[] rightSide, Func<int, double> momentNmOf, double misfit)
    {
        const double Cost = 0.2;
        for (int i = 0; i < rightSide.Length; i++)
        {
            rightSide[i] -= Cost / 2 * misfit * momentNmOf(i) / Point.Source.Tensor.MomentNm;
        }
    }

    /// <summary>The sum of columns in these amounts.</summary>
    public double[] Sum(IReadOnlyList<double[]> columns, ReadOnlySpan<double> amounts)
    {
        var sum = new double[Length];
        for (int k = 0; k < amounts.Length; k++)
        {
            Vectors.AddScaled(sum, amounts[k], columns[k]);
        }

        return sum;
    }
}
