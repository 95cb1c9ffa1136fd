namespace Faultwave.Inversion.SurfaceWaves;

/// <summary>Follows one ridge through the bands of an energy diagram.</summary>
internal static class Ridge
{
    private const int MostPeaksPerBand = 12;

    /// <summary>
    /// One peak of each band that has any, by dynamic programming: the path that maximises ∫ (ln amplitude - (d ln t / d ln T)²) d ln T.
    /// It keeps to a continuous ridge where the highest peak of each band would jump between modes.
    /// </summary>
    /// <param name="bands">By rising period.</param>
    /// <param name="windowS">The times allowed at a period.</param>
    public static GroupArrival[] Follow(IReadOnlyList<NarrowBand> bands, Func<double, (double From, double To)> windowS)
    {
        double bandWidth = bands.Count > 1 ? Math.Log(bands[^1].PeriodS / bands[0].PeriodS) / (bands.Count - 1) : 1;
        Path[] paths = [];
        foreach (NarrowBand band in bands)
        {
            (double fromS, double toS) = windowS(band.PeriodS);
            Path[] extended =
                [.. band.Peaks(fromS, toS).Where(peak => peak.TimeS > 0).OrderByDescending(peak => peak.Amplitude).Take(MostPeaksPerBand)
                .Select(peak => Extend(paths, peak, bandWidth))];
            paths = extended.Length > 0 ? extended : paths;
        }

        var ridge = new Stack<GroupArrival>();
        for (Path? path = paths.MaxBy(candidate => candidate.Score); path is not null; path = path.Before)
        {
            ridge.Push(path.Peak);
        }

        return [.. ridge];
    }

    private static Path Extend(Path[] paths, GroupArrival peak, double bandWidth)
    {
        double ScoreAfter(Path path) =>
            path.Score - (Math.Pow(Math.Log(peak.TimeS / path.Peak.TimeS), 2) / Math.Log(peak.FilterPeriodS / path.Peak.FilterPeriodS));
        Path? before = paths.MaxBy(ScoreAfter);
        return new Path(peak, (before is null ? 0 : ScoreAfter(before)) + (bandWidth * Math.Log(peak.Amplitude)), before);
    }

    private sealed record Path(GroupArrival Peak, double Score, Path? Before);
}
