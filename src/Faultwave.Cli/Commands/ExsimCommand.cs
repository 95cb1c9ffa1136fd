using System.CommandLine;
using Faultwave.Cli.Exsim;
using Faultwave.Cli.Running;

namespace Faultwave.Cli.Commands;

internal sealed class ExsimCommand : CliCommand
{
    private readonly Argument<string> control = new("CONTROL_FILE") { Description = "A control file of exsim_beta, EXSIM_DMB, EXSIM12 or EXSIM14." };
    private readonly Option<string> output = Options.Output(
        "The run folder, which also takes EXSIM's own files. Default: NAME-run beside the control file.");
    private readonly Option<int?> threads = Options.Threads();

    private readonly Option<bool> exsim14 = new("--exsim14")
    {
        Description = "Take the file as EXSIM14's. It shares EXSIM12's layout, and is otherwise known only by its own options.",
    };

    public override string Name => "exsim";

    public override string Description => "Run an EXSIM control file, and write that version's output files beside the usual results.";

    public override IReadOnlyList<string> Examples => ["exsim exsim_dmb.params", "exsim Example_EXSIM12.par -o results --threads 4"];

    public override IReadOnlyList<Symbol> Symbols => [control, output, threads, exsim14];

    protected override void Execute(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(control);
        string folder = parsed.GetValue(output) ?? RunFolder.DefaultFor(path);
        StudyRun.Execute(ControlFile.Read(path, parsed.GetValue(exsim14)), folder, terminal, parsed.GetValue(threads));
    }
}
