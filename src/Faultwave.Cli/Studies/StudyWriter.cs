using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text;
using Faultwave.Formats;
using Faultwave.Formats.Text;

namespace Faultwave.Cli.Studies;

/// <summary>Writes tables as TOML that reads back to the same values.</summary>
/// <param name="folder">Where the text will be saved; paths are rewritten to hold from there.</param>
internal sealed class StudyWriter(string folder)
{
    private const int LongestLine = 110;

    public static string Quoted(string text) => $"\"{string.Concat(text.Select(c => c switch
    {
        '"' or '\\' => $"\\{c}",
        _ when char.IsControl(c) => Invariant($"\\u{(int)c:X4}"),
        _ => $"{c}",
    }))}\"";

    public string Write(Study study)
    {
        var text = new StringBuilder($"title = {Quoted(study.Title)}\n");
        text.Append(study.Notice is null ? "" : $"notice = {Quoted(study.Notice)}\n");
        return text.AppendJoin("", study.Tables.Select(table => "\n" + Write(table))).ToString();
    }

    /// <summary>One top-level table, with its heading.</summary>
    public string Write(StudyTable table) => Section(table.GetType().GetCustomAttribute<SectionAttribute>()!.Name, table);

    public string Value(object value) => value switch
    {
        string text => Quoted(text),
        bool flag => flag ? "true" : "false",
        double number => Number(number),
        DateTime time => TextValue.Iso(time),
        Enum choice => Quoted(Spelling.Choice(choice)),
        StudyPath path => Quoted(path.IsOnDisk ? Rebased(path.FullPath) : path.Text),
        IOneOf either => Value(either.Value),
        Array items => $"[{string.Join(", ", items.Cast<object>().Select(Value))}]",
        StudyTable or IDictionary =>
            $"{{ {string.Join(", ", Pairs(value).Select(pair => $"{pair.Key} = {Value(pair.Value)}"))} }}".Replace("{  }", "{}"),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>The keys of a table or dictionary that have a value.</summary>
    public static IEnumerable<(string Key, object Value)> Pairs(object table) =>
        from pair in table is IDictionary map
            ? map.Keys.Cast<string>().Select(key => (Key: BareOrQuoted(key), Value: map[key]))
            : StudyKey.AllOf(table.GetType()).Select(key => (Key: key.Name, Value: key.Property.GetValue(table)))
        where pair.Value is not null
        select (pair.Key, pair.Value is IOneOf either ? either.Value : pair.Value);

    private static string BareOrQuoted(string key) =>
        key.Length > 0 && key.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') ? key : Quoted(key);

    private static string Number(double number) => double.IsFinite(number)
        ? number.ToString("R", CultureInfo.InvariantCulture).Replace("E+", "e").Replace("E", "e")
        : number > 0 ? "inf" : number < 0 ? "-inf" : "nan";

    private string Section(string name, object table)
    {
        StringBuilder text = new($"[{name}]\n"), inner = new();
        foreach ((string key, object value) in Pairs(table))
        {
            string line = $"{key} = {Value(value)}\n";
            if (line.Length > LongestLine && value is StudyTable or IDictionary)
            {
                inner.Append('\n').Append(Section($"{name}.{key}", value));
            }
            else if (line.Length > LongestLine && value is Array items and not (double[] or int[]))
            {
                text.Append(key).Append(" = [\n").AppendJoin("", items.Cast<object>().Select(item => $"  {Value(item)},\n")).Append("]\n");
            }
            else
            {
                text.Append(line);
            }
        }

        return text.Append(inner).ToString();
    }

    /// <summary>Relative where the two share a folder, so that they can move together; else absolute.</summary>
    private string Rebased(string path)
    {
        string from = Path.GetFullPath(folder), relative = Path.GetRelativePath(from, path);
        string[] parts = from.Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
        int climbs = relative.Split(Path.DirectorySeparatorChar).Count(part => part == "..");

        // Other programs climb out of a linked folder into its real parent.
        bool portable = climbs == 0 || (climbs < parts.Length && FileNames.Real(from) == Path.TrimEndingDirectorySeparator(from));
        return (portable ? relative : path).Replace('\\', '/');
    }
}
