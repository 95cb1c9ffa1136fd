using System.Runtime.InteropServices;
using System.Text;
using Faultwave.Cli;

if (args is ["--version"])
{
    Console.WriteLine(App.Version);
    return 0;
}

// The first signal lets the run stop cleanly; a second ends it at once.
using var stop = new CancellationTokenSource();
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
bool plain = Environment.GetEnvironmentVariable("TERM") == "dumb";
return App.Run(args, new Terminal(Console.Out, Console.Error, stop.Token)
{
    ShowsProgress = !plain && !Console.IsErrorRedirected,
    ShowsStyle = !plain && !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("NO_COLOR") is null,
});
