using System.Text.Json.Nodes;
using Faultwave.Cli.Studies;
using Faultwave.Formats;

namespace Faultwave.Cli.Running;

/// <summary>Runs one shard, and joins them all. A finished shard leaves its parts and a receipt in the run folder.</summary>
internal static class Shards
{
    public static void Run(RunRequest request, Shard shard, string outputFolder, Terminal terminal, int? threads)
    {
        Study study = request.ReadStudy();
        RequireSplittable(study);
        using var folder = RunFolder.Open(outputFolder, study, request.Only, shard);
        terminal.Working(threads, work =>
        {
            if (EachEvent.Of(study) is { } each)
            {
                each.RunShard(folder, request.Only, shard, work).ToList().ForEach(failure => terminal.Warn(failure.ToString()));
            }
            else
            {
                new StudyRun(study, work, folder).RunShard();
            }
        });
        var receipt = new JsonObject
        {
            ["shard"] = Invariant($"{shard.Number}/{shard.Count}"),
            ["fingerprint"] = folder.Inputs.Fingerprint,
            ["study"] = Path.GetRelativePath(outputFolder, request.StudyPath),
            ["settings"] = Json.Array(request.Settings),
            ["working_folder"] = Path.GetRelativePath(outputFolder, request.WorkingFolder),
            ["only"] = request.Only,
        };
        AtomicFile.WriteText(Path.Combine(ReceiptFolder(outputFolder), $"{shard.Name}.json"), Json.Text(receipt));
        terminal.Line(Invariant($"Shard {shard.Number} of {shard.Count} is done. When all are: faultwave merge {outputFolder}"));
    }

    public static void Merge(string outputFolder, Terminal terminal, int? threads)
    {
        if (Receipts(outputFolder) is not [var newest, ..] receipts)
        {
            throw new InputException(File.Exists(Path.Combine(outputFolder, RunFolder.ResultFile))
                ? $"{outputFolder}: there is nothing to merge; the folder holds a finished run."
                : $"{outputFolder}: no shard has finished here. Run each with: faultwave run STUDY --shard I/N -o {outputFolder}");
        }

        Study study = newest.Request.ReadStudy();
        string fingerprint = new RunInputs(study, newest.Request.Only).Fingerprint;
        int[] missing = Missing(outputFolder, newest.Shard.Count, fingerprint);
        if (missing.Length > 0)
        {
            bool stale = receipts.Any(receipt => receipt.Fingerprint != fingerprint && missing.Contains(receipt.Shard.Number));
            throw new InputException(
                Invariant($"{outputFolder}: of {newest.Shard.Count} shards, these are missing: {string.Join(", ", missing)}. ")
                + (stale ? "Some ran with another study, other settings or other input files. " : "")
                + "Run or submit them again, then merge; the finished ones are kept.");
        }

        StudyRun.Execute(study, outputFolder, terminal, threads, newest.Request.Only);
    }

    /// <summary>The numbers of the shards that have not finished with these inputs.</summary>
    public static int[] Missing(string outputFolder, int count, string fingerprint) =>
    [
        .. Enumerable.Range(1, count).Except(
            Receipts(outputFolder).Where(receipt => receipt.Shard.Count == count && receipt.Fingerprint == fingerprint)
                .Select(receipt => receipt.Shard.Number)),
    ];

    public static void RequireSplittable(Study study) => _ = EachEvent.Of(study) ?? (object)new StudyRun(study, Work.Serial, null).SplittingStep();

    private static string ReceiptFolder(string outputFolder) => Path.Combine(outputFolder, RunFolder.WorkFolder, "shards");

    /// <summary>The newest first.</summary>
    private static Receipt[] Receipts(string outputFolder) =>
    [
        .. from file in Directory.Exists(ReceiptFolder(outputFolder)) ? Directory.GetFiles(ReceiptFolder(outputFolder), "*.json") : []
           let json = Json.ReadObject(file)
           where json?["settings"] is JsonArray
           orderby File.GetLastWriteTimeUtc(file) descending
           select new Receipt(
               Shard.Parse($"{json["shard"]}"),
               $"{json["fingerprint"]}",
               new RunRequest(
                   StudyPath.Short(Path.Combine(outputFolder, $"{json["study"]}")),
                   [.. json["settings"]!.AsArray().Select(setting => $"{setting}")],
                   Path.Combine(outputFolder, $"{json["working_folder"]}"),
                   json["only"]?.ToString())),
    ];

    private sealed record Receipt(Shard Shard, string Fingerprint, RunRequest Request);
}
