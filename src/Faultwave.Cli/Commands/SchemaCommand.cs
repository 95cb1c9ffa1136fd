using System.CommandLine;
using Faultwave.Cli.Studies;

namespace Faultwave.Cli.Commands;

internal sealed class SchemaCommand : CliCommand
{
    private readonly Option<bool> markdown = new("--markdown") { Description = "Print the reference page of every key instead." };

    public override string Name => "schema";

    public override string Description => "Print the JSON Schema of a study file, for an editor's completion and checks.";

    public override IReadOnlyList<string> Examples => ["schema > study.schema.json", "schema --markdown"];

    public override IReadOnlyList<Symbol> Symbols => [markdown];

    protected override void Execute(ParseResult parsed, Terminal terminal) =>
        terminal.Output.Write(parsed.GetValue(markdown) ? StudyReference.Markdown() : Json.Text(StudySchema.Build()));
}
