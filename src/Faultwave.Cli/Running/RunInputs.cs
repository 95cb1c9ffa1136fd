using System.Security.Cryptography;
using System.Text;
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
        Files = [.. study.Paths().Where(path => path.IsOnDisk && !EachEvent.HasPlaceholder(path.Text)).Files().Prepend(study.Path).Where(File.Exists)];
        settings = $"{App.Version}\n{only}\n{new StudyWriter(Path.GetDirectoryName(Path.GetFullPath(study.Path))!).Write(study)}";

        // Beside the run, since few runs need them before their end.
        checksums = Task.Run(() => Files.Select(Checksum).ToArray());
    }

    public IReadOnlyList<string> Files { get; }

    /// <summary>The SHA-256 of each file.</summary>
    public IReadOnlyList<string> Checksums => checksums.GetAwaiter().GetResult();

    /// <summary>The same for two runs exactly when one may use the other's finished parts.</summary>
    public string Fingerprint => field ??= Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(settings + string.Concat(Checksums))))[..24];

    private static string Checksum(string path)
    {
        using FileStream stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }
}
