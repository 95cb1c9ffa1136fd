using System.CommandLine;
using System.Text.Json.Nodes;
using Faultwave.Cli;
using Faultwave.Cli.Studies;

namespace Faultwave.Tests.Promises;

/// <summary>names.txt holds every command, flag, study key and choice that users' scripts may rely on. It only grows.</summary>
public class NamesTests
{
    private const string File = "tests/Faultwave.Tests/Promises/names.txt";

    private static string[] Promised => System.IO.File.ReadAllLines(Recorded.PathOf(File));

    private static string[] Present => [.. App.Commands().SelectMany(command => command.Symbols.OfType<Option>()
            .SelectMany(option => option.Aliases.Append(option.Name)).Select(flag => $"{command.Name} {flag}").Append(command.Name))
        .Select(words => $"faultwave {words}").Concat(Keys(StudySchema.Build(), ""))];

    [Fact]
    public void No_promised_name_is_gone() => Assert.Empty(Promised.Except(Present));

    [Fact]
    public void Every_name_is_recorded() =>
        Recorded.AssertCurrent(File, string.Concat(Promised.Union(Present).Order(StringComparer.Ordinal).Select(name => name + "\n")));

    private static IEnumerable<string> Keys(JsonNode? schema, string name) => schema switch
    {
        JsonObject node when node["properties"] is JsonObject keys => keys.Select(key => (Name: $"{name}.{key.Key}".TrimStart('.'), key.Value))
            .SelectMany(key => Keys(key.Value, key.Name).Prepend(key.Name)),
        JsonObject node when node["enum"] is JsonArray choices => choices.Select(choice => $"{name} = \"{choice}\""),
        JsonObject node when node["anyOf"] is JsonArray kinds => kinds.SelectMany(kind => Keys(kind, name)),
        JsonObject node => Keys(node["items"] ?? node["additionalProperties"], name),
        _ => [],
    };
}
