using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Faultwave.Cli.Studies;

/// <summary>
/// Marks a property as a key. Its type may be double, int, long, bool, string, DateTime, an enum, <see cref="StudyPath"/>, another
/// <see cref="StudyTable"/>, <see cref="OneOf{TFirst, TSecond}"/>, or an array or string-keyed Dictionary of those. Nullable means
/// "choose for me"; C#'s <c>required</c> makes the key required. Bounds apply to every number inside.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class KeyAttribute(string description) : Attribute
{
    /// <summary>A sentence for the reference page. Say how the value is chosen if it has no fixed default.</summary>
    public string Description => description;

    /// <summary>The key, where it is not the property's name in snake case.</summary>
    public string? Name { get; set; }

    public double Min { get; set; } = double.NegativeInfinity;

    public double Max { get; set; } = double.PositiveInfinity;

    /// <summary>A lower bound that is itself not allowed.</summary>
    public double Above { get; set; } = double.NegativeInfinity;

    /// <summary>The length of the innermost lists; 0 for any.</summary>
    public int Count { get; set; }

    /// <summary>Whether a list of numbers must increase.</summary>
    public bool Ascending { get; set; }

    /// <summary>Whether an empty list is allowed. It always is where the default is an empty list.</summary>
    public bool AllowEmpty { get; set; }

    /// <summary>Whether inf is a value.</summary>
    public bool AllowInfinity { get; set; }
}

/// <summary>One key of a table class.</summary>
internal sealed record StudyKey(string Name, PropertyInfo Property, KeyAttribute Rules)
{
    private static readonly ConcurrentDictionary<Type, StudyKey[]> Cache = new();

    public bool IsRequired => Property.IsDefined(typeof(RequiredMemberAttribute));

    /// <summary>The keys of a table class, those of its base classes first.</summary>
    public static StudyKey[] AllOf(Type table) => Cache.GetOrAdd(table, type =>
    [
        .. from property in type.GetProperties()
           let rules = property.GetCustomAttribute<KeyAttribute>()
           where rules is not null
           orderby property.DeclaringType == type, property.MetadataToken
           select new StudyKey(rules.Name ?? Spelling.Key(property.Name), property, rules),
    ]);

    public static StudyKey Of(Type table, string propertyName) => AllOf(table).Single(key => key.Property.Name == propertyName);
}
