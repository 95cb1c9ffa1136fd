using Faultwave.Earth;
using Faultwave.Reports;
using Faultwave.Reports.Drawing;
using Faultwave.Reports.Maps;

namespace Faultwave.Tests.Reports;

public class MapTests
{
    private static readonly Box Square = new(0, 0, 600, 600);

    // Lhasa, Brasília, Alice Springs, Vostok, Chukotka east of 180°, Kansas, Chad; then the Caspian and five oceans.
    private static readonly GeoPoint[] Land =
        [new(29.7, 91.1), new(-15.8, -47.9), new(-23.7, 133.9), new(-78.5, 106.8), new(67, -178), new(38, -98), new(15, 19)];
    private static readonly GeoPoint[] Sea = [new(38.5, 51.5), new(0, -140), new(-30, -20), new(-20, 80), new(88, 0), new(-60, 180)];

    [Theory]
    [InlineData(30, 90)]
    [InlineData(-33, -72)] // The antipode is in Asia.
    [InlineData(90, 0)] // The antipode is in Antarctica.
    [InlineData(-90, 0)]
    [InlineData(-17, 180)]
    public void Land_and_sea_are_right_in_round_and_world_views(double latitude, double longitude)
    {
        var center = new GeoPoint(latitude, longitude);
        MapFrame[] frames =
        [
            new AzimuthalFrame(new Projection(center), Square, 300 / 180.0, IsRound: true),
            new AzimuthalFrame(new Projection(center), Square, 300 / 95.0, IsRound: true),
            new WorldFrame(new Box(0, 0, 800, 400), longitude + 10),
        ];
        foreach (MapFrame frame in frames)
        {
            List<Pixel>[] rings = [.. frame.Land()];
            Assert.All(Land.Concat(Sea).Where(place => frame.Contains(frame.At(place))), place =>
            {
                Assert.Equal(Land.Contains(place), rings.Fill(frame.At(place)));
                Assert.Equal(0, place.PathTo(frame.PlaceAt(frame.At(place))).DistanceDeg, 1e-3);
            });
        }
    }

    [Fact]
    public void A_small_view_is_all_land_inland_and_all_sea_offshore() => Assert.All(Land.Concat(Sea), place =>
        Assert.Equal(Land.Contains(place), new Map().Points([place]).FrameIn(Square).Land().Fill(Square.Center)));

    [Fact]
    public void Pitfall_17_a_map_across_180_degrees_stays_regional_with_west_on_the_left()
    {
        GeoPoint west = new(-17, 179), east = new(-17, -179);
        Map map = new Map().Points([west, east]);
        var frame = (AzimuthalFrame)map.FrameIn(Square);
        Assert.Equal(west.EllipsoidalDistanceKm(east), (frame.At(east).X - frame.At(west).X) * frame.KmPerPixel, 1.0);
        Assert.InRange(frame.At(east).X - frame.At(west).X, 500, 600);
        Assert.Superset(new HashSet<string> { "179°E", "180°", "179°W", "17°S" }, map.ToFigure("f", "").Texts().ToHashSet());
    }

    [Fact]
    public void The_azimuthal_view_keeps_azimuth_and_distance()
    {
        GeoPoint source = new(22.8, 99.6), station = source.Moved(60, 315);
        var frame = (AzimuthalFrame)Map.Azimuthal(source).Points([station]).FrameIn(Square);
        double reach = 60 * frame.PixelsPerDegree / Math.Sqrt(2);
        Assert.Equal(0, frame.At(station).DistanceTo(Square.Center.Moved(-reach, -reach)), 1.5);
    }

    [Fact]
    public void Labels_of_200_crowded_stations_never_overlap()
    {
        var center = new GeoPoint(25, 100);
        GeoPoint[] stations = [.. Enumerable.Range(0, 200).Select(i => center.Moved(Math.Sqrt(i) / 10, 137.5 * i))];
        Figure figure = new Map().Points(stations, labels: stations.Select((_, i) => Invariant($"YN.S{i}"))).ToFigure("f", "");
        Box[] boxes = [.. figure.Elements("text").Where(text => text.Value.StartsWith("YN", StringComparison.Ordinal)).Select(text =>
            new Box(text.Number("x") - (3 * text.Value.Length), text.Number("y") - 8, 6 * text.Value.Length, 10))];
        Assert.InRange(boxes.Length, 30, 200);
        Assert.All(boxes, box => Assert.Single(boxes, box.Overlaps));
    }
}
