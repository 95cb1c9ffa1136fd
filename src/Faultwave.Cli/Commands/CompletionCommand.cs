using System.CommandLine;

namespace Faultwave.Cli.Commands;

/// <summary>Scripts that ask the program itself for its words, so that they never fall behind it.</summary>
internal sealed class CompletionCommand : CliCommand
{
    private const string Bash = """
        _faultwave() {
          local word=${COMP_WORDS[COMP_CWORD]} line=${COMP_LINE:0:COMP_POINT} found
          line=${line#* }
          COMPREPLY=()
          while IFS= read -r found; do
            [[ -n $found && $found == "$word"* && $found != /* && ( $word == -* || $found != -* ) ]] && COMPREPLY+=("$found")
          done < <(faultwave "[suggest:${#line}]" "$line" 2>/dev/null)
        }
        complete -o default -F _faultwave faultwave
        """;

    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = Bash,
        ["zsh"] = "autoload -U +X bashcompinit && bashcompinit\n" + Bash,
    };

    private readonly Argument<string> shell = new Argument<string>("SHELL") { Description = "The shell." }.AcceptOnlyFromAmong([.. Scripts.Keys]);

    public override string Name => "completion";

    public override string Description => "Print the script that gives a shell tab completion.";

    public override IReadOnlyList<string> Examples => ["completion bash >> ~/.bashrc"];

    public override IReadOnlyList<Symbol> Symbols => [shell];

    protected override void Execute(ParseResult parsed, Terminal terminal) => terminal.Line(Scripts[parsed.GetRequiredValue(shell)]);
}
