using System.Text.Json.Nodes;

namespace Faultwave.Tests.Cli;

/// <summary>Whole runs of every engine, repeated in a process with other settings of the machine.</summary>
public sealed class RepeatabilityTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("damxung")]
    [InlineData("lancang-aftershock")]
    [InlineData("lancang-doublet")]
    public void A_run_folders_study_gives_the_same_result_anywhere(string example)
    {
        Product.Succeed("init", example, folder.Path);
        JsonNode first = Product.Result(folder["first"], "run", folder["study.toml"], "--threads", "3");

        JsonNode again = Again("again", ["--threads", "1"], ("TZ", "Asia/Kathmandu"), ("LC_ALL", "tr_TR.UTF-8"));
        Assert.Equal(first.ToJsonString(), again.ToJsonString());
        Assert.Equal(File.ReadAllText(folder["first/study.toml"]), File.ReadAllText(folder["again/study.toml"]));

        // Narrower vectors add in another order, so the last digits may differ.
        AssertClose(first, Again("no-avx512", [], ("DOTNET_EnableAVX512", "0")));
        AssertClose(first, Again("no-avx2", [], ("DOTNET_EnableAVX2", "0")));
    }

    [Fact]
    public void Repeating_a_run_says_when_an_input_has_changed()
    {
        folder.Write("sites.csv", "name,latitude,longitude\ntown,25.1,100\n");
        Product.Succeed(
            "run", folder.Write("study.toml", ShardTests.Study(1)), "-o", folder["first"], "--set", $"simulation.sites={folder["sites.csv"]}");
        string Repeat() => Product.Succeed("run", folder["first/study.toml"], "-o", folder["again"]).Error;
        Assert.DoesNotContain("changed", Repeat());
        folder.Write("sites.csv", "name,latitude,longitude\ntown,25.2,100\n");
        Assert.Contains("sites.csv is new or changed", Repeat());
    }

    [Fact]
    public void Only_runs_one_step_and_never_drops_anothers_result()
    {
        string study = folder.Write("study.toml", ShardTests.Study(sites: 1) + "\n[rvt]\n");
        Assert.Equal(["format_version", "rvt"], Product.Result(folder["one"], "run", study, "--only", "rvt").AsObject().Select(pair => pair.Key));
        Product.Succeed("run", study, "-o", folder["both"]);
        Assert.Contains("would drop", Product.Refusal("run", study, "-o", folder["both"], "--only", "rvt"));
    }

    /// <summary>A wavenumber sum stops at the end of a vector, so its count of terms is no part of the result.</summary>
    private static void AssertClose(JsonNode expected, JsonNode actual) =>
        Assert.All(ResultComparison.Differences(expected, actual, 1e-3), difference => Assert.Contains(".wavenumbers.", difference));

    private JsonNode Again(string name, string[] flags, params (string Name, string Value)[] variables)
    {
        Shell.Run(Product.Executable, ["run", folder["first/study.toml"], "-o", folder[name], .. flags], null, variables).Succeeded();
        return JsonNode.Parse(File.ReadAllText(folder[$"{name}/result.json"]))!;
    }
}
