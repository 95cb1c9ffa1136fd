using Faultwave.Earth;
using Faultwave.GroundMotion.Simulation;
using Faultwave.Numerics;

namespace Faultwave.Cli.Steps.Simulation;

/// <summary>The nodes that a grid's table asks for.</summary>
internal static class StudyGrid
{
    private const double UsualNodes = 1500, BytesPerNode = 3000;

    public static ShakingGrid Of(GridTable table, StudyFaults faults)
    {
        GeoPoint origin = faults.Origin
            ?? throw table.Error("a map needs the source's place. Give latitude and longitude in [source], or a corner in simulation.fault.");
        FaultSegment[] segments = [.. faults.Best.SelectMany(scenario => scenario.Segments)];
        GeoPoint[] corners = [.. segments.SelectMany(segment => segment.OutlineKm).Select(corner => origin.Offset(corner.North, corner.East))];
        double marginDeg = Math.Clamp(segments.Max(segment => segment.LengthKm), 50, 150) / GeoPoint.KmPerDegree;
        double[] latitudes = table.Latitudes ?? Widened(corners.Select(corner => corner.LatitudeDeg), marginDeg);
        double[] longitudes = table.Longitudes ?? Widened(
            corners.Select(corner => origin.LongitudeDeg + Angle.Wrap180(corner.LongitudeDeg - origin.LongitudeDeg)),
            marginDeg / Math.Max(0.1, Angle.SinCos(origin.LatitudeDeg).Cos));

        double stepDeg = table.SpacingDeg ??= Rounded(Math.Sqrt((latitudes[1] - latitudes[0]) * (longitudes[1] - longitudes[0]) / UsualNodes));
        double[] Snapped(double[] range, double limit) =>
            [.. new[] { Math.Floor(range[0] / stepDeg), Math.Ceiling(range[1] / stepDeg) }.Select(
                n => Math.Clamp(Math.Round(n * stepDeg, 9), -limit, limit))];
        (latitudes, longitudes) = (table.Latitudes ??= Snapped(latitudes, 90), table.Longitudes ??= Snapped(longitudes, 360));

        double Nodes(double[] range) => Math.Floor(((range[1] - range[0]) / stepDeg) + 1e-6) + 1;
        (double rows, double columns) = (Nodes(latitudes), Nodes(longitudes));
        MemoryBudget.Require(BytesPerNode * rows * columns, Invariant($"a map of {rows} by {columns} nodes"), "Raise simulation.grid.spacing_deg.");
        return rows > 1 && columns > 1
            ? new ShakingGrid(latitudes[0], longitudes[0], stepDeg, (int)rows, (int)columns)
            : throw table.Error(nameof(table.SpacingDeg), "the map needs at least two nodes each way. The spacing is in degrees.");
    }

    private static double[] Widened(IEnumerable<double> values, double margin) => [values.Min() - margin, values.Max() + margin];

    private static double Rounded(double step)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return Math.Max(1e-5, Math.Round(new[] { 1, 2, 2.5, 4, 5, 10 }.MinBy(factor => Math.Abs(Math.Log(factor * decade / step))) * decade, 9));
    }
}
