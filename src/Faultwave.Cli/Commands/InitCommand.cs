using System.CommandLine;
using Faultwave.Cli.Examples;

namespace Faultwave.Cli.Commands;

internal sealed class InitCommand : CliCommand
{
    private readonly Argument<string> from = new("EXAMPLE|DATA_DIR")
    {
        Description = "A folder of your own records, or an example with synthetic data:\n"
            + string.Join('\n', Example.All.Select(example => $"{example.Name}: {example.Summary}")),
    };

    private readonly Argument<string> folder = new("DIR")
    {
        Description = "Where to write study.toml. Default: a folder named after the example, or the working folder.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public override string Name => "init";

    public override string Description => "Write a commented study, from an example or from what a folder holds.";

    public override IReadOnlyList<string> Examples => ["init damxung", "init my-records/ my-study"];

    public override IReadOnlyList<Symbol> Symbols => [from, folder];

    protected override void Execute(ParseResult parsed, Terminal terminal)
    {
        string name = parsed.GetRequiredValue(from);
        if (Directory.Exists(name) && Example.Find(name) is null)
        {
            StudyDraft draft = terminal.Working(null, work => new StudyDraft(name, parsed.GetValue(folder) ?? ".", work));
            draft.Write().ToList().ForEach(terminal.Warn);
            terminal.Line($"Wrote {draft.StudyPath}. Next: faultwave check {draft.StudyPath}");
            return;
        }

        Example example = Example.Find(name) ?? throw new InputException(
            $"\"{name}\" is neither a folder nor an example. {Spelling.Suggestion(name, [.. Example.All.Select(known => known.Name)])}");
        if (Directory.Exists(name) && Directory.EnumerateFileSystemEntries(name).Any() && !example.IsIn(name))
        {
            string own = Path.Combine(".", name);
            throw new InputException($"\"{name}\" is both an example and a folder here. Type {own} for the folder, or go elsewhere for the example.");
        }

        string study = terminal.Working(null, work => example.Write(parsed.GetValue(folder) ?? example.Name, work));
        terminal.Line($"Wrote {study}. Next: faultwave run {study}");
    }
}
