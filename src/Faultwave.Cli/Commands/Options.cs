using System.CommandLine;
using System.CommandLine.Parsing;
using Faultwave.Cli.Studies;
using Faultwave.Formats.Text;

namespace Faultwave.Cli.Commands;

/// <summary>The kinds of option that commands share. Numbers are read the same in every locale.</summary>
internal static class Options
{
    public static Option<string> Output(string description, bool required = false) =>
        new("--output", "-o") { Description = description, HelpName = "DIR", Required = required };

    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object and nothing else." };

    public static Option<int?> Threads() => Whole("--threads", "The most threads to use. Default: every core. Results do not depend on it.", 1);

    public static Option<string[]> Settings() =>
        new("--set") { Description = "Override a key of the study; may be repeated.", HelpName = "KEY=VALUE" };

    public static Argument<string> StudyFile() => new("STUDY") { Description = "The study file (TOML)." };

    /// <summary>One or more files, folders or globs; expand them with <see cref="FilesOf"/>.</summary>
    public static Argument<string[]> Files(string description) => new("FILE") { Description = description, Arity = ArgumentArity.OneOrMore };

    public static IReadOnlyList<string> FilesOf(IEnumerable<string>? arguments) => (arguments ?? []).Select(StudyPath.FromArgument).Files();

    public static Option<int?> Whole(string name, string description, int least, int most = int.MaxValue, bool required = false) => new(name)
    {
        Description = description,
        HelpName = "N",
        Required = required,
        CustomParser = result => Parse(result, name, result.Tokens[0].Value, least, most, whole: true) is { } value ? (int)value : null,
    };

    public static Option<double?> Number(
        string name, string unit, string description, double least = double.MinValue, double most = double.MaxValue, bool required = false) =>
            new(name)
            {
                Description = description,
                HelpName = unit,
                Required = required,
                CustomParser = result => Parse(result, name, result.Tokens[0].Value, least, most),
            };

    /// <summary>Numbers joined by commas. An option that was not given reads as an empty list.</summary>
    public static Option<double[]> Numbers(
        string name, string unit, string description, double least = double.MinValue, double most = double.MaxValue, bool required = false) =>
            new(name)
            {
                Description = description,
                HelpName = unit,
                Required = required,
                Arity = ArgumentArity.ExactlyOne,
                CustomParser = result =>
                    [.. result.Tokens[0].Value.Split(Separators(unit)).Select(item => Parse(result, name, item, least, most) ?? 0)],
            };

    /// <summary>One of an enum's values, spelled as in a study.</summary>
    public static Option<T?> Choice<T>(string name, string description, bool required = false)
        where T : struct, Enum
    {
        string[] choices = Spelling.Choices(typeof(T));
        var option = new Option<T?>(name) { Description = description, HelpName = string.Join('|', choices), Required = required };
        option.CompletionSources.Clear();
        option.CompletionSources.Add(choices);
        option.CustomParser = result =>
        {
            string typed = result.Tokens[0].Value;
            var choice = (T?)Spelling.ParseChoice(typeof(T), typed);
            if (choice is null)
            {
                result.AddError($"{name} cannot be \"{typed}\". {Spelling.Suggestion(typed, choices)}");
            }

            return choice;
        };
        return option;
    }

    /// <summary>Planes are printed as 178/53/-122, so they are read so too. Elsewhere 1/3 could mean a third.</summary>
    private static char[] Separators(string unit) => unit.StartsWith("STRIKE", StringComparison.Ordinal) ? [',', '/'] : [','];

    private static double? Parse(ArgumentResult result, string name, string text, double least, double most, bool whole = false)
    {
        string? rule = !TextValue.TryNumber(text, out double value) ? "a number"
            : whole && !double.IsInteger(value) ? "a whole number"
            : value < least ? (least == double.Epsilon ? "above 0" : Invariant($"at least {least}"))
            : value > most ? Invariant($"at most {most}")
            : null;
        if (rule is null)
        {
            return value;
        }

        result.AddError($"{name} must be {rule}, not {TextValue.Quoted(text)}.");
        return null;
    }
}
