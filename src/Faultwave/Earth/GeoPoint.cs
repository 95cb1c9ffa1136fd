using Faultwave.Numerics;

namespace Faultwave.Earth;

/// <summary>The great circle from one place to another.</summary>
/// <param name="DistanceDeg">The angle at the Earth's centre, between geocentric latitudes.</param>
/// <param name="AzimuthDeg">At the start, clockwise from north.</param>
/// <param name="BackAzimuthDeg">At the end, towards the start.</param>
public readonly record struct GreatCircle(double DistanceDeg, double AzimuthDeg, double BackAzimuthDeg)
{
    /// <summary>Along a sphere of radius 6371 km.</summary>
    public double DistanceKm => DistanceDeg * GeoPoint.KmPerDegree;
}

/// <summary>A place on the Earth, in geographic (WGS84) coordinates.</summary>
public readonly record struct GeoPoint
{
    /// <summary>The mean radius, as in ak135, iasp91 and PREM.</summary>
    public const double EarthRadiusKm = 6371;

    /// <summary>One degree of arc on that sphere.</summary>
    public const double KmPerDegree = EarthRadiusKm * Math.PI / 180;

    private const double EquatorialRadiusKm = 6378.137;
    private const double Flattening = 1 / 298.257223563;
    private const double AxisRatioSquared = (1 - Flattening) * (1 - Flattening);

    /// <summary>A place at a latitude from -90 to 90 and any finite longitude.</summary>
    public GeoPoint(double latitudeDeg, double longitudeDeg)
    {
        if (!(Math.Abs(latitudeDeg) <= 90) || !double.IsFinite(longitudeDeg))
        {
            throw new InputException(Invariant(
                $"latitude {latitudeDeg}, longitude {longitudeDeg} is no place on Earth: latitude runs from -90 to 90. Are the two swapped?"));
        }

        (LatitudeDeg, LongitudeDeg) = (latitudeDeg, Angle.Wrap180(longitudeDeg));
    }

    /// <summary>North positive.</summary>
    public double LatitudeDeg { get; }

    /// <summary>East positive, above -180 and up to 180.</summary>
    public double LongitudeDeg { get; }

    private (double Sin, double Cos) Geocentric => ScaledLatitude(AxisRatioSquared);

    /// <summary>The great circle to another place, as travel-time tables expect it.</summary>
    public GreatCircle PathTo(GeoPoint end) => Arc(Geocentric, end.Geocentric, end.LongitudeDeg - LongitudeDeg);

    /// <summary>The distance on the ellipsoid, to about 10 m at regional distances (Lambert 1942).</summary>
    public double EllipsoidalDistanceKm(GeoPoint end)
    {
        (double Sin, double Cos) from = ScaledLatitude(1 - Flattening), to = end.ScaledLatitude(1 - Flattening);
        double arc = double.DegreesToRadians(Arc(from, to, end.LongitudeDeg - LongitudeDeg).DistanceDeg);
        double first = Math.Atan2(from.Sin, from.Cos), second = Math.Atan2(to.Sin, to.Cos);
        (double sinMean, double cosMean) = Math.SinCos((first + second) / 2);
        (double sinHalf, double cosHalf) = Math.SinCos((second - first) / 2);
        double x = (arc - Math.Sin(arc)) * Math.Pow(sinMean * cosHalf / Math.Cos(arc / 2), 2);
        double y = arc == 0 ? 0 : (arc + Math.Sin(arc)) * Math.Pow(cosMean * sinHalf / Math.Sin(arc / 2), 2);
        return EquatorialRadiusKm * (arc - (Flattening / 2 * (x + y)));
    }

    /// <summary>The place at the end of a great circle: the inverse of <see cref="PathTo"/>.</summary>
    public GeoPoint Moved(double distanceDeg, double azimuthDeg)
    {
        (double sinLatitude, double cosLatitude) = Geocentric;
        (double sinArc, double cosArc) = Angle.SinCos(distanceDeg);
        (double sinAzimuth, double cosAzimuth) = Angle.SinCos(azimuthDeg);
        double polar = (sinLatitude * cosArc) + (cosLatitude * sinArc * cosAzimuth);
        double outward = (cosLatitude * cosArc) - (sinLatitude * sinArc * cosAzimuth), eastward = sinArc * sinAzimuth;
        return new GeoPoint(
            Angle.Atan2Deg(polar, AxisRatioSquared * double.Hypot(outward, eastward)), LongitudeDeg + Angle.Atan2Deg(eastward, outward));
    }

    /// <summary>Another place in the azimuthal equidistant plane about this one.</summary>
    internal (double NorthKm, double EastKm) OffsetTo(GeoPoint end)
    {
        GreatCircle path = PathTo(end);
        (double sin, double cos) = Angle.SinCos(path.AzimuthDeg);
        return (path.DistanceKm * cos, path.DistanceKm * sin);
    }

    /// <summary>The inverse of <see cref="OffsetTo"/>.</summary>
    internal GeoPoint Offset(double northKm, double eastKm) => Moved(double.Hypot(northKm, eastKm) / KmPerDegree, Angle.Atan2Deg(eastKm, northKm));

    private static GreatCircle Arc((double Sin, double Cos) from, (double Sin, double Cos) to, double longitudeDifferenceDeg)
    {
        (double sin, double cos) = Angle.SinCos(longitudeDifferenceDeg);
        double east = to.Cos * sin, north = (from.Cos * to.Sin) - (from.Sin * to.Cos * cos);
        return new GreatCircle(
            Angle.Atan2Deg(double.Hypot(east, north), (from.Sin * to.Sin) + (from.Cos * to.Cos * cos)),
            Angle.Wrap360(Angle.Atan2Deg(east, north)),
            Angle.Wrap360(Angle.Atan2Deg(-from.Cos * sin, (to.Cos * from.Sin) - (to.Sin * from.Cos * cos))));
    }

    /// <summary>The latitude whose tangent is this one's times a factor.</summary>
    private (double Sin, double Cos) ScaledLatitude(double factor)
    {
        (double sin, double cos) = Angle.SinCos(LatitudeDeg);
        double norm = double.Hypot(factor * sin, cos);
        return (factor * sin / norm, cos / norm);
    }
}
