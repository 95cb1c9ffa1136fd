namespace Faultwave.Cli;

/// <summary>Finds the program's commands, steps, tables and examples, so that adding one is adding a file.</summary>
internal static class Discovery
{
    public static IReadOnlyList<Type> Types { get; } =
        [.. typeof(Discovery).Assembly.GetTypes().Where(type => type is { IsAbstract: false, IsNested: false })
            .OrderBy(type => type.Name, StringComparer.Ordinal)];

    /// <summary>A new instance of every class that derives from <typeparamref name="T"/>.</summary>
    public static IEnumerable<T> Create<T>() =>
        Types.Where(type => type.IsAssignableTo(typeof(T))).Select(type => (T)Activator.CreateInstance(type)!);
}
