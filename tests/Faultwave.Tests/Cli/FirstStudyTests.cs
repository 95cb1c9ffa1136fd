using System.Text.Json.Nodes;

namespace Faultwave.Tests.Cli;

/// <summary>What a new user meets: init on a folder, the editor's schema, and the shell's completion.</summary>
public sealed class FirstStudyTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("teleseismic/chile-2010-03-04", "[teleseismic]")]
    [InlineData("teleseismic/myanmar-2025-03-28", "[teleseismic]")]
    [InlineData("teleseismic/damxung-2008-10-06-solutions-only", "[catalog]")]
    public void A_folder_of_real_files_becomes_a_study_that_is_ready(string data, string step)
    {
        Product.Succeed("init", SharedData.Path(data), folder.Path);
        Assert.Contains(File.ReadLines(folder["study.toml"]), line => line.StartsWith(step, StringComparison.Ordinal));
        Assert.Contains("ready to run", Product.Succeed("check", folder["study.toml"]).Output);
    }

    [Fact]
    public void Records_that_state_no_unit_are_pointed_out() =>
        Assert.Contains("give responses or unit", Product.Succeed("init", SharedData.Path("teleseismic/virginia-2011-08-23"), folder.Path).Error);

    [Fact]
    public void A_users_study_is_never_replaced()
    {
        folder.Write("study.toml", "mine");
        Assert.Contains("would be replaced", Product.Refusal("init", "lancang-aftershock", folder.Path));
        Assert.Contains("would be replaced", Product.Refusal("init", folder.Path, folder.Path));
        Assert.Equal("mine", File.ReadAllText(folder["study.toml"]));
    }

    [Fact]
    public void A_users_folder_with_an_examples_name_is_not_filled_with_synthetic_data()
    {
        folder.Write("yunnan/notes.txt", "mine");
        Outcome outcome = Shell.Run(Product.Executable, ["init", "yunnan"], folder.Path);
        Assert.Equal(2, outcome.Status);
        Assert.Contains("both an example and a folder", outcome.Error);
        Assert.Single(Directory.GetFileSystemEntries(folder["yunnan"]));
    }

    [Fact]
    public void The_schema_states_the_rules_that_validation_keeps()
    {
        JsonNode latitude = JsonNode.Parse(Product.Succeed("schema").Output)!["properties"]!["event"]!["properties"]!["latitude"]!;
        Assert.Equal((-90, 90), (latitude.Number("minimum"), latitude.Number("maximum")));
        Assert.Contains("at most 90", Product.Refusal("check", folder.Write("study.toml", "[event]\nlatitude = 91\n")));
    }

    [Theory]
    [InlineData("faultwave tr", "traveltime")]
    [InlineData("faultwave run study.toml --th", "--threads")]
    public void Bash_completes_commands_and_flags(string typed, string completed)
    {
        SharedData.Require(Shell.Has("bash"), "bash");
        const string Script = """
            eval "$(faultwave completion bash)"
            COMP_LINE=$0 COMP_POINT=${#0} COMP_WORDS=($0)
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _faultwave
            echo "${COMPREPLY[@]}"
            """;
        Assert.Equal(completed, Shell.Run("bash", ["-c", Script, typed], folder.Path, Product.OnPath).Succeeded().Trim());
    }
}
