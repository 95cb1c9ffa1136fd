using System.Text.Json.Nodes;
using Faultwave.Cli.Studies;
using Faultwave.Formats;
using Faultwave.Reports;

namespace Faultwave.Cli.Running;

/// <summary>One pass over a study's steps: a run into a folder, or a check without one.</summary>
internal sealed class StudyRun
{
    /// <summary>The version of result.json and of the run folder's layout.</summary>
    public const int FormatVersion = 1;

    private readonly Dictionary<Step, StepResult> results = [];
    private readonly Step[] steps;

    public StudyRun(Study study, Work work, RunFolder? folder)
    {
        (Study, Work, Folder) = (study, work, folder);
        steps = [.. Step.All.Where(step => study.Tables.Any(step.TableType.IsInstanceOfType))];
        if (steps.Length == 0)
        {
            throw new InputException(
                $"{study.Path}: the study has no step. Add one of these tables: {string.Join(", ", Step.All.Select(step => $"[{step.Name}]"))}.");
        }
    }

    public Study Study { get; }

    public Work Work { get; }

    public RunFolder? Folder { get; }

    public Dictionary<Type, object> Cache { get; } = [];

    public Dictionary<(Step, Type), object> Published { get; } = [];

    private IEnumerable<Step> Finished => steps.Where(results.ContainsKey);

    /// <summary>Runs a study into a folder and prints its summary: all that run, demo and exsim do once they have a study.</summary>
    public static void Execute(Study study, string outputFolder, Terminal terminal, int? threads = null, string? only = null)
    {
        using var folder = RunFolder.Open(outputFolder, study);
        IReadOnlyList<ReportSection> sections = terminal.Working(threads, work => new StudyRun(study, work, folder).Run(only));
        Summary.Print(terminal, study, sections, everything: false);
        terminal.Line($"Report: {Path.Combine(outputFolder, RunFolder.ReportFile)}");
    }

    public IReadOnlyList<ReportSection> Check() => [.. steps.Select(step =>
    {
        var context = new RunContext(this, step);
        return context.Completed(step.Check(context));
    })];

    /// <summary>Runs every step, or one and those whose results it asks for, and puts the results in place.</summary>
    public IReadOnlyList<ReportSection> Run(string? only)
    {
        Step[] wanted = only is null ? steps : [.. steps.Where(step => step.Name.Equals(only, StringComparison.OrdinalIgnoreCase))];
        if (wanted.Length == 0)
        {
            throw new InputException($"--only {only}: the study has no such step. {Spelling.Suggestion(only!, [.. steps.Select(step => step.Name)])}");
        }

        Array.ForEach(wanted, Finish);
        WriteResults(Folder!);
        Work.Cancellation.ThrowIfCancellationRequested();
        Folder!.Commit();
        return [.. Finished.Select(step => results[step].Section)];
    }

    /// <summary>The steps before this one that provide a value, the nearest first.</summary>
    public IEnumerable<Step> Providers<T>(Step user)
        where T : class => steps.TakeWhile(step => step != user).Where(step => step is IProvides<T>).Reverse();

    public T? Find<T>(Step user)
        where T : class
    {
        foreach (Step provider in Folder is null ? [] : Providers<T>(user))
        {
            Finish(provider);
            if (Published.GetValueOrDefault((provider, typeof(T))) is T value)
            {
                return value;
            }
        }

        return null;
    }

    private void Finish(Step step)
    {
        if (!results.ContainsKey(step))
        {
            var context = new RunContext(this, step);
            StepResult result = step.Run(context);
            results[step] = result with { Section = context.Completed(result.Section) };
        }
    }

    private void WriteResults(RunFolder folder)
    {
        var json = new JsonObject { ["format_version"] = FormatVersion };
        foreach (Step step in Finished)
        {
            (JsonObject fields, ReportSection section) = results[step];
            fields.TryAdd("warnings", Json.Array(section.Warnings));
            json[step.Name] = fields;
            foreach ((Figure figure, string name) in section.Figures.Zip(FileNames.Distinct(section.Figures.Select(figure => $"{step.Name}-{figure.Name}"))))
            {
                AtomicFile.WriteText(folder.Staged($"figures/{name}.svg"), figure.Svg);
                AtomicFile.WriteText(folder.Staged($"figures/{name}.csv"), figure.Csv);
            }
        }

        Study done = Study with { Tables = [.. Study.Tables.Where(table => !steps.Except(Finished).Any(step => step.TableType == table.GetType()))] };
        string toml = new StudyWriter(folder.Path).Write(done);
        var report = new Report(Study.Title, [.. Finished.Select(step => results[step].Section)], toml, App.Version) { Notice = Study.Notice };
        AtomicFile.WriteText(folder.Staged(RunFolder.StudyFile), toml);
        AtomicFile.WriteText(folder.Staged(RunFolder.ReportFile), ReportHtml.Render(report));
        AtomicFile.WriteText(folder.Staged(RunFolder.ResultFile), Json.Text(json));
    }
}
