using System.CommandLine;
using Faultwave.Cli;
using Faultwave.Cli.Commands;

namespace Faultwave.Tests.Docs;

public class ReferenceTests
{
    private const string Preamble = """
        # Command reference

        This page is made from the definitions behind `faultwave COMMAND --help`. Every command takes `--verbose`, which adds a stack trace
        to an error. The exit status is 0 when done, 2 when the input is at fault, and 1 otherwise. Results go to standard output; progress
        and warnings go to standard error. `--json` prints one JSON object and nothing else.

        """;

    [Fact]
    public void The_study_reference_is_current() => Recorded.AssertCurrent("docs/study-reference.md", Product.Succeed("schema", "--markdown").Output);

    [Fact]
    public void The_command_reference_is_current() =>
        Recorded.AssertCurrent("docs/commands.md", Preamble + string.Concat(App.Commands().Select(Section)));

    private static string Section(CliCommand command) =>
        $"\n## {command.Name}\n\n{command.Description}\n\n| Takes | Meaning |\n|---|---|\n{string.Concat(command.Symbols.Select(Row))}"
        + $"\n```console\n{string.Concat(command.Examples.Select(example => $"faultwave {example}\n"))}```\n";

    private static string Row(Symbol symbol)
    {
        string[] choices = [.. symbol.GetCompletions(System.CommandLine.Completions.CompletionContext.Empty).Select(item => item.Label)];
        string usage = symbol switch
        {
            Option option when option.Arity.MinimumNumberOfValues == 0 => string.Join(", ", option.Aliases.Append(option.Name)),
            Option option => $"{string.Join(", ", option.Aliases.Append(option.Name))} {option.HelpName ?? string.Join('|', choices)}".TrimEnd(),
            Argument { Arity.MinimumNumberOfValues: 0, Arity.MaximumNumberOfValues: 1 } => $"[{symbol.Name}]",
            Argument { Arity.MaximumNumberOfValues: > 1 } => $"{symbol.Name}...",
            _ => choices.Length > 0 ? string.Join('|', choices) : symbol.Name,
        };
        string meaning = (symbol is Option { Required: true } ? "Required. " : "") + symbol.Description;
        return $"| `{usage.Replace("|", "\\|")}` | {meaning.Replace("|", "\\|").Replace("\n", "<br>")} |\n";
    }
}
