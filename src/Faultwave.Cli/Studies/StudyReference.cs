using System.Reflection;
using System.Text;

namespace Faultwave.Cli.Studies;

/// <summary>The reference page of study keys, made from the table classes that validate them.</summary>
internal static class StudyReference
{
    private const string Preamble = """
        # Study reference

        `faultwave schema --markdown` writes this page from the definitions that validate a study. [Studies](studies.md) gives the rules
        of the file. Where no default is shown, the key is optional and its meaning says what happens without it.

        """;

    public static string Markdown()
    {
        var page = new StringBuilder(Preamble);
        page.Append("\n| Key | Meaning |\n|---|---|\n").AppendJoin("", Study.TextKeys.Select(key => $"| `{key.Key}` | {key.Value} |\n"));
        foreach ((string name, Type type) in Study.Sections.OrderBy(
            section => Running.Step.All.Select(step => step.TableType).ToList().IndexOf(section.Value)))
        {
            page.Append($"\n## [{name}]\n\n").Append(type.GetCustomAttribute<SectionAttribute>()!.Description);
            page.Append("\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n").AppendJoin("", Rows(type, ""));
        }

        return page.ToString();
    }

    private static IEnumerable<string> Rows(Type table, string prefix)
    {
        object defaults = Activator.CreateInstance(table)!;
        return StudyKey.AllOf(table).SelectMany(key =>
        {
            string fallback = key.IsRequired ? "required"
                : key.Property.GetValue(defaults) is { } value and not (StudyTable or Array { Length: 0 }) ? $"`{new StudyWriter(".").Value(value)}`"
                : "";
            string[] cells =
                [$"`{prefix}{key.Name}`", StudyBinder.Kind(key.Property.PropertyType) + Bounds(key.Rules), fallback, key.Rules.Description];
            return TablesIn(key.Property.PropertyType).Distinct().SelectMany(inner => Rows(inner, $"{prefix}{key.Name}."))
                .Prepend($"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|")))} |\n");
        });
    }

    private static IEnumerable<Type> TablesIn(Type type) => type.IsAssignableTo(typeof(StudyTable))
        ? [type]
        : (type.IsArray ? [type.GetElementType()!] : type.GenericTypeArguments).SelectMany(TablesIn);

    private static string Bounds(KeyAttribute rules) => string.Concat(
        rules.Count > 0 ? Invariant($", {rules.Count} values") : "",
        rules.Ascending ? ", increasing" : "",
        double.IsFinite(rules.Above) ? Invariant($", > {rules.Above}") : "",
        double.IsFinite(rules.Min) ? Invariant($", ≥ {rules.Min}") : "",
        double.IsFinite(rules.Max) ? Invariant($", ≤ {rules.Max}") : "");
}
