using System.Collections;
using System.Reflection;
using System.Text.Json.Nodes;

namespace Faultwave.Cli.Studies;

/// <summary>The JSON Schema of a study, for editors, made from the table classes that validate it.</summary>
internal static class StudySchema
{
    public static JsonObject Build()
    {
        JsonObject properties = [.. Study.TextKeys.Select(key => Pair(key.Key, new JsonObject { ["type"] = "string", ["description"] = key.Value }))];
        foreach ((string name, Type type) in Study.Sections)
        {
            properties[name] = Described(Table(type), type.GetCustomAttribute<SectionAttribute>()!.Description);
        }

        return new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "Faultwave study",
            ["type"] = "object",
            ["properties"] = properties,
            ["additionalProperties"] = false,
        };
    }

    private static KeyValuePair<string, JsonNode?> Pair(string name, JsonNode value) => new(name, value);

    private static JsonObject Described(JsonObject schema, string description)
    {
        schema["description"] = description;
        return schema;
    }

    private static JsonObject Table(Type type)
    {
        StudyKey[] keys = StudyKey.AllOf(type);
        return new JsonObject
        {
            ["type"] = "object",
            ["properties"] = new JsonObject(
                keys.Select(key => Pair(key.Name, Described(Value(key.Property.PropertyType, key.Rules), key.Rules.Description)))),
            ["required"] = Json.Array(keys.Where(key => key.IsRequired).Select(key => key.Name)),
            ["additionalProperties"] = false,
        };
    }

    private static JsonObject Value(Type type, KeyAttribute rules) => (type = Nullable.GetUnderlyingType(type) ?? type) switch
    {
        _ when type == typeof(double) => Number("number", rules),
        _ when type == typeof(int) || type == typeof(long) => Number("integer", rules),
        _ when type == typeof(bool) => new JsonObject { ["type"] = "boolean" },
        { IsEnum: true } => new JsonObject { ["enum"] = Json.Array(Spelling.Choices(type)) },
        { IsArray: true } => List(type.GetElementType()!, rules),
        _ when type.IsAssignableTo(typeof(IOneOf)) => AnyOf(type.GenericTypeArguments.Select(alternative => Value(alternative, rules))),
        _ when type.IsAssignableTo(typeof(StudyTable)) => Table(type),
        _ when type.IsAssignableTo(typeof(IDictionary)) =>
            new JsonObject { ["type"] = "object", ["additionalProperties"] = Value(type.GenericTypeArguments[1], rules) },
        _ => new JsonObject { ["type"] = "string" },
    };

    private static JsonObject AnyOf(IEnumerable<JsonObject> schemas) => new() { ["anyOf"] = Json.Array(schemas) };

    private static JsonObject List(Type itemType, KeyAttribute rules)
    {
        var list = new JsonObject { ["type"] = "array", ["items"] = Value(itemType, rules) };
        if (rules.Count == 0 || itemType.IsArray)
        {
            return AnyOf([list, Value(itemType, rules)]);
        }

        (list["minItems"], list["maxItems"]) = (rules.Count, rules.Count);
        return list;
    }

    private static JsonObject Number(string type, KeyAttribute rules)
    {
        (string Name, double Value)[] bounds = [("minimum", rules.Min), ("exclusiveMinimum", rules.Above), ("maximum", rules.Max)];
        return [Pair("type", type), .. bounds.Where(bound => double.IsFinite(bound.Value)).Select(bound => Pair(bound.Name, bound.Value))];
    }
}
