using Faultwave.Cli.Studies;
using Faultwave.Inversion;

namespace Faultwave.Cli.Steps.Fitting;

internal enum Amplitudes
{
    Absolute,
    Free,
}

/// <summary>{ velocity_fraction = 0.07, mw = 0.05, angle_deg = 3 }: standard deviations that resampling the stations cannot see.</summary>
internal sealed class ModelErrorTable : StudyTable
{
    private static readonly ModelError Usual = new();

    [Key("Of the crust's wave speeds, as a fraction; it widens the depth.", Min = 0, Max = 0.5)]
    public double VelocityFraction { get; set; } = Usual.VelocityFraction;

    [Key("Of the magnitude, from rigidity and attenuation.", Min = 0, Max = 1)]
    public double Mw { get; set; } = Usual.Mw;

    [Key("Of strike, dip and rake.", Min = 0, Max = 45)]
    public double AngleDeg { get; set; } = Usual.AngleDeg;

    [Key("Of the depth, for each second that the source lasts.", Min = 0, Max = 5)]
    public double ExtentKmPerS { get; set; } = Usual.ExtentKmPerS;
}

/// <summary>The keys of every step that fits waveforms.</summary>
internal abstract class WaveformFitTable : StudyTable
{
    [Key("The tensors to choose from.")]
    public TensorKind Tensor { get; set; }

    [Key("\"free\" gives each trace a positive gain of its own, so that shapes alone are fitted.")]
    public Amplitudes Amplitudes { get; set; }

    [Key("Any of strike_deg, dip_deg, rake_deg, depth_km and moment_Nm to hold instead of fitting.")]
    public FixedTable? Fixed { get; set; }

    [Key("The centroid depths to try. Default: a range about the hypocentre's.", Above = 0, Max = 750, Ascending = true)]
    public double[]? DepthsKm { get; set; }

    [Key("The moment rate. Whatever is not given is fitted; by default, overlapping triangles.")]
    public FittedTimeFunctionTable TimeFunction { get; set; } = new();

    [Key("How often the stations are resampled for the 90% intervals; 0 for none.", Min = 0, Max = 100_000)]
    public int Bootstrap { get; set; } = 200;

    [Key("Standard deviations added to the bootstrap for errors that all stations share.")]
    public ModelErrorTable ModelError { get; set; } = new();

    [Key("Fixes the resampling.")]
    public long Seed { get; set; } = 1;

    /// <summary>The depths that the user gave, either way; null to choose.</summary>
    public double[]? GivenDepthsKm => Fixed?.DepthKm is { } depthKm ? [depthKm] : DepthsKm;

    public FitSettings FitSettings => new()
    {
        Tensor = Tensor,
        FreeAmplitudes = Amplitudes == Amplitudes.Free,
        Fixed = Fixed?.Source ?? new FixedSource(),
        TimeFunction = TimeFunction.Model,
        BootstrapSamples = Bootstrap,
        ModelError = new ModelError(ModelError.VelocityFraction, ModelError.Mw, ModelError.AngleDeg, ModelError.ExtentKmPerS),
        Seed = Seed,
    };

    public override void Validate()
    {
        const int LeastResamplings = 20;
        (string? key, string problem) = this switch
        {
            { Fixed.Source.HasAngle: true, Tensor: not TensorKind.DoubleCouple } =>
                (nameof(Fixed), "only a double couple has angles to fix. Set tensor = \"double-couple\"."),
            { Fixed.DepthKm: not null, DepthsKm: not null } => (nameof(DepthsKm), "fixed.depth_km already gives the depth. Remove one of them."),
            { Bootstrap: > 0 and < LeastResamplings } =>
                (nameof(Bootstrap), Invariant($"a 90% interval needs at least {LeastResamplings} resamplings. Give more, or 0 for no intervals.")),
            _ => ((string?)null, ""),
        };
        if (key is not null)
        {
            throw Error(key, problem);
        }
    }

    /// <summary>Writes back the depths and the time function's limits that a fit used.</summary>
    public void Fill(WaveformFit fit)
    {
        DepthsKm ??= Fixed?.DepthKm is null ? [.. fit.Depths.Select(depth => depth.DepthKm)] : null;
        TimeFunction.Fill(fit.Settings.TimeFunction);
    }
}
