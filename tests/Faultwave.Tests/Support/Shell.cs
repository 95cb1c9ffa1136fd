using System.Diagnostics;

namespace Faultwave.Tests.Support;

/// <summary>Runs other programs, and ours in a process of its own.</summary>
internal static class Shell
{
    public static bool Has(string program) => Find(program) is not null;

    public static string? Find(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin")
        .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    public static Process Start(string program, IEnumerable<string> arguments, string? folder = null, params (string Name, string Value)[] variables)
    {
        var start =
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = folder };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start)!;
    }

    public static Outcome Run(string program, IEnumerable<string> arguments, string? folder = null, params (string Name, string Value)[] variables)
    {
        using Process process = Start(program, arguments, folder, variables);
        return Finish(process);
    }

    public static Outcome Finish(Process process)
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(8)))
        {
            process.Kill(entireProcessTree: true);
        }

        process.WaitForExit();
        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    public static string Succeeded(this Outcome outcome)
    {
        Assert.True(outcome.Status == 0, $"status {outcome.Status}: {outcome.Error}{outcome.Output}");
        return outcome.Output;
    }

    public static void WaitUntil(Func<bool> condition, string what)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); Thread.Sleep(50))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(3), $"Gave up waiting until {what}.");
        }
    }
}
