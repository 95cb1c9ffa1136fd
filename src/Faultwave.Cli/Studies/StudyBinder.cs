using System.Collections;
using System.Reflection;
using Faultwave.Formats.Text;

namespace Faultwave.Cli.Studies;

/// <summary>Fills table classes from TOML, and refuses whatever their keys do not allow.</summary>
internal static class StudyBinder
{
    public static StudyTable Table(Type type, TomlNode node, string name)
    {
        OrderedDictionary<string, TomlNode> pairs = node.Table ?? throw node.Error($"{name} must be a table, such as [{name}] or {{ key = value }}.");
        var table = (StudyTable)Activator.CreateInstance(type)!;
        (table.Node, table.TableName) = (node, name);
        StudyKey[] keys = StudyKey.AllOf(type);
        var seen = new HashSet<string>();
        foreach ((string typed, TomlNode value) in pairs)
        {
            StudyKey key = keys.FirstOrDefault(known => known.Name.Equals(typed, StringComparison.OrdinalIgnoreCase))
                ?? throw value.Error($"unknown key \"{typed}\" in [{name}]. {Spelling.Suggestion(typed, [.. keys.Select(known => known.Name)])}");
            if (!seen.Add(key.Name))
            {
                throw value.Error($"{name}.{key.Name} is given twice.");
            }

            if (value.Items is [] && !key.Rules.AllowEmpty && (key.IsRequired || key.Property.GetValue(table) is not Array { Length: 0 }))
            {
                throw value.Error($"{name}.{key.Name} is an empty list. Give at least one item{(key.IsRequired ? "" : ", or leave the key out")}.");
            }

            key.Property.SetValue(table, Value(key.Property.PropertyType, value, $"{name}.{key.Name}", key.Rules));
        }

        if (keys.FirstOrDefault(key => key.IsRequired && !seen.Contains(key.Name)) is { } missing)
        {
            throw node.Error($"[{name}] needs the key {missing.Name}. {missing.Rules.Description}");
        }

        table.Validate();
        return table;
    }

    /// <summary>The kind of value that a type takes, in a user's words.</summary>
    public static string Kind(Type type) => (type = Nullable.GetUnderlyingType(type) ?? type) switch
    {
        _ when type == typeof(double) => "a number",
        _ when type == typeof(int) || type == typeof(long) => "a whole number",
        _ when type == typeof(bool) => "true or false",
        _ when type == typeof(string) => "text",
        _ when type == typeof(StudyPath) => "a path or name",
        _ when type == typeof(DateTime) => "a time such as 2008-10-06T08:30:45Z",
        { IsEnum: true } => string.Join(" or ", Spelling.Choices(type).Select(choice => $"\"{choice}\"")),
        { IsArray: true } => $"a list (each {Kind(type.GetElementType()!)})",
        _ when type.IsAssignableTo(typeof(IOneOf)) => string.Join(", or ", type.GenericTypeArguments.Select(Kind)),
        _ => "a table",
    };

    private static object Value(Type type, TomlNode node, string name, KeyAttribute rules)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return node.Value switch
        {
            _ when type.IsAssignableTo(typeof(IOneOf)) => Alternative(type, node, name, rules),
            _ when type.IsArray => List(type.GetElementType()!, node, name, rules),
            _ when !Fits(type, node) => throw Mismatch(type, node, name),
            _ when type.IsAssignableTo(typeof(StudyTable)) => Table(type, node, name),
            _ when type.IsAssignableTo(typeof(IDictionary)) => Map(type, node, name, rules),
            long or double => Number(type, node, name, rules),
            string text when type.IsEnum => Spelling.ParseChoice(type, text)
                ?? throw node.Error($"{name} cannot be \"{text}\". {Spelling.Suggestion(text, Spelling.Choices(type))}"),
            string text when type == typeof(DateTime) => TextValue.TryUtc(text, out DateTime time) ? time : throw Mismatch(type, node, name),
            string text when type == typeof(StudyPath) => text.Length > 0 && !text.Contains('\0')
                ? new StudyPath(text, node.Folder, node.Place)
                : throw Mismatch(type, node, name),
            _ => node.Value,
        };
    }

    private static bool Fits(Type type, TomlNode node) => type.IsAssignableTo(typeof(IOneOf))
        ? type.GenericTypeArguments.Any(alternative => Fits(alternative, node))
        : node.Value switch
        {
            long or double => type == typeof(double) || type == typeof(int) || type == typeof(long),
            string => type == typeof(string) || type == typeof(StudyPath) || type == typeof(DateTime) || type.IsEnum,
            List<TomlNode> items => type.IsArray && (items.Count == 0 || Fits(type.GetElementType()!, items[0])),
            bool or DateTime => type == node.Value.GetType(),
            _ => type.IsAssignableTo(typeof(StudyTable)) || type.IsAssignableTo(typeof(IDictionary)),
        };

    private static InputException Mismatch(Type type, TomlNode node, string name) =>
        node.Error($"{name} must be {Kind(type)}, not " + node.Value switch
        {
            string text => TextValue.Quoted(text) + (TextValue.TryNumber(text, out _) ? ". Write a number without quotes." : "."),
            List<TomlNode> => "this list.",
            IDictionary => "a table.",
            var other => Invariant($"{other}."),
        });

    private static object Alternative(Type type, TomlNode node, string name, KeyAttribute rules)
    {
        Type chosen = type.GenericTypeArguments.FirstOrDefault(alternative => Fits(alternative, node))
            ?? type.GenericTypeArguments.FirstOrDefault(alternative => alternative.IsArray && Fits(alternative.GetElementType()!, node))
            ?? throw Mismatch(type, node, name);
        return Activator.CreateInstance(type, BindingFlags.Instance | BindingFlags.NonPublic, null, [Value(chosen, node, name, rules)], null)!;
    }

    private static Array List(Type itemType, TomlNode node, string name, KeyAttribute rules)
    {
        // One value may stand for a list of one.
        List<TomlNode> items = node.Items ?? (Fits(itemType, node) ? [node] : throw Mismatch(itemType.MakeArrayType(), node, name));
        if (rules.Count > 0 && !itemType.IsArray && items.Count != rules.Count)
        {
            throw node.Error(Invariant($"{name} needs {rules.Count} values in a list, not {items.Count}. {rules.Description}"));
        }

        var list = Array.CreateInstance(itemType, items.Count);
        for (int i = 0; i < items.Count; i++)
        {
            list.SetValue(Value(itemType, items[i], name, rules), i);
            if (rules.Ascending && i > 0 && list.GetValue(i) is IComparable later && later.CompareTo(list.GetValue(i - 1)) <= 0)
            {
                throw items[i].Error(Invariant($"{name} must increase, but {later} follows {list.GetValue(i - 1)}."));
            }
        }

        return list;
    }

    private static IDictionary Map(Type type, TomlNode node, string name, KeyAttribute rules)
    {
        var map = (IDictionary)Activator.CreateInstance(type)!;
        Type valueType = type.GenericTypeArguments[1];
        void Add(string key, TomlNode value)
        {
            if (value.Table is { } inner && !Fits(valueType, value))
            {
                // TOML reads an unquoted IU.ANMO = 1 as nested tables.
                inner.ToList().ForEach(pair => Add($"{key}.{pair.Key}", pair.Value));
            }
            else
            {
                map[key] = Value(valueType, value, $"{name}.{key}", rules);
            }
        }

        node.Table!.ToList().ForEach(pair => Add(pair.Key, pair.Value));
        return map;
    }

    private static object Number(Type type, TomlNode node, string name, KeyAttribute rules)
    {
        double number = node.Value is long whole ? whole : (double)node.Value;
        double largest = type == typeof(int) ? int.MaxValue : type == typeof(long) ? long.MaxValue : double.PositiveInfinity;
        string? rule = true switch
        {
            _ when double.IsNaN(number) || (double.IsInfinity(number) && !rules.AllowInfinity) => "finite",
            _ when type != typeof(double) && !double.IsInteger(number) => "a whole number",
            _ when number <= rules.Above && double.IsFinite(rules.Above) => Invariant($"above {rules.Above}"),
            _ when number < Math.Max(rules.Min, -largest) => Invariant($"at least {Math.Max(rules.Min, -largest)}"),
            _ when number > Math.Min(rules.Max, largest) => Invariant($"at most {Math.Min(rules.Max, largest)}"),
            _ => null,
        };
        return rule is null
            ? Convert.ChangeType(node.Value, type, System.Globalization.CultureInfo.InvariantCulture)
            : throw node.Error(Invariant($"{name} must be {rule}, not {number}. {rules.Description}"));
    }
}
