using Faultwave.Numerics;

namespace Faultwave.Records.Quality;

/// <summary>Finds a wrong gain from the level of all the waves from P to S, which hardly depends on the radiation pattern.</summary>
internal static class GainCheck
{
    private const int FewestChannels = 5;
    private const double WrongFactor = 6, LeastSignalToNoise = 2;

    public static IEnumerable<QualityFinding> Examine(IEnumerable<LongPeriodMotion> sensors) =>
        from kind in sensors.Select(sensor => sensor.InBand(0.02, 0.1)).SelectMany(Levels)
            .GroupBy(level => level.Trace.Orientation?.IsVertical ?? false)
        let clear = kind.Where(level => level.IsClear).Select(level => level.Reduced).ToArray()
        where clear.Length >= FewestChannels
        let median = Statistics.Median(clear)
        from level in kind
        let ratio = level.Reduced / median

        // A loud channel with no clear signal is only noisy.
        where ratio is > 0 and < 1 / WrongFactor || (ratio > WrongFactor && level.IsClear)
        select new QualityFinding(
            $"{level.Trace.Id}",
            QualityFault.Gain,
            Invariant($"wrong gain: from P to S its level is {ratio:G2} times the median of {clear.Length} {(kind.Key ? "vertical" : "horizontal")} ")
                + "channels, allowing for distance. Check its response.",
            [level.Trace.Id]);

    private static IEnumerable<Level> Levels(LongPeriodMotion motion)
    {
        (_, Earth.GreatCircle path, DateTime p, DateTime s, _) = motion.Expected;
        return motion.Channels.Select(
            (trace, i) => (trace, rms: motion.Rms(i, p, s.Plus(60)), noise: motion.Rms(i, p.Plus(-LongPeriodMotion.NoiseS), p.Plus(-10))))
            .Where(channel => double.IsFinite(channel.rms) && channel.trace.Covers(p, s.Plus(60)))
            .Select(channel => new Level(channel.trace, channel.rms * path.DistanceDeg, channel.rms > LeastSignalToNoise * channel.noise));
    }

    private sealed record Level(Trace Trace, double Reduced, bool IsClear);
}
