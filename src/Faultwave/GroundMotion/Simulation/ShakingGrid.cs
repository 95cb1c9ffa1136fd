using Faultwave.Earth;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>The nodes of a map, even in latitude and longitude. They are numbered west to east, from the southern row up.</summary>
internal sealed record ShakingGrid(double SouthDeg, double WestDeg, double SpacingDeg, int Rows, int Columns)
{
    public int Count => Rows * Columns;

    public IEnumerable<double> LatitudesDeg => Enumerable.Range(0, Rows).Select(row => Math.Min(90, SouthDeg + (row * SpacingDeg)));

    /// <summary>They run on past 180 without a jump.</summary>
    public IEnumerable<double> LongitudesDeg => Enumerable.Range(0, Columns).Select(column => WestDeg + (column * SpacingDeg));

    public IEnumerable<GeoPoint> Places => LatitudesDeg.SelectMany(latitude => LongitudesDeg.Select(longitude => new GeoPoint(latitude, longitude)));
}
