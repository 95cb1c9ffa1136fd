using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Records;

namespace Faultwave.Formats.Fdsn;

/// <summary>The one sensor of a station that would be downloaded.</summary>
internal sealed record Candidate(string Name, GreatCircle Path, IReadOnlyList<ChannelId> Channels);

/// <summary>Chooses stations that surround an earthquake.</summary>
internal static class StationChoice
{
    /// <summary>A degree of distance counts for this much of a degree of azimuth: it moves a ray far less on the focal sphere.</summary>
    private const double DistanceWeight = 0.3;

    /// <summary>Per station, the sensor with most components, then the slowest sampling, then the first location code.</summary>
    public static List<Candidate> Candidates(IEnumerable<Channel> channels, GeoPoint epicenter, DateTime time, Interval distanceDeg) =>
    [
        .. channels.Where(channel => channel is { Place: not null, Id.Channel.Length: > 0 } && channel.Covers(time)).DistinctBy(channel => channel.Id)
            .GroupBy(channel => channel.Id.StationName)
            .Select(station => station.GroupBy(channel => channel.Id.SensorName).OrderByDescending(sensor => Math.Min(sensor.Count(), 3))
                .ThenBy(sensor => sensor.First().SampleRateHz).ThenBy(sensor => sensor.Key, StringComparer.Ordinal).First())
            .Select(sensor => new Candidate(
                sensor.First().Id.StationName, epicenter.PathTo(sensor.First().Place!.Value), [.. sensor.Select(channel => channel.Id)]))
            .Where(candidate => distanceDeg.Contains(candidate.Path.DistanceDeg)).OrderBy(candidate => candidate.Name, StringComparer.Ordinal),
    ];

    /// <summary>Removes and returns so many candidates, each the farthest from those already had.</summary>
    public static Candidate[] Take(List<Candidate> candidates, IReadOnlyList<Candidate> had, int count)
    {
        var chosen = new List<Candidate>(had);
        while (chosen.Count < had.Count + count && candidates.Count > 0)
        {
            chosen.Add(candidates.MaxBy(candidate => chosen.Select(other => Separation(candidate.Path, other.Path)).DefaultIfEmpty(0).Min())!);
            candidates.Remove(chosen[^1]);
        }

        return [.. chosen.Skip(had.Count)];
    }

    public static double LargestGapDeg(IEnumerable<Candidate> stations)
    {
        double[] azimuths = [.. stations.Select(station => station.Path.AzimuthDeg).Order()];
        return azimuths.Zip(azimuths.Skip(1).Append(azimuths[0] + 360), (first, next) => next - first).Max();
    }

    private static double Separation(GreatCircle a, GreatCircle b) =>
        double.Hypot(Angle.Wrap180(a.AzimuthDeg - b.AzimuthDeg), DistanceWeight * (a.DistanceDeg - b.DistanceDeg));
}
