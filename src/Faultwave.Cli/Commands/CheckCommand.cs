using System.CommandLine;
using Faultwave.Cli.Running;
using Faultwave.Cli.Studies;
using Faultwave.Reports;

namespace Faultwave.Cli.Commands;

internal sealed class CheckCommand : CliCommand
{
    private readonly Argument<string> study = Options.StudyFile();
    private readonly Option<string[]> settings = Options.Settings();
    private readonly Option<int?> threads = Options.Threads();

    public override string Name => "check";

    public override string Description => "Validate a study and its data, and say what would be used and left out.";

    public override IReadOnlyList<string> Examples => ["check study.toml", "check study.toml --set teleseismic.min_snr=2"];

    public override IReadOnlyList<Symbol> Symbols => [study, settings, threads];

    protected override void Execute(ParseResult parsed, Terminal terminal)
    {
        Study read = Study.Read(parsed.GetRequiredValue(study), parsed.GetValue(settings));
        IReadOnlyList<ReportSection> sections = terminal.Working(
            parsed.GetValue(threads), work => EachEvent.Of(read) is { } each ? [each.Check(work)] : new StudyRun(read, work, null).Check());
        Summary.Print(terminal, read, sections, everything: true);
        terminal.Line("The study is ready to run.");
    }
}
