using System.CommandLine;

namespace Faultwave.Cli.Commands;

/// <summary>A command. Bad input is an <see cref="InputException"/>; returning means done.</summary>
internal abstract class CliCommand
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    /// <summary>Command lines for the help, each without the leading "faultwave".</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>Its arguments and options; see <see cref="Options"/> for the usual kinds.</summary>
    public abstract IReadOnlyList<Symbol> Symbols { get; }

    public Command Build(Terminal terminal)
    {
        var command = new Command(Name, Description);
        Symbols.OfType<Argument>().ToList().ForEach(command.Add);
        Symbols.OfType<Option>().ToList().ForEach(command.Add);
        command.SetAction(parsed => Execute(parsed, terminal));
        return command;
    }

    protected abstract void Execute(ParseResult parsed, Terminal terminal);
}
