using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>What is known of one plane of a fault. The rest follows from the source.</summary>
internal sealed record FaultLayout
{
    /// <summary>
    /// Unless their size is given, a plane is cut into about this many subfaults, but none larger than <see cref="LargestCellKm"/>.
    /// </summary>
    private const double UsualCount = 150, LargestCellKm = 3;

    public (double NorthKm, double EastKm)? CornerKm { get; init; }

    public double? TopDepthKm { get; init; }

    public double? StrikeDeg { get; init; }

    public double? DipDeg { get; init; }

    public double? LengthKm { get; init; }

    public double? WidthKm { get; init; }

    /// <summary>Chooses the scaling law; null to take it from the rake.</summary>
    public FaultType? Type { get; init; }

    /// <summary>A factor on the length and width that the scaling law gives.</summary>
    public double SizeFactor { get; init; } = 1;

    public (double LengthKm, double WidthKm)? SubfaultKm { get; init; }

    /// <summary>Rows of relative slip, the top one first. They are spread over the subfaults.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Slip { get; init; }

    public double? MomentShare { get; init; }

    /// <summary>Along strike and down dip, each null where it is random; null if it is not on this plane or not known.</summary>
    public (double? AlongKm, double? DownKm)? HypocenterKm { get; init; }

    /// <summary>The rectangle that best fits four corners in any order, the two shallowest being its top edge.</summary>
    public FaultLayout WithOutline(IReadOnlyList<Direction> cornersKm)
    {
        Direction[] byDepth = [.. cornersKm.OrderBy(corner => corner.Down)];
        Direction top = 0.5 * (byDepth[0] + byDepth[1]), down = (0.5 * (byDepth[2] + byDepth[3])) - top,
            edge = (byDepth[1] - byDepth[0]) with { Down = 0 };
        double strikeDeg = edge.AzimuthDeg + (down.Dot(Direction.From(edge.AzimuthDeg + 90, 0)) < 0 ? 180 : 0);
        Direction along = Direction.From(strikeDeg, 0), dip = down - (down.Dot(along) * along);
        double lengthKm = (edge.Length + Math.Abs((byDepth[3] - byDepth[2]).Dot(along))) / 2;
        Direction corner = top + ((down.Dot(along) - lengthKm) / 2 * along);
        return this with
        {
            CornerKm = (corner.North, corner.East),
            TopDepthKm = top.Down,
            StrikeDeg = Angle.Wrap360(strikeDeg),
            DipDeg = dip.PlungeDeg,
            LengthKm = lengthKm,
            WidthKm = dip.Length,
        };
    }

    /// <summary>The plane and slip that an inversion found, under the epicentre at the origin.</summary>
    public FaultLayout WithSlipModel(SlipModel model)
    {
        Direction corner = model.OffsetKm(0, 0);
        return this with
        {
            CornerKm = (corner.North, corner.East),
            TopDepthKm = Math.Max(0, model.TopDepthKm),
            StrikeDeg = model.Plane.StrikeDeg,
            DipDeg = model.Plane.DipDeg,
            LengthKm = model.LengthKm,
            WidthKm = model.WidthKm,
            Slip = [.. model.Rows.Select(row => row.Select(cell => cell.MomentNm).ToArray())],
            HypocenterKm = HypocenterKm ?? (model.HypocenterAlongKm, model.HypocenterDownKm),
        };
    }

    /// <summary>The scenario of several planes. Without a given hypocentre, rupture starts at the point of them nearest the focus.</summary>
    public static Scenario Scenario(IReadOnlyList<FaultLayout> layouts, NodalPlane plane, double momentNm, Direction focusKm)
    {
        FaultSegment[] segments = [.. layouts.Select(layout => layout.Segment(plane, momentNm, focusKm))];
        IEnumerable<int> indices = Enumerable.Range(0, segments.Length);
        int first = indices.MinBy(i => layouts[i].HypocenterKm is null ? segments[i].DistanceKm(focusKm) : -1);
        FaultSegment start = segments[first];
        (double? alongKm, double? downKm) = layouts[first].HypocenterKm ?? start.Nearest(focusKm);
        return new Scenario(momentNm, segments, new Hypocenter(first, AtMost(alongKm, start.LengthKm), AtMost(downKm, start.WidthKm)));
    }

    private static double? AtMost(double? km, double limitKm) => km > limitKm ? limitKm : km;

    /// <summary>A plane without a corner has its hypocentre, or else its middle, at the focus; it slides down dip to stay underground.</summary>
    private FaultSegment Segment(NodalPlane plane, double momentNm, Direction focusKm)
    {
        (double usualLengthKm, double usualWidthKm) =
            FaultScaling.WellsCoppersmith(Magnitude.HanksKanamoriMw(momentNm), Type ?? FaultScaling.TypeOf(plane.RakeDeg));
        var segment = new FaultSegment(
            default, StrikeDeg ?? plane.StrikeDeg, DipDeg ?? plane.DipDeg, LengthKm ?? (SizeFactor * usualLengthKm),
            WidthKm ?? (SizeFactor * usualWidthKm));

        double sinDip = segment.DownDip.Down, alongKm = AtMost(HypocenterKm?.AlongKm, segment.LengthKm) ?? (segment.LengthKm / 2);
        double downKm = AtMost(HypocenterKm?.DownKm, segment.WidthKm) ?? (segment.WidthKm / 2);
        if (HypocenterKm?.DownKm is null && sinDip > 0)
        {
            downKm = TopDepthKm is { } topKm
                ? Math.Clamp((focusKm.Down - topKm) / sinDip, 0, segment.WidthKm)
                : Math.Min(downKm, focusKm.Down / sinDip);
        }

        Direction corner = focusKm - segment.PointKm(alongKm, downKm);
        (double northKm, double eastKm) = CornerKm ?? (corner.North, corner.East);
        return Cut(segment with { CornerKm = new Direction(northKm, eastKm, TopDepthKm ?? Math.Max(0, corner.Down)), MomentShare = MomentShare });
    }

    private FaultSegment Cut(FaultSegment segment)
    {
        double usualKm = Math.Min(LargestCellKm, Math.Sqrt(segment.LengthKm * segment.WidthKm / UsualCount));
        int Count(double spanKm, double? cellKm, int slipCells) => cellKm is { } km
            ? FaultSegment.CellsIn(spanKm, km)
            : slipCells * Math.Max(1, (int)Math.Round(spanKm / slipCells / usualKm));
        int columns = Count(segment.LengthKm, SubfaultKm?.LengthKm, Slip?[0].Count ?? 1),
            rows = Count(segment.WidthKm, SubfaultKm?.WidthKm, Slip?.Count ?? 1);
        MemoryBudget.Require(4000.0 * columns * rows, Invariant($"a fault of {columns} by {rows} subfaults"), "Give a larger subfault_km.");
        return segment with
        {
            Columns = columns,
            Rows = rows,
            Slip = Slip is null
                ? null
                : [.. Enumerable.Range(0, rows * columns).Select(cell => MeanSlip(Slip, cell / columns, rows, cell % columns, columns))],
        };
    }

    /// <summary>The mean of a table of slip over one subfault's area.</summary>
    private static double MeanSlip(IReadOnlyList<IReadOnlyList<double>> slip, int row, int rows, int column, int columns)
    {
        static IEnumerable<(int Index, double Share)> Overlaps(long cell, long cells, long parts)
        {
            for (long part = cell * parts / cells; part * cells < (cell + 1) * parts; part++)
            {
                yield return ((int)part, (Math.Min((cell + 1) * parts, (part + 1) * cells) - Math.Max(cell * parts, part * cells)) / (double)parts);
            }
        }

        return Overlaps(row, rows, slip.Count)
            .Sum(down => down.Share * Overlaps(column, columns, slip[0].Count).Sum(along => along.Share * slip[down.Index][along.Index]));
    }
}
