using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>One of the point sources that stand for a fault.</summary>
/// <param name="PlaceKm">North and east of the epicentre, and its depth.</param>
/// <param name="Tensor">Its share of the moment.</param>
/// <param name="OnsetS">When it starts, after the origin.</param>
/// <param name="TimeFunction">Its moment rate from then.</param>
internal sealed record FaultPoint(Direction PlaceKm, MomentTensor Tensor, double OnsetS, TimeFunction TimeFunction);

/// <summary>Slip on a rectangle, with the speed at which the rupture front crosses each cell.</summary>
/// <param name="Slip">The cells, placed by the hypocentre.</param>
/// <param name="RuptureVelocityKmS">Positive; infinite when each cell starts all at once.</param>
public sealed record KinematicFault(SlipModel Slip, double RuptureVelocityKmS)
{
    /// <summary>Slip found by an inversion, whose front moves at the median speed that its cells' onsets imply.</summary>
    public static KinematicFault Of(SlipModel slip)
    {
        double[] speeds = [.. Cells(slip).Where(at => at.Cell.OnsetS > 0).Select(at => slip.CellOffsetKm(at.Row, at.Column).Length / at.Cell.OnsetS)];
        return new(slip, Statistics.Median(speeds) is > 0 and var median ? median : double.PositiveInfinity);
    }

    /// <summary>When the last point stops slipping, at the latest.</summary>
    internal double EndS => Cells(Slip).Max(at => at.Cell.OnsetS + at.Cell.TimeFunction.EndS)
        + (double.Hypot(Slip.LengthKm / Slip.Rows[0].Count, Slip.WidthKm / Slip.Rows.Count) / 2 / RuptureVelocityKmS);

    /// <summary>
    /// The spacing times the frequency up to which points act as a continuous fault: two per wavelength of the apparent wave that
    /// runs against the rupture, in the fault's mean S slowness.
    /// </summary>
    internal double SpacingTimesFrequencyKmS(LayeredModel model)
    {
        double slownessSKm = Crossed(Slip, model).Where(layer => !layer.IsFluid).DefaultIfEmpty(model.HalfSpace).Average(layer => 1e3 / layer.VsMS);
        return 0.5 / (slownessSKm + (1 / RuptureVelocityKmS));
    }

    /// <summary>The layer at each of 200 even steps down a fault.</summary>
    internal static IEnumerable<Layer> Crossed(SlipModel slip, LayeredModel model) =>
        Enumerable.Range(0, 200).Select(i => model.At(1e3 * (slip.TopDepthKm + ((i + 0.5) / 200 * slip.WidthKm * slip.Plane.DownDip.Down))));

    /// <summary>The distance from a place (north and east of the epicentre, and depth) to the nearest point of the fault.</summary>
    internal double DistanceKm(Direction placeKm)
    {
        Direction offset = placeKm - new Direction(0, 0, Slip.HypocenterDepthKm);
        double along = Math.Clamp(Slip.HypocenterAlongKm + offset.Dot(Slip.Plane.AlongStrike), 0, Slip.LengthKm);
        double down = Math.Clamp(Slip.HypocenterDownKm + offset.Dot(Slip.Plane.DownDip), 0, Slip.WidthKm);
        return (offset - Slip.OffsetKm(along, down)).Length;
    }

    /// <summary>Points at most this far apart, shallowest first. A cell's slip is uniform, so its moment is shared by rigidity.</summary>
    internal FaultPoint[] Points(double spacingKm, LayeredModel model)
    {
        double cellLengthKm = Slip.LengthKm / Slip.Rows[0].Count, cellWidthKm = Slip.WidthKm / Slip.Rows.Count;
        int across = (int)Math.Ceiling((cellLengthKm / spacingKm) - 1e-9), down = (int)Math.Ceiling((cellWidthKm / spacingKm) - 1e-9);
        List<FaultPoint> points = [];
        foreach ((int row, int column, SlipCell cell) in Cells(Slip).Where(at => at.Cell.MomentNm > 0))
        {
            Direction[] offsets = [.. Enumerable.Range(0, down * across).Select(i => Slip.OffsetKm(
                (column + (((i % across) + 0.5) / across)) * cellLengthKm, (row + (((i / across) + 0.5) / down)) * cellWidthKm))];
            double RigidityPa(Direction offset) => model.At(1e3 * (Slip.HypocenterDepthKm + offset.Down)).RigidityPa;
            double centreKm = Slip.CellOffsetKm(row, column).Length, totalPa = offsets.Sum(RigidityPa);
            var plane = new NodalPlane(Slip.Plane.StrikeDeg, Slip.Plane.DipDeg, cell.RakeDeg);
            points.AddRange(offsets.Select(offset => new FaultPoint(
                offset + new Direction(0, 0, Slip.HypocenterDepthKm),
                MomentTensor.DoubleCouple(plane, cell.MomentNm * RigidityPa(offset) / totalPa),
                Math.Max(0, cell.OnsetS + ((offset.Length - centreKm) / RuptureVelocityKmS)),
                cell.TimeFunction)));
        }

        return [.. points.OrderBy(point => point.PlaceKm.Down)];
    }

    private static IEnumerable<(int Row, int Column, SlipCell Cell)> Cells(SlipModel slip) =>
        slip.Rows.SelectMany((cells, row) => cells.Select((cell, column) => (row, column, cell)));
}
