namespace Faultwave.Cli.Studies;

/// <summary>A value of a study, and where it was typed.</summary>
/// <param name="Value">A string, long, double, bool, UTC DateTime, List of nodes, or OrderedDictionary of nodes.</param>
/// <param name="Place">As errors name it: "study.toml:14".</param>
/// <param name="Folder">What its paths are relative to.</param>
internal sealed record TomlNode(object Value, string Place, string Folder)
{
    public OrderedDictionary<string, TomlNode>? Table => Value as OrderedDictionary<string, TomlNode>;

    public List<TomlNode>? Items => Value as List<TomlNode>;

    public static OrderedDictionary<string, TomlNode> NewTable() => [];

    public InputException Error(string problem) => new($"{Place}: {problem}");

    /// <summary>A copy with every text inside it changed.</summary>
    public TomlNode WithTexts(Func<string, string> change) => this with
    {
        Value = Value switch
        {
            string text => change(text),
            List<TomlNode> items => items.ConvertAll(item => item.WithTexts(change)),
            OrderedDictionary<string, TomlNode> table =>
                new OrderedDictionary<string, TomlNode>(table.Select(pair => KeyValuePair.Create(pair.Key, pair.Value.WithTexts(change)))),
            _ => Value,
        },
    };

    /// <summary>Lays another table over this one, key by key.</summary>
    public void Override(TomlNode other)
    {
        foreach ((string typed, TomlNode value) in other.Table!)
        {
            string key = Table!.Keys.FirstOrDefault(known => known.Equals(typed, StringComparison.OrdinalIgnoreCase), typed);
            if (value.Table is not null && Table.TryGetValue(key, out TomlNode? present) && present.Table is not null)
            {
                present.Override(value);
            }
            else
            {
                Table[key] = value;
            }
        }
    }
}
