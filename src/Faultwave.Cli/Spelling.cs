using System.Text;

namespace Faultwave.Cli;

/// <summary>How names are spelled for users, and what a mistyped one may have meant.</summary>
internal static class Spelling
{
    /// <summary>VsKmS becomes vs_km_s; the newton keeps its capital.</summary>
    public static string Key(string propertyName) =>
        string.Concat(propertyName.Select((c, i) => char.IsUpper(c) && i > 0 ? $"_{c}" : $"{c}")).ToLowerInvariant() is var key
        && key.EndsWith("_nm", StringComparison.Ordinal) ? key[..^2] + "Nm" : key;

    /// <summary>BooreJoyner1984 becomes boore-joyner-1984; a name in capitals, such as SH or R1, stays as it is.</summary>
    public static string Choice(Enum value)
    {
        string name = value.ToString();
        var text = new StringBuilder();
        for (int i = 0; i < name.Length; i++)
        {
            text.Append(i > 0 && char.IsLower(name[i - 1]) && !char.IsLower(name[i]) ? "-" : "").Append(name[i]);
        }

        return name.Any(char.IsLower) ? text.ToString().ToLowerInvariant() : name;
    }

    public static string[] Choices(Type enumType) => [.. Enum.GetValues(enumType).Cast<Enum>().Select(Choice)];

    /// <summary>The choice that a user typed, in any case and with or without its hyphens; null if there is none such.</summary>
    public static Enum? ParseChoice(Type enumType, string text) =>
        Enum.GetValues(enumType).Cast<Enum>().FirstOrDefault(value =>
            value.ToString().Equals(string.Concat(text.Where(c => c is not ('-' or '_' or ' '))), StringComparison.OrdinalIgnoreCase));

    /// <summary>A sentence that offers the nearest name, or all of them when none is near.</summary>
    public static string Suggestion(string typed, IReadOnlyCollection<string> names)
    {
        // A key without its unit is the commonest slip, so a shared start counts as near.
        int Distance(string name) => name.StartsWith(typed + "_", StringComparison.OrdinalIgnoreCase) ? 1
            : Edits(typed.ToLowerInvariant(), name.ToLowerInvariant());
        return typed.Length < 100 && names.MinBy(Distance) is { } nearest && Distance(nearest) <= Math.Max(1, (typed.Length + 1) / 3)
            ? $"Did you mean \"{nearest}\"?"
            : $"The choices are: {string.Join(", ", names)}.";
    }

    private static int Edits(string a, string b)
    {
        int[] previous = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int[] current = [i + 1, .. new int[b.Length]];
            for (int j = 0; j < b.Length; j++)
            {
                current[j + 1] = Math.Min(Math.Min(current[j], previous[j + 1]) + 1, previous[j] + (a[i] == b[j] ? 0 : 1));
            }

            previous = current;
        }

        return previous[^1];
    }
}
