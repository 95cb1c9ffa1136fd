using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Faultwave.Cli;
using Faultwave.Cli.Studies;
using Faultwave.Formats.Text;

namespace Faultwave.Tests.Docs;

/// <summary>The manual is true: "sh" blocks run, commands in "console" blocks parse, "toml" blocks validate, and links lead somewhere.</summary>
public class ManualTests
{
    public static TheoryData<string> Pages => [.. AllPages()];

    public static TheoryData<string> PagesWithScripts => [.. AllPages().Where(page => Blocks(page, "sh").Any())];

    [Theory]
    [MemberData(nameof(PagesWithScripts))]
    public void The_commands_that_a_page_shows_run(string page)
    {
        SharedData.Require(Shell.Has("bash"), "bash");
        using var folder = new TempFolder();
        Shell.Run("bash", ["-euxo", "pipefail", "-c", string.Concat(Blocks(page, "sh"))], folder.Path, Product.OnPath).Succeeded();
    }

    [Fact]
    public void Commands_shown_for_the_users_own_files_parse() => Assert.All(
        from page in AllPages()
        from block in Blocks(page, "console")
        from Match line in Regex.Matches(block.Replace("\\\n", ""), @"^(?:\$ )?faultwave (.*?)(?: +[#>|].*)?$", RegexOptions.Multiline)
        select (Page: page, Words: CommandLineParser.SplitCommandLine(line.Groups[1].Value.Replace('\'', '"')).ToArray()),
        shown => Assert.Empty(App.Commands().Single(command => command.Name == shown.Words[0])
            .Build(new Terminal(TextWriter.Null, TextWriter.Null, default)).Parse(shown.Words[1..]).Errors));

    [Fact]
    public void Studies_shown_are_valid() => Assert.All(
        AllPages().SelectMany(page => Blocks(page, "toml").Select(block => (Page: page, Block: block))),
        shown =>
        {
            using var folder = new TempFolder();
            Assert.NotEmpty(Study.Parse(TextFile.Read(folder.Write("study.toml", shown.Block))).Tables);
        });

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_to_a_page_and_a_heading(string page) => Assert.All(
        Regex.Matches(Regex.Replace(Text(page), "```.*?```|`.*?`", "", RegexOptions.Singleline), @"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)"),
        link =>
        {
            string target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
            Assert.True(Path.Exists(Recorded.PathOf(target)), $"{target} does not exist.");
            Assert.True(!link.Groups[2].Success || Anchors(target).Contains(link.Groups[2].Value), $"{target} has no such heading.");
        });

    [Fact]
    public void The_README_lists_every_page() => Assert.All(AllPages().Skip(1), page => Assert.Contains($"({page})", Text("README.md")));

    private static IEnumerable<string> AllPages() => Directory.GetFiles(Recorded.PathOf("docs"), "*.md")
        .Select(file => $"docs/{Path.GetFileName(file)}").Order(StringComparer.Ordinal).Prepend("README.md");

    private static string Text(string page) => File.ReadAllText(Recorded.PathOf(page));

    private static IEnumerable<string> Blocks(string page, string language) =>
        Regex.Matches(Text(page), $"^```{language}\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)
            .Select(block => block.Groups[1].Value);

    private static IEnumerable<string> Anchors(string page) => Regex.Matches(Text(page), "^#+ (.*)$", RegexOptions.Multiline)
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w \-]", "").Replace(' ', '-'));
}
