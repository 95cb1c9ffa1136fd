using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Faultwave.Cli.Studies;

namespace Faultwave.Cli.Running;

/// <summary>Everything that decides a run's result: the version, the study before it runs, and the bytes of its files.</summary>
internal sealed class RunInputs
{
    private readonly string settings;
    private readonly Task<string[]> checksums;

    public RunInputs(Study study, string? only)
    {
        // A path with a placeholder belongs to each event's own run.
        Files =
            [.. study.Paths().Where(path => path.IsOnDisk && !EachEvent.HasPlaceholder(path.Text)).Files().Prepend(study.Path).Where(File.Exists)];
        settings = $"{App.Version}\n{only}\n{new StudyWriter(Path.GetDirectoryName(Path.GetFullPath(study.Path))!).Write(study)}";

        // Beside the run, since few runs need them before their end.
        checksums = Task.Run(() => Files.Select(Checksum).ToArray());
    }

    public IReadOnlyList<string> Files { get; }

    /// <summary>The SHA-256 of each file.</summary>
    public IReadOnlyList<string> Checksums => checksums.GetAwaiter().GetResult();

    /// <summary>The same for two runs exactly when one may use the other's finished parts.</summary>
    public string Fingerprint =>
        field ??= Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(settings + string.Concat(Checksums))))[..24];

    /// <summary>Where the study is a run folder's own, why its result may now differ from the one stored there.</summary>
    public IEnumerable<string> ChangesSinceStored(string studyPath)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(studyPath))!;
        if (Path.GetFileName(studyPath) != RunFolder.StudyFile
            || Json.ReadObject(Path.Combine(folder, RunFolder.ManifestFile)) is not { } manifest
            || manifest["inputs"] is not JsonArray stored)
        {
            yield break;
        }

        if ($"{manifest["faultwave_version"]}" is var version && version != App.Version)
        {
            yield return $"{studyPath} was first run by Faultwave {version}, and this is {App.Version}.";
        }

        ILookup<string, string> earlier = stored.OfType<JsonObject>()
            .ToLookup(input => Path.GetFullPath($"{input["path"]}", folder), input => $"{input["sha256"]}");
        string[] changed = [.. Files.Zip(Checksums).Skip(1).Where(input => !earlier[Path.GetFullPath(input.First)].Contains(input.Second))
            .Select(input => input.First)];
        if (changed.Length > 0)
        {
            yield return Invariant(
                $"{changed[0]}{(changed.Length > 1 ? $" (and {changed.Length - 1} more)" : "")} is new or changed since {studyPath} was written.");
        }
    }

    private static string Checksum(string path)
    {
        using FileStream stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }
}
