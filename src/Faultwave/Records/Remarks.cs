namespace Faultwave.Records;

internal static class Remarks
{
    private const int MostNamed = 6;

    /// <summary>Remarks of the form "subject: text", with the subjects of one text named together.</summary>
    public static IReadOnlyList<string> Grouped(IEnumerable<string> remarks) => [.. remarks.Distinct().Select(remark => remark.Split(": ", 2))
        .GroupBy(parts => (Text: parts[^1], HasSubject: parts.Length > 1), parts => parts[0])
        .Select(subjects => !subjects.Key.HasSubject ? subjects.Key.Text
            : string.Join(", ", subjects.Take(MostNamed))
                + (subjects.Count() > MostNamed ? Invariant($" and {subjects.Count() - MostNamed} more") : "")
                + $"{(subjects.Count() > 1 ? ", each" : "")}: {subjects.Key.Text}")];
}
