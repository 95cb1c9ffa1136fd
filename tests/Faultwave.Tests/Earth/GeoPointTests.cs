using Faultwave.Earth;
using Faultwave.Numerics;

namespace Faultwave.Tests.Earth;

public class GeoPointTests
{
    // The stations of the Chile earthquake, as listed with its records.
    [Theory]
    [InlineData(54.8319, -66.8336, 76.76, 0.9)]
    [InlineData(49.256, -57.5042, 71.81, 7.4)]
    public void Paths_run_between_geocentric_latitudes(double latitude, double longitude, double distanceDeg, double azimuthDeg)
    {
        GeoPoint source = new(-22.23, -68.33), station = new(latitude, longitude);
        Assert.Equal(distanceDeg, source.PathTo(station).DistanceDeg, 0.01);
        Assert.Equal(azimuthDeg, source.PathTo(station).AzimuthDeg, 0.06);
        Assert.Equal(station.PathTo(source).AzimuthDeg, source.PathTo(station).BackAzimuthDeg, 1e-9);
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
