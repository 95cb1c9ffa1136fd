using Faultwave.Earth;
using Faultwave.Numerics;

namespace Faultwave.Tests.Earth;

public class GeoPointTests
{
    [Theory]
    [InlineData(-19.02, 47.23, 63.9, -134.1, 41.2)]
    [InlineData(64.87, -147.86, 75.4, 21.9, -49.7)]
    public void Paths_match_table_4_2_of_Ciren(double latitude, double longitude, double distance, double azimuth, double backAzimuth)
    {
        GreatCircle path = new GeoPoint(29.81, 90.35).PathTo(new GeoPoint(latitude, longitude));
        Assert.Equal(distance, path.DistanceDeg, 0.1);

        // The table's azimuths are as much as 0.2° from those of geocentric latitudes.
        Assert.Equal(azimuth, Angle.Wrap180(path.AzimuthDeg), 0.2);
        Assert.Equal(backAzimuth, Angle.Wrap180(path.BackAzimuthDeg), 0.2);
    }

    [Fact]
    public void Ellipsoidal_distances_match_the_WGS84_quadrant_and_equator()
    {
        Assert.Equal(10001.966, new GeoPoint(0, 0).EllipsoidalDistanceKm(new GeoPoint(90, 0)), 0.02);
        Assert.Equal(111.3195, new GeoPoint(0, 179.5).EllipsoidalDistanceKm(new GeoPoint(0, -179.5)), 1e-3);
        Assert.Equal(0, new GeoPoint(40, 10).EllipsoidalDistanceKm(new GeoPoint(40, 370)));
    }

    [Fact]
    public void Moving_along_a_path_arrives_at_its_end()
    {
        var random = new RandomStream(2);
        for (int i = 0; i < 200; i++)
        {
            GeoPoint start = new(random.Uniform(-90, 90), random.Uniform(0, 360)), end = new(random.Uniform(-90, 90), random.Uniform(0, 360));
            (double northKm, double eastKm) = start.OffsetTo(end);
            Assert.InRange(start.Offset(northKm, eastKm).PathTo(end).DistanceKm, 0, 1e-6);
        }
    }
}
