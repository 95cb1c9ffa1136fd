namespace Faultwave.Scaling;

/// <summary>Collects remarks about single series, and says each once with the series that it concerns.</summary>
internal sealed class Findings
{
    private const int MostNamesListed = 8;
    private readonly List<(string? Id, string Text, AmplitudeSeries Series)> entries = [];

    /// <summary>A few names, and a count of the rest.</summary>
    public static string Listed(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostNamesListed))
            + (names.Count > MostNamesListed ? Invariant($" and {names.Count - MostNamesListed} more") : "");

    public void Warn(AmplitudeSeries series, string text) => entries.Add((null, text, series));

    public void LeaveOut(AmplitudeSeries series, string id, string reason) => entries.Add((id, reason, series));

    public void Add(Findings other) => entries.AddRange(other.entries);

    public IEnumerable<string> Warnings(int seriesCount) => Merged(seriesCount).Where(entry => entry.Id is null).Select(entry => $"{entry.Text}.");

    public IEnumerable<Rejection> LeftOut(int seriesCount) =>
        Merged(seriesCount).Where(entry => entry.Id is not null).Select(entry => new Rejection(entry.Id!, entry.Text));

    private static string Named(IEnumerable<AmplitudeSeries> series) => string.Join("; ", series.GroupBy(one => one.Family).Select(family =>
        family.First().FrequencyHz is null
            ? family.Key
            : $"{family.Key} at {string.Join(", ", family.Select(one => Invariant($"{one.FrequencyHz:G6}")))} Hz"));

    private IEnumerable<(string? Id, string Text)> Merged(int seriesCount) => entries
        .GroupBy(entry => (entry.Id, entry.Text), entry => entry.Series)
        .Select(same => (same.Key.Id, same.Count() == seriesCount ? same.Key.Text : $"{same.Key.Text} [{Named(same)}]"));
}
