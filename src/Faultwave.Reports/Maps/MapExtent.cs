using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Reports.Drawing;

namespace Faultwave.Reports.Maps;

internal enum MapKind
{
    Regional,
    Round,
    World,
}

/// <summary>The part of the Earth that a map shows, in degrees of arc about its centre.</summary>
internal sealed record MapExtent(MapKind Kind, Projection Projection, double HalfWidthDeg, double HalfHeightDeg)
{
    private const double WidestRegionDeg = 60;
    private const double LeastHalfWidthDeg = 0.03;

    /// <summary>Width over height, where the frame's shape is fixed.</summary>
    public double? Aspect => Kind switch { MapKind.Round => 1, MapKind.World => 2, _ => null };

    public static MapExtent Round(GeoPoint center, IEnumerable<GeoPoint> places)
    {
        var projection = new Projection(center);
        double reach = Math.Clamp(1.1 * places.Select(projection.ArcDeg).DefaultIfEmpty(90).Max(), LeastHalfWidthDeg, 180);
        return new MapExtent(MapKind.Round, projection, reach, reach);
    }

    public static MapExtent Fitted(IReadOnlyList<GeoPoint> places)
    {
        var projection = new Projection(default);
        projection = new Projection(
            projection.Place(places.Select(projection.Vector).Aggregate(new Direction(0, 0, 1e-9), (sum, next) => sum + next)));
        var world = new MapExtent(MapKind.World, projection, 180, 90);
        if (places.Count == 0 || places.Max(projection.ArcDeg) > 1.5 * WidestRegionDeg)
        {
            return world;
        }

        // The centre moves from the places' mean to the middle of their bounds, which shift a little as it does.
        (double East, double North)[] flat = [.. places.Select(projection.Flat)];
        for (int pass = 0; pass < 2; pass++)
        {
            projection = new Projection(projection.Place(
                (flat.Min(at => at.East) + flat.Max(at => at.East)) / 2, (flat.Min(at => at.North) + flat.Max(at => at.North)) / 2));
            flat = [.. places.Select(projection.Flat)];
        }

        double width = Math.Max(LeastHalfWidthDeg, flat.Max(at => Math.Abs(at.East)));
        double height = Math.Max(LeastHalfWidthDeg, flat.Max(at => Math.Abs(at.North)));
        return Math.Max(width, 1.3 * height) > WidestRegionDeg ? world : new MapExtent(MapKind.Regional, projection, width, height);
    }

    public Margins MarginsFor(double colorBarWidth) => Kind switch
    {
        MapKind.Round => new Margins(22, 22, Math.Max(22, colorBarWidth + 8), 22),
        MapKind.World => new Margins(24, 6, Math.Max(6, colorBarWidth), 8),
        _ => new Margins(HalfHeightDeg < 1 ? 56 : 42, 4, Math.Max(22, colorBarWidth), 42),
    };

    public double HeightFor(double width) => Aspect is { } aspect
        ? Math.Min(width / aspect, 560)
        : Math.Max(0.6 * width, Math.Min(width * HalfHeightDeg / HalfWidthDeg, Math.Min(width, 560)));

    /// <summary>The view in a box; a regional one leaves room for markers and labels at its edge.</summary>
    public MapFrame In(Box plot)
    {
        Box inner = plot.Grown(Kind == MapKind.Regional ? -Math.Min(24, plot.Height / 8) : 0);
        return Kind == MapKind.World
            ? new WorldFrame(plot, 30 * Math.Round(Projection.Center.LongitudeDeg / 30))
            : new AzimuthalFrame(Projection, plot, Math.Min(inner.Width / HalfWidthDeg, inner.Height / HalfHeightDeg) / 2, Kind == MapKind.Round);
    }
}
