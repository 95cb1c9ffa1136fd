using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using Faultwave.Cli.Studies;
using Faultwave.Formats;

namespace Faultwave.Cli.Running;

/// <summary>
/// A run's folder. Files are written aside and moved in together at the end, result.json last, so that a run which fails or is
/// killed leaves the earlier results as they were. run.json lists what a run wrote; nothing else in the folder is ever touched.
/// </summary>
internal sealed class RunFolder : IDisposable
{
    public const string ResultFile = "result.json", ReportFile = "report.html", StudyFile = "study.toml", ManifestFile = "run.json";
    private const string WorkFolder = ".faultwave";

    private readonly FileStream folderLock;
    private readonly string staging;
    private readonly string[] inputs;
    private readonly bool created;

    private RunFolder(string path, string[] inputs)
    {
        (Path, this.inputs, created) = (path, inputs, !Directory.Exists(path));
        staging = At($"{WorkFolder}/staging");
        try
        {
            Directory.CreateDirectory(At(WorkFolder));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot make the run folder: {error.Message} Give another with -o.", error);
        }

        try
        {
            folderLock = new FileStream(At($"{WorkFolder}/lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException error)
        {
            throw new InputException($"{path}: another run is writing to this folder. Wait for it, or give another folder with -o.", error);
        }
    }

    public string Path { get; }

    private bool IsCommitting => File.Exists(Staged(ManifestFile));

    public static bool IsRunFolder(string path) =>
        Directory.Exists(System.IO.Path.Combine(path, WorkFolder))
        || (File.Exists(System.IO.Path.Combine(path, ManifestFile)) && File.Exists(System.IO.Path.Combine(path, ResultFile)));

    /// <summary>Locks the folder, and refuses at once one whose files the run may not replace.</summary>
    public static RunFolder Open(string path, Study study)
    {
        var folder = new RunFolder(path, [.. study.Paths().Where(input => input.IsOnDisk).Files().Prepend(study.Path).Where(File.Exists)]);
        try
        {
            if (folder.IsCommitting)
            {
                // The last run was killed while moving its finished files in.
                folder.MoveIn();
            }

            folder.ClearStaging();
            folder.RefuseReplacing([ResultFile, ReportFile, StudyFile, ManifestFile]);
            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    /// <summary>Where a file of the run folder is written until <see cref="Commit"/>.</summary>
    public string Staged(string relativePath)
    {
        string path = System.IO.Path.GetFullPath(relativePath, staging);
        return path.StartsWith(staging + System.IO.Path.DirectorySeparatorChar, StringComparison.Ordinal)
            ? path
            : throw new InputException($"The output name \"{relativePath}\" leads out of the run folder.");
    }

    public void Commit()
    {
        string[] files = [.. Directory.GetFiles(staging, "*", SearchOption.AllDirectories)
            .Select(file => System.IO.Path.GetRelativePath(staging, file).Replace('\\', '/')).Order(StringComparer.Ordinal)];
        RefuseReplacing(files);
        var manifest = new JsonObject
        {
            ["format_version"] = StudyRun.FormatVersion,
            ["faultwave_version"] = App.Version,
            ["inputs"] = Json.Array(inputs.Select(input => new JsonObject { ["path"] = Relative(input), ["sha256"] = Checksum(input) })),
            ["files"] = Json.Array(files),
        };
        AtomicFile.WriteText(Staged(ManifestFile), Json.Text(manifest));
        MoveIn();
    }

    public void Dispose()
    {
        if (!IsCommitting)
        {
            ClearStaging();
        }

        folderLock.Dispose();
        RemoveIfEmpty(At(WorkFolder));
        if (created)
        {
            RemoveIfEmpty(Path);
        }
    }

    private static string Checksum(string path)
    {
        using FileStream stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    private static void RemoveIfEmpty(string folder)
    {
        if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }

    private static string[] FilesListedIn(string manifest)
    {
        try
        {
            return File.Exists(manifest) && JsonNode.Parse(File.ReadAllText(manifest)) is JsonObject { } json && json["files"] is JsonArray files
                ? [.. files.Select(file => $"{file}").Where(file => !System.IO.Path.IsPathRooted(file) && !file.Split('/', '\\').Contains("..")), ManifestFile]
                : [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private string At(string relativePath) => System.IO.Path.GetFullPath(System.IO.Path.Combine(Path, relativePath));

    private string Relative(string input) => System.IO.Path.GetRelativePath(Path, input).Replace('\\', '/');

    private void RefuseReplacing(string[] files)
    {
        string[] earlier = FilesListedIn(At(ManifestFile));
        FileNames.RefuseOverwritingInputs(files.Concat(earlier).Select(At), inputs);
        if (files.Except(earlier).FirstOrDefault(file => System.IO.Path.Exists(At(file))) is { } foreign)
        {
            throw new InputException($"{System.IO.Path.Combine(Path, foreign)}: no run wrote this, and the run would replace it. Give another folder with -o.");
        }
    }

    /// <summary>Can be repeated from any point at which it was cut off.</summary>
    private void MoveIn()
    {
        string[] files = FilesListedIn(Staged(ManifestFile));
        if (File.Exists(Staged(ResultFile)))
        {
            File.Delete(At(ResultFile));
        }

        foreach (string stale in FilesListedIn(At(ManifestFile)).Except(files).Select(At).Where(File.Exists))
        {
            File.Delete(stale);
            RemoveIfEmpty(System.IO.Path.GetDirectoryName(stale)!);
        }

        foreach (string file in files.OrderBy(file => Array.IndexOf([ResultFile, ManifestFile], file)).Where(file => File.Exists(Staged(file))))
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(At(file))!);
            File.Move(Staged(file), At(file), overwrite: true);
        }
    }

    private void ClearStaging()
    {
        if (Directory.Exists(staging))
        {
            Directory.Delete(staging, recursive: true);
        }
    }
}
