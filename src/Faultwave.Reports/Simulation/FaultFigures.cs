using Faultwave.GroundMotion.Simulation;
using Faultwave.Reports.Drawing;

namespace Faultwave.Reports.Simulation;

/// <summary>The planes that were simulated, and their slip where it is uneven.</summary>
internal static class FaultFigures
{
    public static IEnumerable<Block> Of(ShakingPlan plan)
    {
        if (plan.IsPointSource)
        {
            yield break;
        }

        yield return new Table("The fault", ["Plane", "Strike (°)", "Dip (°)", "Length (km)", "Width (km)", "Top (km)", "Subfaults", "Hypocentre along, down (km)"],
        [
            .. plan.Best.SelectMany((scenario, fault) => scenario.Segments.Select((segment, plane) => new[]
            {
                plan.Best.Count > 1 ? $"Nodal plane {Numbers.Count(fault + 1)}" : Numbers.Count(plane + 1),
                Numbers.Fixed(segment.StrikeDeg, 1), Numbers.Fixed(segment.DipDeg, 1), Numbers.Fixed(segment.LengthKm, 1), Numbers.Fixed(segment.WidthKm, 1),
                Numbers.Fixed(segment.CornerKm.Down, 1), $"{Numbers.Count(segment.Columns)} × {Numbers.Count(segment.Rows)}",
                scenario.Hypocenter is var (first, alongKm, downKm) && first == plane ? $"{Coordinate(alongKm)}, {Coordinate(downKm)}" : "",
            })),
        ]);

        Rupture rupture = plan.Simulator.RuptureOf(0);
        if (rupture.Scenario.RandomSlip != RandomSlip.Never || rupture.Scenario.Segments.Any(segment => segment.Slip is not null))
        {
            yield return new PanelGrid(1, rupture.Scenario.Segments.Select((_, index) => Slip(plan, rupture, index))) { Width = 720 }
                .ToFigure("slip", "Slip in the first trial, for the model's rigidity. The star is the subfault that breaks first.");
        }
    }

    private static string Coordinate(double? km) => km is null ? "random" : Numbers.Fixed(km, 1);

    private static Chart Slip(ShakingPlan plan, Rupture rupture, int index)
    {
        FaultSegment segment = rupture.Scenario.Segments[index];
        Subfault[] cells = Array.FindAll(rupture.Subfaults, cell => cell.Segment == index);
        double momentPerSlip = plan.Simulator.Model.RigidityPa * 1e6 * segment.CellLengthKm * segment.CellWidthKm;
        Chart chart = new Chart("Along strike (km)", Axis.Down("Down dip (km)")) { EqualScales = true }.HeatMap(
            Enumerable.Range(0, segment.Columns).Select(column => (column + 0.5) * segment.CellLengthKm),
            Enumerable.Range(0, segment.Rows).Select(row => (row + 0.5) * segment.CellWidthKm),
            (column, row) => cells[(row * segment.Columns) + column].MomentNm / momentPerSlip, new ColorScale("Slip (m)", Ramp.Heat));
        Subfault first = rupture.First;
        return first.Segment != index ? chart : chart.Points(
            [(first.Column + 0.5) * segment.CellLengthKm], [(first.Row + 0.5) * segment.CellWidthKm], marker: Marker.Epicenter with { Color = Palette.Sky });
    }
}
