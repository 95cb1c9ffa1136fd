using Faultwave.Earth;
using Faultwave.Signal;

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
    /// <summary>The ray whose arrival is time 0; null when time counts from the origin.</summary>
    public string? Phase { get; init; }

    /// <summary>Time 0, after the origin.</summary>
    public double ZeroS { get; init; }

    /// <summary>Named arrivals, after time 0.</summary>
    public IReadOnlyList<(double TimeS, string Name)> Marks { get; init; } = [];

    /// <summary>The number of samples of each component.</summary>
    public int Samples => Components[0].Length;

    /// <summary>The samples of one component.</summary>
    public double[] this[Component component] => Components[(int)component];

    /// <summary>The same through a causal filter.</summary>
    internal Seismogram Filtered(Butterworth filter)
    {
        double[][] copies = [.. Components.Select(samples => samples.ToArray())];
        Array.ForEach(copies, samples => filter.Sampled(DtS).Apply(samples));
        return this with { Components = copies };
    }
}
