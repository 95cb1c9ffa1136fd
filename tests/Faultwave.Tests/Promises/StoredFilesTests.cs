using System.Text.Json.Nodes;
using Faultwave.Cli.Running;
using Faultwave.Cli.Studies;

namespace Faultwave.Tests.Promises;

/// <summary>Each format-N folder holds what that format's first release wrote. It is never rewritten, and must always open.</summary>
public sealed class StoredFilesTests : IDisposable
{
    private static readonly string Root = Recorded.PathOf("tests/Faultwave.Tests/Promises");
    private readonly TempFolder folder = new();

    public static TheoryData<int> Versions => [.. Enumerable.Range(1, ResultFiles.FormatVersion)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Versions))]
    public void Studies_with_every_default_filled_in_open(int version)
    {
        string[] studies = Directory.GetFiles(Stored(version, "studies"), "*.toml");
        Assert.NotEmpty(studies);
        Assert.All(studies, study => Assert.NotEmpty(Study.Read(study).Tables));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void A_run_folder_runs_again_to_its_result_and_can_be_run_into(int version)
    {
        string stored = Stored(version, "example");
        foreach (string file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            folder.Write(Path.GetRelativePath(stored, file), File.ReadAllBytes(file));
        }

        JsonNode earlier = JsonNode.Parse(File.ReadAllText(folder["run/result.json"]))!;
        earlier.AsObject().Remove("format_version");
        Assert.Empty(ResultComparison.Differences(earlier, Product.Result(folder["again"], "run", folder["run/study.toml"]), 1e-3));
        Assert.Empty(ResultComparison.Differences(earlier, Product.Result(folder["run"], "run", folder["study.toml"]), 1e-3));
    }

    private static string Stored(int version, string part) => Path.Combine(Root, Invariant($"format-{version}"), part);
}
