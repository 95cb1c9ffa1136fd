using System.IO.Enumeration;

namespace Faultwave.Cli.Studies;

/// <summary>A file, folder or glob, relative to where it was typed. It also serves keys that take a built-in name or a file.</summary>
internal sealed class StudyPath(string text, string folder, string place)
{
    private bool isName;

    /// <summary>As typed.</summary>
    public string Text => text;

    public string Place => place;

    /// <summary>Either slash separates folders, so that a study moves between systems.</summary>
    public string FullPath => Path.GetFullPath(text.Replace('\\', '/'), folder);

    /// <summary>Whether this names something on disk, so that it must be rewritten when the study moves.</summary>
    public bool IsOnDisk => !isName && (Path.Exists(FullPath) || text.AsSpan().ContainsAny("/\\*?"));

    /// <summary>A path from the command line, or one that the program chose.</summary>
    public static StudyPath FromArgument(string path) => new(path, Directory.GetCurrentDirectory(), "");

    /// <summary>A built-in name that the program chose.</summary>
    public static StudyPath Named(string name) => new(name, Directory.GetCurrentDirectory(), "") { isName = true };

    /// <summary>A path as short as the working folder allows, for messages.</summary>
    public static string Short(string path) =>
        Path.GetRelativePath(".", path) is var relative && relative.Length < Path.GetFullPath(path).Length ? relative : Path.GetFullPath(path);

    /// <summary>The built-in name that this is, in any case, or null. A name outranks a file so called.</summary>
    public string? AsName(IEnumerable<string> names)
    {
        string? name = names.FirstOrDefault(candidate => candidate.Equals(text, StringComparison.OrdinalIgnoreCase));
        isName |= name is not null;
        return name;
    }

    /// <summary>The one file meant, or an error at the place where it was typed.</summary>
    public string File() => Files() is [var only] && !Directory.Exists(FullPath) ? only : throw Error("must name one file.");

    /// <summary>Every file meant, in ordinal order. Folders are searched to any depth, but for hidden files and run folders.</summary>
    public IReadOnlyList<string> Files()
    {
        string[] files = [.. Matches(FullPath).SelectMany(FilesUnder).Distinct().Order(StringComparer.Ordinal).Select(Short)];
        return files.Length > 0 ? files : throw Error(Directory.Exists(FullPath) ? "is a folder with no files in it."
            : text.AsSpan().ContainsAny('*', '?') ? $"matches no file (looked for {FullPath})."
            : $"does not exist (looked for {FullPath}).");
    }

    public InputException Error(string problem) => new($"{place}{(place.Length > 0 ? ": " : "")}\"{text}\" {problem}");

    public override string ToString() => text;

    private static IEnumerable<string> Matches(string path)
    {
        if (Path.Exists(path))
        {
            return [path];
        }

        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        IEnumerable<string> parents = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(path)) is { } parent
            ? Matches(parent).Where(Directory.Exists)
            : [];
        return name == "**"
            ? parents.SelectMany(FoldersUnder)
            : parents.SelectMany(Entries).Where(entry => FileSystemName.MatchesSimpleExpression(name, Path.GetFileName(entry), ignoreCase: false));
    }

    private static IEnumerable<string> Entries(string folder) =>
        Directory.EnumerateFileSystemEntries(folder).Where(entry => !Path.GetFileName(entry).StartsWith('.'));

    private static IEnumerable<string> FoldersUnder(string top)
    {
        // Real paths are remembered, so that a link back up the tree ends.
        var seen = new HashSet<string>();
        var pending = new Queue<string>([top]);
        while (pending.TryDequeue(out string? next))
        {
            if (seen.Add(Formats.FileNames.Real(next)))
            {
                yield return next;
                foreach (string inner in Entries(next).Where(Directory.Exists).Where(inner => !Running.RunFolder.IsRunFolder(inner))
                    .Order(StringComparer.Ordinal))
                {
                    pending.Enqueue(inner);
                }
            }
        }
    }

    private static IEnumerable<string> FilesUnder(string path) =>
        Directory.Exists(path) ? FoldersUnder(path).SelectMany(Entries).Where(System.IO.File.Exists) : [path];
}

internal static class StudyPaths
{
    /// <summary>The files of several paths, each once.</summary>
    public static IReadOnlyList<string> Files(this IEnumerable<StudyPath> paths) => [.. paths.SelectMany(path => path.Files()).Distinct()];
}
