using System.Globalization;
using Faultwave.Cli.Inputs;
using Faultwave.Cli.Studies;
using Faultwave.Formats;
using Faultwave.Formats.Events;
using Faultwave.Reports;
using Faultwave.Sources;

namespace Faultwave.Cli.Running;

/// <summary>A study run once for every event of a catalogue, each into its own run folder. A failed event does not stop the rest.</summary>
internal sealed class EachEvent
{
    private const string IdMark = "{id}", TimeMark = "{time}";

    private readonly Study study;
    private readonly EventFile catalog;
    private readonly string[] names;

    private EachEvent(Study study, EventTable table)
    {
        this.study = study;
        catalog = table.ReadFile();
        names = FileNames.Distinct(catalog.Events.Select(quake => quake.Id.Length > 0 ? quake.Id : Stamp(quake)));
        if (names.Length == 0)
        {
            throw table.Error(nameof(table.File), "the file holds no event.");
        }
    }

    /// <summary>Null for a study of one event.</summary>
    public static EachEvent? Of(Study study) => study.Find<EventTable>() is { Each: true } table ? new EachEvent(study, table) : null;

    public static bool HasPlaceholder(string text) =>
        text.Contains(IdMark, StringComparison.Ordinal) || text.Contains(TimeMark, StringComparison.Ordinal);

    public ReportSection Check(Work work)
    {
        Rejection[] failures = Attempt(Enumerable.Range(0, names.Length), work, index => new StudyRun(StudyOf(index), work, null).Check());
        RequireSome(failures);
        return new ReportSection("Events")
        {
            Answer = [new Fact("Ready to run", Invariant($"{names.Length - failures.Length} of {names.Length}"))],
            Warnings = catalog.Warnings,
            LeftOut = [.. failures, .. catalog.LeftOut],
        };
    }

    /// <summary>Runs the events that are not already up to date, and writes the summary of all.</summary>
    public ReportSection Run(RunFolder folder, string? only, Work work)
    {
        Rejection[] failures = Attempt(Enumerable.Range(0, names.Length), work, index => RunEvent(index, folder, only, work));
        RequireSome(failures);
        Dictionary<string, string> reasons = failures.ToDictionary(failure => failure.Id, failure => failure.Reason);
        EventOutcome[] outcomes = [.. names.Zip(catalog.Events, (name, quake) => reasons.TryGetValue(name, out string? reason)
            ? new EventOutcome(name, quake, null, reason)
            : new EventOutcome(name, quake, Json.ReadObject(Path.Combine(folder.Path, FolderOf(name), RunFolder.ResultFile)), null))];
        StepResult summary = EventSummary.Of(outcomes, catalog);
        AtomicFile.WriteText(folder.Staged("events.csv"), EventSummary.Csv(outcomes));
        ResultFiles.Write(folder, study, [("events", summary)]);
        folder.Commit();
        return summary.Section;
    }

    public IReadOnlyList<Rejection> RunShard(RunFolder folder, string? only, Shard shard, Work work) =>
        Attempt(Enumerable.Range(0, names.Length).Where(shard.Owns), work, index => RunEvent(index, folder, only, work));

    public static string FolderOf(string name) => $"events/{name}";

    private static string Stamp(Earthquake quake) => quake.Hypocenter.Time.ToString("yyyyMMdd'T'HHmmss", CultureInfo.InvariantCulture);

    private Rejection[] Attempt(IEnumerable<int> events, Work work, Action<int> job)
    {
        int[] indices = [.. events];
        var failures = new List<Rejection>();
        (work with { Threads = 1 }).For("Events", indices.Length, i =>
        {
            try
            {
                job(indices[i]);
            }
            catch (Exception error) when (error is not (OperationCanceledException or IOException or OutOfMemoryException))
            {
                failures.Add(new Rejection(names[indices[i]], App.Explain(error).Message));
            }
        });
        return [.. failures];
    }

    private void RequireSome(Rejection[] failures)
    {
        if (failures.Length == names.Length)
        {
            throw new InputException($"{study.Path}: no event can run. The first, {failures[0].Id}: {failures[0].Reason}");
        }
    }

    private void RunEvent(int index, RunFolder whole, string? only, Work work)
    {
        Study one = StudyOf(index);
        using var folder = RunFolder.Open(Path.Combine(whole.Path, FolderOf(names[index])), one, only);
        if (!folder.IsUpToDate)
        {
            new StudyRun(one, work, folder).Run(only);
        }
    }

    private Study StudyOf(int index)
    {
        Earthquake quake = catalog.Events[index];
        TomlNode root = study.Root!.WithTexts(text => text.Replace(IdMark, names[index]).Replace(TimeMark, Stamp(quake)));
        Study one = Study.Bind(study.Path, root) with { Title = $"{study.Title}: {names[index]}" };
        EventTable table = one.Find<EventTable>()!;
        (table.Each, table.Id, table.Time) = (null, quake.Id.Length > 0 ? quake.Id : null, quake.Hypocenter.Time);
        return one;
    }
}
