using Faultwave.Cli.Studies;

namespace Faultwave.Cli.Exsim;

/// <summary>A study being put together from a control file. Each key keeps its line, so that the study's own rules name that line.</summary>
internal sealed class StudyDraft(string path)
{
    private readonly string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;

    public TomlNode Root => field ??= new TomlNode(TomlNode.NewTable(), $"{path}:1", folder);

    public List<string> Warnings { get; } = [];

    public void Warn(Item item, string warning) => Warnings.Add($"{item.Place}: {warning}");

    /// <summary>Sets dotted keys under a table. A null value leaves its key out.</summary>
    public void Set(Item from, string table, params ReadOnlySpan<(string Key, object? Value)> keys)
    {
        foreach ((string key, object? value) in keys)
        {
            if (value is not null)
            {
                Root.Override(Node(from, value).Under($"{table}.{key}".TrimStart('.')));
            }
        }
    }

    public TomlNode Table(Item from, params (string Key, object Value)[] keys) => new(
        new OrderedDictionary<string, TomlNode>(keys.Select(pair => KeyValuePair.Create(pair.Key, Node(from, pair.Value)))), from.Place, folder);

    /// <summary>A list of rows of numbers, each at its own line.</summary>
    public TomlNode Rows(IReadOnlyList<Item> rows, Func<Item, double[]> values) =>
        Node(rows[0], rows.Select(row => Node(row, values(row))).ToArray());

    private TomlNode Node(Item from, object value) => value as TomlNode ?? new TomlNode(
        value switch
        {
            Array items => items.Cast<object>().Select(item => Node(from, item)).ToList(),
            Enum choice => Spelling.Choice(choice),
            int whole => (long)whole,
            _ => value,
        },
        from.Place, folder);
}
