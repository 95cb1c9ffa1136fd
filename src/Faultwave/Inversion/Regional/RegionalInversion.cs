using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Wavenumber;

namespace Faultwave.Inversion.Regional;

/// <summary>The best fit in one crustal model.</summary>
/// <param name="Model">The layers.</param>
/// <param name="Fit">Without intervals, unless it is the best.</param>
/// <param name="Sampling">The wavenumbers of its Green's functions.</param>
public sealed record ModelFit(LayeredModel Model, WaveformFit Fit, WavenumberSampling Sampling);

/// <summary>A source found from whole regional records.</summary>
/// <param name="Records">What was offered to the fit.</param>
/// <param name="Models">The best first; all fit the same traces.</param>
/// <param name="Rejected">Everything left out, before the fit or by it.</param>
public sealed record RegionalResult(RegionalRecords Records, IReadOnlyList<ModelFit> Models, IReadOnlyList<Rejection> Rejected)
{
    /// <summary>In the best model.</summary>
    public WaveformFit Fit => Models[0].Fit;

    /// <summary>The source and its alternatives, with the event's epicentre and origin time.</summary>
    public SourceModel Source => Placed(Fit.Source) with { Alternatives = [.. Fit.Source.Alternatives.Select(Placed)] };

    /// <summary>What a reader must know before trusting the source, in sentences.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. Records.Warnings, .. Fit.Warnings, .. Models.Select(model => model.Sampling.Warning).OfType<string>(),
        .. IsFarFromPlan
            ? [Invariant($"Mw {Fit.Source.Tensor.Mw:F1} is far from the magnitude {Records.Plan.Magnitude:F1} that the choices rest on. ")
                + "Check the records' unit; if it is right, run again with this magnitude (event.magnitude)."]
            : Array.Empty<string>(),
    ];

    internal bool IsFarFromPlan => Math.Abs(Fit.Source.Tensor.Mw - Records.Plan.Magnitude) > 0.7;

    private SourceModel Placed(SourceModel source) => source with { Epicenter = Records.Hypocenter.Epicenter, OriginTime = Records.Hypocenter.Time };
}

/// <summary>Fits a point source to whole three-component records, with complete Green's functions in flat layers.</summary>
public static class RegionalInversion
{
    /// <summary>Ranks the models on the records that agree with one another, and resamples the stations in the best.</summary>
    public static RegionalResult Run(RegionalRecords records, Work work)
    {
        RegionalPlan plan = records.Plan;
        Medium[] media = [.. plan.Settings.Models.Select(model => new Medium(model, records, work))];
        FitSettings settings = plan.Settings.Fit with { TimeFunction = plan.TimeFunction }, quick = settings with { BootstrapSamples = 0 };
        List<Rejection> rejected = [.. records.Rejected];
        IReadOnlyList<FitTrace> traces = records.Traces;
        while (true)
        {
            (Medium Medium, ModelFit Result)[] ranked =
                [.. media.Select(medium => (medium, medium.Fit(traces, quick))).OrderByDescending(pair => pair.Item2.Fit.VarianceReduction)];
            Rejection[] outliers = plan.Settings.Screen ? RegionalScreening.Contradicting(ranked[0].Result.Fit, records.Traces.Count) : [];
            if (outliers.Length == 0)
            {
                return new RegionalResult(
                    records, [WithCrustError(ranked[0].Medium.Fit(traces, settings), plan), .. ranked.Skip(1).Select(pair => pair.Result)], rejected);
            }

            rejected.AddRange(outliers);
            traces = [.. traces.Where(trace => outliers.All(outlier => outlier.Id != trace.Id))];
        }
    }

    /// <summary>The engine's settings for these records: the filter leaves nothing that matters above four times its upper corner.</summary>
    internal static WavenumberSettings EngineSettings(LayeredModel model, RegionalRecords records) =>
        new(model, records.Plan.DtS, (int)Math.Min(int.MaxValue, (records.Traces.Max(trace => trace.WindowS.High) / records.Plan.DtS) + 2))
        {
            MaxFrequencyHz = 4 * records.Plan.BandHz.High,
            TaperFraction = 0.3,
        };

    /// <summary>
    /// Surface waves sense depth through the shape of their modes, on the scale of a wavelength. A wrong crust therefore misplaces the
    /// source by a share of the shortest S wavelength, and scales amplitudes by the cube of the wave speed. Both are alike at every
    /// station, so the bootstrap cannot see them.
    /// </summary>
    private static ModelFit WithCrustError(ModelFit best, RegionalPlan plan)
    {
        const int Stream = -1;
        WaveformFit fit = best.Fit;
        var random = new RandomStream(fit.Settings.Seed, Stream);
        double fraction = fit.Settings.ModelError.VelocityFraction, logMoment = fit.Settings.Fixed.MomentNm is null ? 3 * fraction : 0;
        double deviationKm = fit.Depths.Count == 1 ? 0 : fraction * best.Model.At(1e3 * fit.Source.DepthKm).VsMS / 1e3 / plan.BandHz.High;
        SourceModel[] moved = [.. fit.Source.Alternatives.Select(source => source with
        {
            DepthKm = Math.Abs(source.DepthKm + (deviationKm * random.Gaussian())),
            Tensor = Math.Exp(logMoment * random.Gaussian()) * source.Tensor,
        })];
        return best with { Fit = fit with { Source = fit.Source with { Alternatives = moved } } };
    }

    private sealed class Medium(LayeredModel model, RegionalRecords records, Work work)
    {
        private readonly WavenumberGreens greens = WavenumberEngine.Compute(
            EngineSettings(model, records), records.Plan.DepthsKm, [.. records.Stations.Select(station => station.DistanceKm)], work);

        public ModelFit Fit(IReadOnlyList<FitTrace> traces, FitSettings settings)
        {
            IReadOnlyList<double> depthsKm = records.Plan.DepthsKm;
            Dictionary<string, GreensFunctionSet[]> byStation = records.Stations.Index().ToDictionary(
                station => station.Item.Name, station =>
                    depthsKm.Select((_, depth) => greens.Sets[(depth * records.Stations.Count) + station.Index]).ToArray());
            WaveformFit fit = WaveformInversion.Fit(traces, [.. traces.Select(trace => byStation[trace.Station])], depthsKm, settings, work);
            return new ModelFit(model, fit, greens.Sampling);
        }
    }
}
