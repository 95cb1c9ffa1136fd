using Faultwave.Earth;
using Faultwave.Records;
using Faultwave.Signal;
using Faultwave.Sources;

namespace Faultwave.Synthetics;

/// <summary>A place at which seismograms are computed, seen from the epicentre.</summary>
/// <param name="Name">What files and figures call it.</param>
/// <param name="DistanceKm">Along the surface; 0 or more.</param>
/// <param name="AzimuthDeg">At the epicentre, clockwise from north.</param>
public sealed record Receiver(string Name, double DistanceKm, double AzimuthDeg)
{
    private readonly double? distanceDeg, backAzimuthDeg;

    /// <summary>The arc; by default that of <see cref="DistanceKm"/> on a sphere.</summary>
    public double DistanceDeg { get => distanceDeg ?? (DistanceKm / GeoPoint.KmPerDegree); init => distanceDeg = value; }

    /// <summary>At the receiver, towards the epicentre; by default as on a plane.</summary>
    public double BackAzimuthDeg { get => backAzimuthDeg ?? Numerics.Angle.Wrap360(AzimuthDeg + 180); init => backAzimuthDeg = value; }

    /// <summary>Null where only the distance and azimuth are known.</summary>
    public GeoPoint? Place { get; init; }

    /// <summary>The receiver at a place: kilometres on the ellipsoid, and degrees between geocentric latitudes.</summary>
    public static Receiver At(string name, GeoPoint epicenter, GeoPoint place)
    {
        GreatCircle path = epicenter.PathTo(place);
        return new Receiver(name, epicenter.EllipsoidalDistanceKm(place), path.AzimuthDeg)
        {
            DistanceDeg = path.DistanceDeg,
            BackAzimuthDeg = path.BackAzimuthDeg,
            Place = place,
        };
    }
}

/// <summary>Three components of synthetic ground motion at a receiver, in SI.</summary>
/// <param name="Receiver">Where.</param>
/// <param name="Motion">What the samples measure.</param>
/// <param name="StartS">The time of the first sample, after <see cref="ZeroS"/>.</param>
/// <param name="DtS">The sampling interval.</param>
/// <param name="Components">Up, radial and transverse, in the order of <see cref="Component"/>.</param>
public sealed record Seismogram(Receiver Receiver, Motion Motion, double StartS, double DtS, IReadOnlyList<double[]> Components)
{
    /// <summary>The code that the FDSN keeps for synthetic seismograms.</summary>
    internal const string Network = "SY";

    /// <summary>The ray whose arrival is time 0; null when time counts from the origin.</summary>
    public string? Phase { get; init; }

    /// <summary>Time 0, after the origin.</summary>
    public double ZeroS { get; init; }

    /// <summary>The angle from straight down at which that ray leaves the source; null without a ray.</summary>
    public double? TakeoffDeg { get; init; }

    /// <summary>Named arrivals, after time 0.</summary>
    public IReadOnlyList<(double TimeS, string Name)> Marks { get; init; } = [];

    /// <summary>The number of samples of each component.</summary>
    public int Samples => Components[0].Length;

    /// <summary>The samples of one component.</summary>
    public double[] this[Component component] => Components[(int)component];

    /// <summary>A trace whose header holds the source, the path and the ray's arrival. An unknown origin time is 1970-01-01.</summary>
    internal Trace ToTrace(Component component, SourceModel source)
    {
        DateTime origin = source.OriginTime ?? DateTime.UnixEpoch;
        GroundAxis axis = component switch { Component.Up => GroundAxis.Up, Component.Radial => GroundAxis.Radial, _ => GroundAxis.Transverse };
        var id = new ChannelId(Network, Receiver.Name, Phase ?? "", $"BX{Orientation.Letter(axis)}");
        return new Trace(id, origin.Plus(ZeroS + StartS), 1 / DtS, this[component])
        {
            Unit = new GroundUnit(Motion),
            Place = Receiver.Place,
            Orientation = Orientation.Of(axis, Receiver.BackAzimuthDeg),
            Event = new Earthquake("synthetic", new Origin(origin, source.Epicenter, source.DepthKm)) { Magnitude = source.Tensor.Mw },
            OriginTime = origin,
            ReferenceTime = origin,
            DistanceKm = Receiver.DistanceKm,
            AzimuthDeg = Receiver.AzimuthDeg,
            BackAzimuthDeg = Receiver.BackAzimuthDeg,
            Picks = Phase is { } phase ? [new Pick(id.Network, id.Station, phase, origin.Plus(ZeroS))] : [],
        };
    }

    /// <summary>The same through a causal filter.</summary>
    internal Seismogram Filtered(Butterworth filter)
    {
        double[][] copies = [.. Components.Select(samples => samples.ToArray())];
        Array.ForEach(copies, samples => filter.Sampled(DtS).Apply(samples));
        return this with { Components = copies };
    }
}
