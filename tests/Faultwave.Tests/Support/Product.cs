using System.Text.Json.Nodes;
using Faultwave.Cli;

namespace Faultwave.Tests.Support;

/// <summary>What a command printed and returned.</summary>
internal sealed record Outcome(int Status, string Output, string Error);

/// <summary>Runs the program's commands in this process, as a user would type them.</summary>
internal static class Product
{
    /// <summary>The built program, for tests that need a process of its own.</summary>
    public static string Executable => Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "faultwave.exe" : "faultwave");

    /// <summary>The variable that lets a script call the built program by name.</summary>
    public static (string Name, string Value) OnPath =>
        ("PATH", $"{AppContext.BaseDirectory}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}");

    public static Outcome Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int status = App.Run(args, new Terminal(output, error, CancellationToken.None));
        return new Outcome(status, output.ToString(), error.ToString());
    }

    public static Outcome Succeed(params string[] args)
    {
        Outcome outcome = Run([.. args, "--verbose"]);
        Assert.True(outcome.Status == 0, $"faultwave {string.Join(' ', args)} gave status {outcome.Status}: {outcome.Error}");
        return outcome;
    }

    /// <summary>The message of a command that must refuse its input with status 2.</summary>
    public static string Refusal(params string[] args)
    {
        Outcome outcome = Run(args);
        Assert.True(outcome.Status == 2, $"faultwave {string.Join(' ', args)} gave status {outcome.Status}: {outcome.Error}");
        return outcome.Error;
    }

    /// <summary>What a command prints with --json.</summary>
    public static JsonNode Ask(params string[] args) => JsonNode.Parse(Succeed([.. args, "--json"]).Output)!;

    /// <summary>Runs a command with -o, and returns the folder's result.json.</summary>
    public static JsonNode Result(string folder, params string[] args)
    {
        Succeed([.. args, "-o", folder]);
        return JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "result.json")))!;
    }

    public static double Number(this JsonNode? node, string field) => node![field]!.GetValue<double>();

    public static double[] Numbers(this JsonNode? node, string field) => [.. node![field]!.AsArray().Select(item => item!.GetValue<double>())];
}
