using Faultwave.Earth;

namespace Faultwave.Sources;

/// <summary>A source as a user gives it or an inversion finds it, and as synthetics and simulations take it.</summary>
/// <param name="Tensor">The whole moment tensor.</param>
/// <param name="DepthKm">The centroid depth.</param>
public sealed record SourceModel(MomentTensor Tensor, double DepthKm)
{
    /// <summary>The moment rate, from the origin time.</summary>
    public TimeFunction TimeFunction { get; init; } = TimeFunction.Impulse;

    /// <summary>Null where only distances and azimuths are known.</summary>
    public GeoPoint? Epicenter { get; init; }

    /// <summary>UTC.</summary>
    public DateTime? OriginTime { get; init; }

    /// <summary>The nodal plane known or found to be the fault; null where either may be.</summary>
    public NodalPlane? FaultPlane { get; init; }

    /// <summary>The slip on that plane, where it is known.</summary>
    public SlipModel? Slip { get; init; }

    /// <summary>Equally likely sources, from resampling the data; empty where there are none.</summary>
    public IReadOnlyList<SourceModel> Alternatives { get; init; } = [];
}
