using System.CommandLine;
using Faultwave.Cli.Running;

namespace Faultwave.Cli.Commands;

internal sealed class MergeCommand : CliCommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "The run folder that every shard was given with -o." };
    private readonly Option<int?> threads = Options.Threads();

    public override string Name => "merge";

    public override string Description => "Join the shards of a run into the result of a single run, or name those that are missing.";

    public override IReadOnlyList<string> Examples => ["merge study-run"];

    public override IReadOnlyList<Symbol> Symbols => [folder, threads];

    protected override void Execute(ParseResult parsed, Terminal terminal) =>
        Shards.Merge(parsed.GetRequiredValue(folder), terminal, parsed.GetValue(threads));
}
