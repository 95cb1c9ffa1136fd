using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Faultwave.Cli.Running;
using Faultwave.Cli.Studies;
using Faultwave.Formats;

namespace Faultwave.Cli.Commands;

internal sealed class SubmitCommand : CliCommand
{
    private readonly Argument<string> study = Options.StudyFile();
    private readonly Option<int?> shards = Options.Whole("--shards", "How many tasks share the events or sites.", 1, Shard.Most, required: true);
    private readonly Option<string> output = Options.Output("The run folder, which every node must see. Default: NAME-run beside NAME.toml.");
    private readonly Option<string[]> settings = Options.Settings();
    private readonly Option<int?> threads = Options.Whole("--threads", "Cores for each task. Default: 1.", 1);
    private readonly Option<bool> dryRun =
        new("--dry-run") { Description = "Write the job scripts and print the sbatch commands, but submit nothing." };

    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        Description = "An option for sbatch, as in --sbatch=--time=2:00:00; may be repeated.",
        HelpName = "OPTION",
    };

    public override string Name => "submit";

    public override string Description => "Run a study as a Slurm job array with a merge after it. Given again, it submits only the missing shards.";

    public override IReadOnlyList<string> Examples =>
        ["submit study.toml --shards 20", "submit study.toml --shards 20 --threads 4 --sbatch=--partition=short"];

    public override IReadOnlyList<Symbol> Symbols => [study, shards, output, settings, threads, sbatch, dryRun];

    protected override void Execute(ParseResult parsed, Terminal terminal)
    {
        var request = new RunRequest(parsed.GetRequiredValue(study), parsed.GetValue(settings) ?? [], ".", null);
        Study read = request.ReadStudy();
        Shards.RequireSplittable(read);
        string folder = Path.GetFullPath(parsed.GetValue(output) ?? RunFolder.DefaultFor(request.StudyPath)), jobs = Path.Combine(folder, "slurm");
        (int count, string cores) = (parsed.GetValue(shards)!.Value, Invariant($"{parsed.GetValue(threads) ?? 1}"));
        int[] missing = Shards.Missing(folder, count, new RunInputs(read, null).Fingerprint);

        string Submit(string name, string command, params string[] options)
        {
            string script = Path.Combine(jobs, $"{name}.sh");
            AtomicFile.WriteText(
                script, $"#!/bin/sh\ncd {Quoted(Directory.GetCurrentDirectory())} && exec {Program()} {command} --threads {cores}\n");
            string[] arguments =
                ["--parsable", $"--job-name=faultwave-{name}", $"--chdir={jobs}", $"--cpus-per-task={cores}", .. options, .. parsed.GetValue(sbatch)
                    ?? [], script];
            terminal.Note($"sbatch {Quoted(arguments)}");
            return parsed.GetValue(dryRun) ? "JOB" : Sbatch(arguments);
        }

        string[] after = [];
        if (missing.Length > 0)
        {
            string[] run = ["run", Path.GetFullPath(request.StudyPath), "-o", folder, .. request.Settings.Select(setting => $"--set={setting}")];
            string array = Submit(
                "shard", Invariant($"{Quoted(run)} --shard \"$SLURM_ARRAY_TASK_ID/{count}\""), $"--array={Ranges(missing)}", "--output=shard-%a.log");
            terminal.Line(Invariant($"Job {array}: shards {Ranges(missing)} of {count}."));

            // After any ending, so that a failed task is named in the merge's log instead of leaving it queued for ever.
            after = [$"--dependency=afterany:{array}"];
        }

        terminal.Line(
            $"Job {Submit("merge", Quoted("merge", folder), [.. after, "--output=merge.log"])}: the merge. Logs are in {StudyPath.Short(jobs)}.");
    }

    /// <summary>1-3,7.</summary>
    private static string Ranges(int[] numbers) => string.Join(',', numbers.Select((number, i) => (number, run: number - i)).GroupBy(pair => pair.run)
        .Select(run => run.Count() == 1 ? Invariant($"{run.First().number}") : Invariant($"{run.First().number}-{run.Last().number}")));

    private static string Quoted(params string[] words) => string.Join(' ', words.Select(word =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_=/.,:%".Contains(c)) ? word : $"'{word.Replace("'", "'\\''")}'"));

    private static string Program() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? Quoted(Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, "faultwave.dll"))
        : Quoted(Environment.ProcessPath!);

    private static string Sbatch(string[] arguments)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo("sbatch", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string job = process.StandardOutput.ReadToEnd().Trim().Split(';')[0];
            process.WaitForExit();
            return process.ExitCode == 0 ? job : throw new InputException($"Slurm refused the job: {error.Result.Trim()}");
        }
        catch (Win32Exception error)
        {
            throw new InputException("sbatch was not found. Submit from a node of a Slurm cluster, or see the scripts with --dry-run.", error);
        }
    }
}
