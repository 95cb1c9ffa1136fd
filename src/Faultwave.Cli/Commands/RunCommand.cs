using System.CommandLine;
using Faultwave.Cli.Running;

namespace Faultwave.Cli.Commands;

internal sealed class RunCommand : CliCommand
{
    private readonly Argument<string> study = Options.StudyFile();
    private readonly Option<string> output = Options.Output("The run folder. Default: NAME-run beside NAME.toml.");
    private readonly Option<string> only = new("--only") { Description = "Run this step, and any whose result it needs.", HelpName = "STEP" };
    private readonly Option<string[]> settings = Options.Settings();
    private readonly Option<int?> threads = Options.Threads();

    private readonly Option<string> shard = new("--shard")
    {
        Description = "Do share I, counted from 1, of N shares of the events or sites. Give every shard one folder, then merge it.",
        HelpName = "I/N",
    };

    public override string Name => "run";

    public override string Description => "Run a study's steps, and write the results and the report.";

    public override IReadOnlyList<string> Examples =>
        ["run study.toml", "run study.toml -o deep --set teleseismic.depths_km=[20,25,30]", "run study.toml --only simulation"];

    public override IReadOnlyList<Symbol> Symbols => [study, output, only, settings, threads, shard];

    protected override void Execute(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(study);
        string? step = parsed.GetValue(only);
        string folder = parsed.GetValue(output) ?? RunFolder.DefaultFor(path, step);
        var request = new RunRequest(path, parsed.GetValue(settings) ?? [], ".", step);
        if (parsed.GetValue(shard) is { } share)
        {
            Shards.Run(request, Shard.Parse(share), folder, terminal, parsed.GetValue(threads));
        }
        else
        {
            StudyRun.Execute(request.ReadStudy(), folder, terminal, parsed.GetValue(threads), step);
        }
    }
}
