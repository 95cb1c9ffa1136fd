using Faultwave.Formats;

namespace Faultwave.Cli.Commands;

/// <summary>
/// The files, folders and globs of a command line. A stray file, or a damaged one in a folder, is a warning. A damaged file that was
/// named, or nothing readable at all, is an error.
/// </summary>
internal sealed class InputFiles(string[]? arguments)
{
    private readonly HashSet<string> named = [.. (arguments ?? []).Where(File.Exists).Select(Path.GetFullPath)];
    private readonly List<string> damage = [];
    private readonly HashSet<string> said = [];
    private SeismicFile? firstUnread;
    private bool anyRead;

    public IReadOnlyList<string> Paths { get; } = Options.FilesOf(arguments);

    /// <summary>Each file or archive member, read as it is asked for.</summary>
    public IEnumerable<SeismicFile> Scan(Terminal terminal) => Paths.SelectMany(path => Noted(path, SeismicFiles.Scan(path), terminal));

    /// <summary>Reports what a scan of one of the paths found.</summary>
    public IReadOnlyList<SeismicFile> Noted(string path, IReadOnlyList<SeismicFile> members, Terminal terminal)
    {
        foreach (SeismicFile file in members)
        {
            Rejection? unread = SeismicFiles.Unread(file);
            anyRead |= unread is null || file.Traces.Count + file.Channels.Count > 0;
            firstUnread ??= unread is null ? null : file;
            if (file.Damage is not null && file.Path == path && named.Contains(Path.GetFullPath(path)))
            {
                damage.Add(file.Damage);
            }
            else if (unread is not null && (Paths.Count > 1 || members.Count > 1))
            {
                terminal.Warn($"{unread}");
            }
            else if (file.Damage is not null)
            {
                damage.Add(file.Damage);
            }

            file.Warnings.Where(said.Add).ToList().ForEach(terminal.Warn);
        }

        return members;
    }

    /// <summary>Throws for what the scan found at fault.</summary>
    public void RequireSound()
    {
        if (damage.Count > 0)
        {
            throw new InputException(string.Join('\n', damage));
        }

        if (!anyRead && firstUnread is not null)
        {
            SeismicFiles.Whole(firstUnread.Path, [firstUnread]);
        }
    }
}
