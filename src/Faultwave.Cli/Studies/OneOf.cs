namespace Faultwave.Cli.Studies;

internal interface IOneOf
{
    object Value { get; }
}

/// <summary>A key that takes either of two kinds of TOML value, such as a name or a list. Nest it for more. Match on its value.</summary>
internal sealed class OneOf<TFirst, TSecond> : IOneOf
    where TFirst : notnull
    where TSecond : notnull
{
    private OneOf(object value) => Value = value is IOneOf nested ? nested.Value : value;

    public object Value { get; }

    public static implicit operator OneOf<TFirst, TSecond>(TFirst value) => new(value);

    public static implicit operator OneOf<TFirst, TSecond>(TSecond value) => new(value);
}
