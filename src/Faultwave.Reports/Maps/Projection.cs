using Faultwave.Earth;
using Faultwave.Numerics;

namespace Faultwave.Reports.Maps;

/// <summary>
/// The azimuthal equidistant projection of a sphere (Snyder 1987, chapter 25), in degrees of arc east and north of its centre.
/// It has no seam but the antipode, so 180° and the poles are places like any other.
/// </summary>
internal sealed class Projection(GeoPoint center)
{
    private readonly (double Sin, double Cos) latitude = Angle.SinCos(center.LatitudeDeg);

    public GeoPoint Center => center;

    /// <summary>A place's unit vector in the centre's frame, with Down standing for the part towards the centre.</summary>
    public Direction Vector(GeoPoint place)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(place.LatitudeDeg));
        (double sinEast, double cosEast) = Math.SinCos(double.DegreesToRadians(place.LongitudeDeg - center.LongitudeDeg));
        return new Direction(
            (latitude.Cos * sin) - (latitude.Sin * cos * cosEast), cos * sinEast, (latitude.Sin * sin) + (latitude.Cos * cos * cosEast));
    }

    public static (double East, double North) Flat(Direction vector)
    {
        double sideways = Math.Sqrt((vector.East * vector.East) + (vector.North * vector.North));
        double arcDeg = double.RadiansToDegrees(Math.Atan2(sideways, vector.Down));
        return sideways > 0 ? (arcDeg * vector.East / sideways, arcDeg * vector.North / sideways) : (0, arcDeg);
    }

    public (double East, double North) Flat(GeoPoint place) => Flat(Vector(place));

    public double ArcDeg(GeoPoint place) => double.RadiansToDegrees(Math.Acos(Math.Clamp(Vector(place).Down, -1, 1)));

    public GeoPoint Place(double eastDeg, double northDeg)
    {
        double arcDeg = Math.Sqrt((eastDeg * eastDeg) + (northDeg * northDeg));
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(arcDeg));
        return arcDeg > 0 ? Place(new Direction(sin * northDeg / arcDeg, sin * eastDeg / arcDeg, cos)) : center;
    }

    public GeoPoint Place(Direction vector)
    {
        double outward = (latitude.Cos * vector.Down) - (latitude.Sin * vector.North);
        double polar = (latitude.Sin * vector.Down) + (latitude.Cos * vector.North);
        return new GeoPoint(
            Math.Clamp(double.RadiansToDegrees(Math.Atan2(polar, Math.Sqrt((outward * outward) + (vector.East * vector.East)))), -90, 90),
            center.LongitudeDeg + double.RadiansToDegrees(Math.Atan2(vector.East, outward)));
    }
}
