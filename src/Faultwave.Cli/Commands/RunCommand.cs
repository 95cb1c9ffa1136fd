using System.CommandLine;
using Faultwave.Cli.Running;
using Faultwave.Cli.Studies;

namespace Faultwave.Cli.Commands;

internal sealed class RunCommand : CliCommand
{
    private readonly Argument<string> study = Options.StudyFile();
    private readonly Option<string> output = Options.Output("The run folder. Default: NAME-run beside NAME.toml.");
    private readonly Option<string> only = new("--only") { Description = "Run this step, and any whose result it needs.", HelpName = "STEP" };
    private readonly Option<string[]> settings = Options.Settings();
    private readonly Option<int?> threads = Options.Threads();

    public override string Name => "run";

    public override string Description => "Run a study's steps, and write the results and the report.";

    public override IReadOnlyList<string> Examples =>
        ["run study.toml", "run study.toml -o deep --set teleseismic.depths_km=[20,25,30]", "run study.toml --only simulation"];

    public override IReadOnlyList<Symbol> Symbols => [study, output, only, settings, threads];

    protected override void Execute(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(study);
        string? step = parsed.GetValue(only);
        Study read = Study.Read(path, parsed.GetValue(settings));
        string folder = parsed.GetValue(output) ?? $"{Path.ChangeExtension(path, null)}{(step is null ? "" : "-" + Formats.FileNames.Safe(step))}-run";
        StudyRun.Execute(read, folder, terminal, parsed.GetValue(threads), step);
    }
}
