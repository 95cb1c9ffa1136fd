namespace Faultwave.Cli.Studies;

internal static class TomlNodePaths
{
    /// <summary>The nested tables that hold this value under a dotted key, all at its place.</summary>
    public static TomlNode Under(this TomlNode value, string dottedKey) => Enumerable.Reverse(dottedKey.Split('.'))
        .Aggregate(value, (inner, key) => value with { Value = new OrderedDictionary<string, TomlNode> { [key] = inner } });
}
