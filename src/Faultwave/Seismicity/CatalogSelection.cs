using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Seismicity;

/// <summary>Which events to keep. Every limit is inclusive, and null is no limit. An event that lacks a limited quantity is not kept.</summary>
public sealed record CatalogSelection
{
    /// <summary>Magnitudes that differ by less are one, however they were rounded.</summary>
    internal const double MagnitudeSlack = 1e-6;

    /// <summary>UTC.</summary>
    public DateTime? Start { get; init; }

    /// <summary>UTC.</summary>
    public DateTime? End { get; init; }

    /// <summary>From south to north.</summary>
    public Interval? LatitudesDeg { get; init; }

    /// <summary>From the first eastward to the second: 170 to -170, or 170 to 190, crosses 180°.</summary>
    public (double West, double East)? LongitudesDeg { get; init; }

    /// <summary>A circle on the globe.</summary>
    public (GeoPoint Center, double RadiusKm)? Circle { get; init; }

    /// <summary>Positive downward.</summary>
    public double? MinDepthKm { get; init; }

    /// <summary>Positive downward.</summary>
    public double? MaxDepthKm { get; init; }

    /// <summary>On whatever scale each event has.</summary>
    public double? MinMagnitude { get; init; }

    /// <summary>On whatever scale each event has.</summary>
    public double? MaxMagnitude { get; init; }

    internal bool Keeps(Earthquake quake) => InRegion(quake) && InTime(quake) && InDepth(quake) && InMagnitude(quake);

    internal bool InTime(Earthquake quake) => !(quake.Origin.Time < Start) && !(quake.Origin.Time > End);

    internal bool InDepth(Earthquake quake) => Within(quake.Origin.DepthKm, MinDepthKm, MaxDepthKm);

    internal bool InMagnitude(Earthquake quake) => Within(quake.Magnitude, MinMagnitude - MagnitudeSlack, MaxMagnitude + MagnitudeSlack);

    internal bool InRegion(Earthquake quake) => quake.Origin.Epicenter is { } place
        && LatitudesDeg?.Contains(place.LatitudeDeg) != false
        && (LongitudesDeg is not var (west, east) || east - west >= 360
            || Angle.Wrap360(place.LongitudeDeg - west + 1e-9) <= Angle.Wrap360(east - west) + 2e-9)
        && (Circle is not var (center, radiusKm) || center.PathTo(place).DistanceKm <= radiusKm);

    private static bool Within(double? value, double? least, double? most) => (least is null || value >= least) && (most is null || value <= most);
}

/// <summary>What the analysis asks of an event, once those without an epicentre are gone.</summary>
internal static class LocatedEvents
{
    public static GeoPoint Place(this Earthquake quake) => quake.Origin.Epicenter!.Value;

    public static double DaysAfter(this Earthquake quake, Earthquake earlier) => (quake.Hypocenter.Time - earlier.Hypocenter.Time).TotalDays;

    /// <summary>The catalogue's tensor, or else a unit double couple on its plane.</summary>
    public static MomentTensor? Radiation(this Earthquake quake) =>
        quake.Tensor is { MomentNm: > 0 } ? quake.Tensor : quake.Plane is { } plane ? MomentTensor.DoubleCouple(plane, 1) : null;
}
