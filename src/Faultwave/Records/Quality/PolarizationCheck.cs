using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Records.Quality;

/// <summary>
/// Finds reversed, swapped and turned components from the P wave, which moves the ground up and away from the source, or the opposite,
/// and never across the path (the two tests of Li 1991, section 2.3.1).
/// </summary>
internal static class PolarizationCheck
{
    private const double PWindowS = 50, DoubtfulTurnDeg = 30, WorstTurnDeg = 45, MendedTurnDeg = 20, FlattestIncidenceDeg = 55,
        MendedIncidenceDeg = 45;

    /// <summary>The angle, about the P wave's line, within which the rest of the motion must lie for the line to be believed.</summary>
    private const double WidestScatterDeg = 20;

    /// <summary>How far the crust under a sound station may bend the line.</summary>
    private const double BendingDeg = 5;

    private static readonly (double LowHz, double HighHz)[] Bands = [(0.02, 0.06), (0.03, 0.1), (0.06, 0.2), (0.15, 0.4)];

    public static QualityFinding? Examine(LongPeriodMotion motion)
    {
        if (motion.Channels.Count != 3 || motion.Channels.Any(trace => trace.Orientation is null))
        {
            return null;
        }

        // The vertical first, then the horizontals by name.
        int[] order = [.. Enumerable.Range(0, 3).OrderBy(i => !motion.Channels[i].Orientation!.Value.IsVertical)];
        Direction[] axes = [.. order.Select(motion.DirectionOf)];
        if (Math.Abs(axes[0].Down) < 0.99 || Math.Abs(axes[0].Cross(axes[1]).Dot(axes[2])) < 0.97)
        {
            return null;
        }

        (double[] line, double scatterDeg) = Bands.Select(band => Line(motion.InBand(band.LowHz, band.HighHz), order))
            .MinBy(found => found.ScatterDeg);
        (double TurnDeg, double IncidenceDeg) Seen(double[] values)
        {
            Direction up = -1 * ((values[0] * axes[0]) + (values[1] * axes[1]) + (values[2] * axes[2])).Downward;
            return (Angle.Wrap180(up.AzimuthDeg - motion.Expected.Path.BackAzimuthDeg - 180), 90 + up.PlungeDeg);
        }

        (double turnDeg, double incidenceDeg) = Seen(line);

        // A steep wave leaves little on the horizontals, so the same scatter makes its azimuth less sure.
        double turnErrorDeg = Math.Max(scatterDeg / 2, BendingDeg) / Angle.SinCos(incidenceDeg).Sin;
        bool tooFlat = incidenceDeg > FlattestIncidenceDeg;
        if (!(scatterDeg <= WidestScatterDeg) || !(tooFlat || Math.Abs(turnDeg) > Math.Max(DoubtfulTurnDeg, 2 * turnErrorDeg)))
        {
            return null;
        }

        ChannelId[] ids = [.. order.Select(i => motion.Channels[i].Id)];
        Mistake[] fitting = [.. Mistakes(ids).Select(mistake => (mistake, seen: Seen(mistake.Undo(line))))
            .Where(pair => Math.Abs(pair.seen.TurnDeg) <= Math.Max(MendedTurnDeg, turnErrorDeg) && pair.seen.IncidenceDeg <= MendedIncidenceDeg)
            .OrderBy(pair => Math.Abs(pair.seen.TurnDeg)).Select(pair => pair.mistake)];
        string evidence = tooFlat
            ? Invariant($"P moves the ground {incidenceDeg:F0}° from the vertical, where about 25° is expected.")
            : Invariant($"P moves the ground {turnDeg:+0;-0}° from the radial, with {100 * Math.Pow(Angle.SinCos(turnDeg).Sin, 2):F0}% of its ")
                + "horizontal energy on the transverse.";
        if (fitting.Length == 0 && !tooFlat && Math.Abs(turnDeg) <= WorstTurnDeg)
        {
            return new QualityFinding(
                motion.Expected.Sensor.Name, QualityFault.Orientation, $"{evidence} It is kept, since most is on the radial.", []);
        }

        string cause = fitting.Length > 0
            ? $"It would be right if {string.Join(", or if ", fitting.Select(mistake => mistake.Text))}."
            : "Check the azimuths, dips and gains in the metadata.";
        bool spoilsVertical = tooFlat || fitting.Any(mistake => mistake.InvolvesVertical);
        return new QualityFinding(
            motion.Expected.Sensor.Name, QualityFault.Orientation, $"misoriented: {evidence} {cause}", spoilsVertical ? ids : ids[1..]);
    }

    /// <summary>The direction of the P window's largest motion, as a weight on each channel, and the angle that the rest makes about it.</summary>
    private static (double[] Line, double ScatterDeg) Line(LongPeriodMotion motion, int[] order)
    {
        DateTime p = motion.Expected.P;
        double C(int i, int j) => motion.Covariance(order[i], order[j], p.Plus(-2), p.Plus(PWindowS));
        double noise = order.Sum(i => motion.Covariance(i, i, p.Plus(-LongPeriodMotion.NoiseS), p.Plus(-10)));

        // A covariance is a symmetric tensor, like a moment.
        var covariance = new MomentTensor(C(0, 0), C(1, 1), C(2, 2), C(0, 1), C(0, 2), C(1, 2));
        if (!(covariance.MomentNm > 0))
        {
            return ([1, 0, 0], 90);
        }

        (PrincipalAxis largest, PrincipalAxis middle, PrincipalAxis least) = covariance.Axes();
        double rest = Math.Max(middle.ValueNm + least.ValueNm, noise);
        return ([largest.Direction.North, largest.Direction.East, largest.Direction.Down],
            Angle.Atan2Deg(Math.Sqrt(rest), Math.Sqrt(largest.ValueNm)));
    }

    private static IEnumerable<Mistake> Mistakes(ChannelId[] ids)
    {
        int[][] relabellings = [[0, 2, 1], [1, 0, 2], [2, 1, 0], [1, 2, 0], [2, 0, 1]];
        return Enumerable.Range(0, 3)
            .Select(i =>
                new Mistake($"{ids[i].Channel} is reversed (records.flip)", i == 0, line => [.. line.Select((value, k) => k == i ? -value : value)]))
            .Concat(relabellings.Select(labelled => new Mistake(
                string.Join(" and ", Enumerable.Range(0, 3).Where(i => labelled[i] != i)
                    .Select(i => $"{ids[labelled[i]].Channel} is really {ids[i].Channel}"))
                    + " (records.relabel)",
                labelled[0] != 0,
                line => [.. labelled.Select(i => line[i])])));
    }

    private sealed record Mistake(string Text, bool InvolvesVertical, Func<double[], double[]> Undo);
}
