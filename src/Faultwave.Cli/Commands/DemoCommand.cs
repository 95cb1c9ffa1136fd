using System.CommandLine;
using Faultwave.Cli.Examples;
using Faultwave.Cli.Running;
using Faultwave.Cli.Studies;

namespace Faultwave.Cli.Commands;

internal sealed class DemoCommand : CliCommand
{
    private const string DefaultFolder = "faultwave-demo";

    private readonly Option<string> output = Options.Output($"The run folder; the study and its records go in DIR/input. Default: {DefaultFolder}.");
    private readonly Option<int?> threads = Options.Threads();

    public override string Name => "demo";

    public override string Description => "Run the Damxung study on synthetic records: records to source to shaking to report.";

    public override IReadOnlyList<string> Examples => ["demo", "demo -o damxung"];

    public override IReadOnlyList<Symbol> Symbols => [output, threads];

    protected override void Execute(ParseResult parsed, Terminal terminal)
    {
        string folder = parsed.GetValue(output) ?? DefaultFolder;
        string study = terminal.Working(parsed.GetValue(threads), work => Example.Find("damxung")!.Write(Path.Combine(folder, "input"), work));
        StudyRun.Execute(Study.Read(study), folder, terminal, parsed.GetValue(threads));
    }
}
