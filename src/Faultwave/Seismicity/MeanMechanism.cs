using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Seismicity;

/// <summary>The axes of the mean of unit double couples, so that each event counts once and no axis has a sign to choose.</summary>
/// <param name="Style">Null for the mean of every style.</param>
/// <param name="Events">How many mechanisms.</param>
/// <param name="P">The mean pressure axis, pointing down.</param>
/// <param name="T">The mean tension axis, pointing down.</param>
/// <param name="PSpreadDeg">The median angle from the events' P axes to the mean.</param>
/// <param name="TSpreadDeg">Likewise for T.</param>
/// <param name="Consistency">The mean's moment: 1 if all are alike, near 0 if they cancel (after Frohlich and Apperson 1992).</param>
public sealed record MeanMechanism(
    FaultingStyle? Style, int Events, Direction P, Direction T, double PSpreadDeg, double TSpreadDeg, double Consistency)
{
    /// <summary>The mean of all, then of each style present. A group that cancels exactly has none.</summary>
    internal static IEnumerable<MeanMechanism> ByStyle(IReadOnlyList<NodalPlane> planes) => planes
        .GroupBy(plane => plane.Style()).OrderBy(group => group.Key).Select(group => Of([.. group], group.Key))
        .Prepend(Of(planes, null)).OfType<MeanMechanism>();

    private static MeanMechanism? Of(IReadOnlyList<NodalPlane> planes, FaultingStyle? style)
    {
        MomentTensor mean = planes.Aggregate(default(MomentTensor), (sum, plane) => sum + MomentTensor.DoubleCouple(plane, 1.0 / planes.Count));
        if (mean.MomentNm < 1e-9)
        {
            return null;
        }

        (PrincipalAxis t, _, PrincipalAxis p) = mean.Axes();
        double Spread(Func<NodalPlane, Direction> axis, Direction about) =>
            Statistics.Median(planes.Select(plane => double.RadiansToDegrees(Math.Acos(Math.Min(1, Math.Abs(axis(plane).Dot(about)))))));
        return new MeanMechanism(
            style, planes.Count, p.Direction, t.Direction, Spread(plane => plane.PAxis, p.Direction),
            Spread(plane => plane.TAxis, t.Direction), mean.MomentNm);
    }
}
