using System.Globalization;
using Faultwave.Cli.Studies;

namespace Faultwave.Cli.Running;

/// <summary>Share number <paramref name="Number"/>, from 1, of <paramref name="Count"/>. Items are dealt in turn, which evens out the work.</summary>
internal sealed record Shard(int Number, int Count)
{
    public const int Most = 100_000;

    public string Name => Invariant($"{Number}-of-{Count}");

    public static Shard Parse(string text) =>
        text.Split('/').Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int value) ? value : 0)
            .ToArray() is [>= 1 and var number, <= Most and var count]
        && number <= count
            ? new Shard(number, count)
            : throw new InputException($"--shard {text}: give I/N with I from 1 to N, as in 2/8.");

    public bool Owns(int index) => index % Count == Number - 1;
}

/// <summary>What was asked for on the command line: enough to read the same study again.</summary>
internal sealed record RunRequest(string StudyPath, IReadOnlyList<string> Settings, string WorkingFolder, string? Only)
{
    public Study ReadStudy() => Study.Read(StudyPath, Settings, WorkingFolder);
}
