using System.IO.Compression;
using Faultwave.Earth;
using Faultwave.Numerics;

namespace Faultwave.Reports.Maps;

/// <summary>One closed shore. Land lies inside an odd number of them.</summary>
internal sealed class Shore(GeoPoint[] points)
{
    public IReadOnlyList<GeoPoint> Points => points;

    /// <summary>No point is farther than this from the first.</summary>
    public double ReachDeg { get; } = points.Max(point =>
        Math.Abs(point.LatitudeDeg - points[0].LatitudeDeg) + Math.Abs(Angle.Wrap180(point.LongitudeDeg - points[0].LongitudeDeg)));

    /// <summary>Whether the way from a place to the North Pole, which is at sea, crosses this shore an odd number of times.</summary>
    public bool Encloses(GeoPoint place)
    {
        bool inside = false;
        for (int i = 0; i < points.Length; i++)
        {
            (GeoPoint from, GeoPoint to) = (points[i], points[(i + 1) % points.Length]);
            double start = Angle.Wrap180(from.LongitudeDeg - place.LongitudeDeg), end = Angle.Wrap180(to.LongitudeDeg - place.LongitudeDeg);
            inside ^= start < 0 != end < 0 && Math.Abs(end - start) < 180
                && double.Lerp(from.LatitudeDeg, to.LatitudeDeg, start / (start - end)) > place.LatitudeDeg;
        }

        return inside;
    }
}

/// <summary>The land of Natural Earth (public domain), with no borders. tools/pack-coastlines.py describes the files.</summary>
internal static class Coastlines
{
    private static readonly Lazy<Shore[]> Fine = new(() => Load("land-10m.gz", 0.001));
    private static readonly Lazy<Shore[]> Coarse = new(() => Load("land-50m.gz", 0.01));

    /// <summary>The shores at the detail that a map of this scale can show.</summary>
    public static IReadOnlyList<Shore> For(double kmPerPixel) => kmPerPixel < 2.5 ? Fine.Value : Coarse.Value;

    private static Shore[] Load(string name, double unitDeg)
    {
        using var packed = new GZipStream(typeof(Coastlines).Assembly.GetManifestResourceStream(name)!, CompressionMode.Decompress);
        using var reader = new BinaryReader(new BufferedStream(packed));
        int Next()
        {
            int zigzag = reader.Read7BitEncodedInt();
            return (zigzag >> 1) ^ -(zigzag & 1);
        }

        var shores = new Shore[Next()];
        for (int shore = 0; shore < shores.Length; shore++)
        {
            var points = new GeoPoint[Next()];
            for (int i = 0, longitude = 0, latitude = 0; i < points.Length; i++)
            {
                longitude += Next();
                latitude += Next();
                points[i] = new GeoPoint(latitude * unitDeg, longitude * unitDeg);
            }

            shores[shore] = new Shore(points);
        }

        return shores;
    }
}
