namespace Faultwave.Cli.Studies;

/// <summary>
/// A table of a study. Its properties marked <see cref="KeyAttribute"/> are its keys: reading, validation, the run folder's
/// study.toml, the JSON Schema and the reference page all come from them. A step writes what it chose back into its table.
/// </summary>
internal abstract class StudyTable
{
    /// <summary>Where the table was typed; null for one that the program built.</summary>
    public TomlNode? Node { get; set; }

    /// <summary>Its dotted name in the study, such as simulation.fault.</summary>
    public string TableName { get; set; } = "";

    /// <summary>Checks what involves several keys. It runs after reading, inner tables first.</summary>
    public virtual void Validate()
    {
    }

    /// <summary>Whether the user typed this key.</summary>
    public bool IsGiven(string propertyName) => NodeOf(propertyName) is not null;

    /// <summary>The file and line of a key, or of one item of a list; the table's own when the key was not typed.</summary>
    public string PlaceOf(string propertyName, int? item = null)
    {
        TomlNode? node = NodeOf(propertyName);
        return (item is { } index ? node?.Items?.ElementAtOrDefault(index) ?? node : node)?.Place ?? Node?.Place ?? "study";
    }

    /// <summary>The key's dotted name, such as teleseismic.min_snr.</summary>
    public string KeyName(string propertyName) => $"{TableName}.{StudyKey.Of(GetType(), propertyName).Name}".TrimStart('.');

    /// <summary>"study.toml:14: table.key: problem".</summary>
    public InputException Error(string propertyName, string problem, int? item = null) =>
        new($"{PlaceOf(propertyName, item)}: {KeyName(propertyName)}: {problem}");

    /// <summary>"study.toml:12: [table]: problem".</summary>
    public InputException Error(string problem) => new($"{Node?.Place ?? "study"}: [{TableName}]: {problem}");

    /// <summary>Runs a library call on a key's value, and gives any fault that it finds the key's place.</summary>
    public T At<T>(string propertyName, Func<T> use)
    {
        try
        {
            return use();
        }
        catch (InputException error)
        {
            throw Error(propertyName, error.Message);
        }
    }

    private TomlNode? NodeOf(string propertyName)
    {
        string key = StudyKey.Of(GetType(), propertyName).Name;
        return Node?.Table?.FirstOrDefault(pair => pair.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;
    }
}

/// <summary>Marks a table that stands at the top of a study: an input, or the table of a step.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class SectionAttribute(string name, string description) : Attribute
{
    public string Name => name;

    public string Description => description;
}
