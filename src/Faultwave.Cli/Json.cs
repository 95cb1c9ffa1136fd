using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using Faultwave.Numerics;

namespace Faultwave.Cli;

/// <summary>The JSON that results are written as. A number that is not finite becomes null.</summary>
internal static class Json
{
    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static JsonArray Array(IEnumerable<double> values) => [.. values.Select(value => (JsonNode)value)];

    public static JsonArray Array(IEnumerable<string> values) => [.. values.Select(value => (JsonNode)value)];

    public static JsonArray Array(IEnumerable<JsonNode?> values) => [.. values];

    public static JsonArray Pair(Interval interval) => Array([interval.Low, interval.High]);

    public static JsonArray Rejected(IEnumerable<Rejection> rejections) =>
        Array(rejections.Select(rejection => new JsonObject { ["id"] = rejection.Id, ["reason"] = rejection.Reason }));

    public static JsonObject Map(IEnumerable<KeyValuePair<string, double>> values) =>
        [.. values.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))];

    /// <summary>The object in a file that a run wrote; null if the file is absent or holds something else.</summary>
    public static JsonObject? ReadObject(string path)
    {
        try
        {
            return File.Exists(path) ? JsonNode.Parse(File.ReadAllText(path)) as JsonObject : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static string Text(JsonNode node)
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream, Options))
        {
            Write(writer, node);
        }

        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length) + "\n";
    }

    private static void Write(Utf8JsonWriter writer, JsonNode? node)
    {
        switch (node)
        {
            case JsonObject fields:
                writer.WriteStartObject();
                foreach ((string name, JsonNode? value) in fields)
                {
                    writer.WritePropertyName(name);
                    Write(writer, value);
                }

                writer.WriteEndObject();
                break;
            case JsonArray items:
                writer.WriteStartArray();
                foreach (JsonNode? item in items)
                {
                    Write(writer, item);
                }

                writer.WriteEndArray();
                break;
            case JsonValue value when !(value.TryGetValue(out double number) && !double.IsFinite(number)):
                value.WriteTo(writer);
                break;
            default:
                writer.WriteNullValue();
                break;
        }
    }
}
