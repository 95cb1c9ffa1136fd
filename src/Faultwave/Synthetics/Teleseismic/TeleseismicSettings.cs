using Faultwave.Earth;

namespace Faultwave.Synthetics.Teleseismic;

/// <summary>The wave that crosses the mantle.</summary>
public enum BodyWave
{
    /// <summary>P, with pP and sP.</summary>
    P,

    /// <summary>S polarised in the plane of the ray, with sS and pS.</summary>
    SV,

    /// <summary>S polarised across the ray, with sS.</summary>
    SH,
}

/// <summary>
/// A ray parameter and a spreading from elsewhere, in place of the spherical model's. The source model is then taken as flat
/// layers at every depth, and there is no PP or ScS.
/// </summary>
/// <param name="SlownessSKm">The horizontal slowness; above 0.</param>
/// <param name="SpreadingPerM">What replaces 1/r between the two half spaces, with their ratio of impedances; above 0.</param>
public sealed record GivenRay(double SlownessSKm, double SpreadingPerM);

/// <summary>One wave's way to one station.</summary>
/// <param name="Wave">The wave.</param>
/// <param name="DistanceDeg">The method holds from about 30 to 90°.</param>
public sealed record TeleseismicPath(BodyWave Wave, double DistanceDeg)
{
    /// <summary>The components to compute. By default up for P, radial for SV and transverse for SH.</summary>
    public IReadOnlyList<Component> Components
    {
        get => field ?? [Wave switch { BodyWave.P => Component.Up, BodyWave.SV => Component.Radial, _ => Component.Transverse }];
        init;
    }

    /// <summary>This station's own crust. Under water, the station is on the sea floor.</summary>
    public LayeredModel? ReceiverModel { get; init; }

    /// <summary>This path's own crust where PP is reflected.</summary>
    public LayeredModel? BounceModel { get; init; }

    /// <summary>This path's own t* for the direct wave; at least 0.</summary>
    public double? TStarS { get; init; }

    /// <summary>This path's own ray.</summary>
    public GivenRay? Given { get; init; }

    /// <summary>The name of the direct ray: P or S.</summary>
    public string Phase => Wave == BodyWave.P ? "P" : "S";
}

/// <summary>What every path of a teleseismic computation shares.</summary>
/// <param name="Grid">The frequencies. Leave it undamped for SV and PP, whose shifted phase is not causal.</param>
/// <param name="StartS">The time of the first sample after the direct ray's arrival; usually negative.</param>
public sealed record TeleseismicSettings(FrequencyGrid Grid, double StartS)
{
    /// <summary>Flat layers are no model of a ray's way below this depth, so one that reaches it becomes the half space.</summary>
    internal const double DeepestLayerKm = 120;

    /// <summary>The Earth between the crusts; ak135 by default.</summary>
    public SphericalModel Earth { get => field ?? SphericalModel.Ak135; init; }

    /// <summary>The layers at the source, from whose top depths count; by default the crust of <see cref="Earth"/>.</summary>
    public LayeredModel SourceModel { get => field ?? Earth.Crust; init; }

    /// <summary>The layers under a station that has none of its own; by default the crust of <see cref="Earth"/>.</summary>
    public LayeredModel ReceiverModel { get => field ?? Earth.Crust; init; }

    /// <summary>The layers where PP is reflected; by default the crust of <see cref="Earth"/>.</summary>
    public LayeredModel BounceModel { get => field ?? Earth.Crust; init; }

    /// <summary>t* of direct P. By default 1 s, less what PREM absorbs above a source in the mantle.</summary>
    public double? TStarPS { get; init; }

    /// <summary>t* of direct S. By default 4 s, less what PREM absorbs above a source in the mantle.</summary>
    public double? TStarSS { get; init; }

    /// <summary>The spectra stop at this frequency; by default at Nyquist.</summary>
    public double MaxFrequencyHz { get; init; } = double.PositiveInfinity;

    /// <summary>Whether P paths also carry PP and its depth phases; false by default.</summary>
    public bool IncludePP { get; init; }

    /// <summary>Whether SH paths also carry ScS, which the core reflects whole, and sScS; false by default.</summary>
    public bool IncludeScS { get; init; }

    /// <summary>
    /// Down to this depth the source lies in <see cref="SourceModel"/>, and below it in <see cref="Earth"/>: 70 km, or 30 km into the
    /// model's half space where that is deeper, but no more than 150 km.
    /// </summary>
    public double MantleDepthKm => Math.Clamp((SourceModel.TopM(SourceModel.Layers.Count - 1) / 1e3) + 30, 70, DeepestLayerKm + 30);

    /// <summary>The material around a source at this depth, whose rigidity turns moment into slip.</summary>
    internal Layer MaterialAt(double depthKm) => depthKm <= MantleDepthKm ? SourceModel.At(1e3 * depthKm) : Earth.At(depthKm).ToLayer();
}
