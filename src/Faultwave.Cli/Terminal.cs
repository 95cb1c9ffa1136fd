using System.Globalization;
using System.Text.Json.Nodes;
using Faultwave.Reports;
using Spectre.Console;

namespace Faultwave.Cli;

/// <summary>Where a command speaks: results to standard output; progress, notes and warnings to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, CancellationToken cancellation)
{
    /// <summary>Whether standard error is a screen, where progress bars can be drawn.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>Whether standard output is a screen that takes bold type.</summary>
    public bool ShowsStyle { get; init; }

    public TextWriter Output => output;

    public TextWriter Error => error;

    public void Line(string text = "") => output.WriteLine(Printable(text));

    public void Heading(string text) => output.WriteLine(ShowsStyle ? $"\e[1m{Printable(text)}\e[0m" : Printable(text));

    public void Note(string text) => error.WriteLine(Printable(text));

    public void Warn(string text) => Note($"warning: {text}");

    public void WriteJson(JsonObject json) => output.Write(Json.Text(json));

    public void Facts(IEnumerable<Fact> facts) =>
        Aligned([.. facts.Select(fact => new[] { "", fact.Label, fact.Detail is null ? fact.Value : $"{fact.Value}  ({fact.Detail})" })]);

    /// <summary>Columns that never wrap, so that they can be searched and cut.</summary>
    public void Table(IReadOnlyList<string> headings, IEnumerable<IReadOnlyList<string>> rows) => Aligned([headings, .. rows]);

    /// <summary>Runs a long job with its threads, Ctrl-C, and a progress bar for each stage.</summary>
    public T Working<T>(int? threads, Func<Work, T> job)
    {
        var work = new Work { Threads = threads ?? Environment.ProcessorCount, Cancellation = cancellation };
        return ShowsProgress ? WithBars(work, job) : job(work);
    }

    public void Working(int? threads, Action<Work> job) => Working(threads, work =>
    {
        job(work);
        return true;
    });

    /// <summary>Users' text cannot steer the terminal.</summary>
    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c is not ('\n' or '\t') ? ' ' : c));

    private static int Width(string text) =>
        text.Sum(c => char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark
            ? 0
            : c is >= '\u2E80' and <= '\uD7A3' or >= '\uFF01' and <= '\uFF60' ? 2 : 1);

    private T WithBars<T>(Work work, Func<Work, T> job) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes })
            .Progress().AutoClear(true).HideCompleted(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(bars => job(work with { Progress = new Bars(bars) }));

    private void Aligned(IReadOnlyList<IReadOnlyList<string>> rows)
    {
        int[] widths = [.. Enumerable.Range(0, rows.Select(row => row.Count).DefaultIfEmpty().Max())
            .Select(column => rows.Max(row => Width(row.ElementAtOrDefault(column) ?? "")))];
        foreach (IReadOnlyList<string> row in rows)
        {
            Line(string.Join("  ", row.Select((cell, column) => cell + new string(' ', widths[column] - Width(cell)))).TrimEnd());
        }
    }

    private sealed class Bars(ProgressContext context) : IProgress<StageProgress>
    {
        private readonly Dictionary<string, ProgressTask> tasks = [];

        public void Report(StageProgress value)
        {
            lock (tasks)
            {
                if (!tasks.TryGetValue(value.Stage, out ProgressTask? task))
                {
                    tasks[value.Stage] = task = context.AddTask(Printable(value.Stage).EscapeMarkup(), maxValue: 1);
                }

                // A stage that comes again gets a new bar.
                task.Value = Math.Max(task.Value, value.Fraction);
                if (task.IsFinished)
                {
                    tasks.Remove(value.Stage);
                }
            }
        }
    }
}
