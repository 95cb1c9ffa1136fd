using System.Text.RegularExpressions;

namespace Faultwave.Tests;

public partial class ArchitectureTests
{
    private static readonly string[] Folders =
        ["Numerics", "Signal", "Earth", "Sources", "Records", "Formats", "Synthetics", "Inversion", "GroundMotion", "Scaling", "Seismicity"];

    private static readonly string Library = Path.Combine(SharedData.RepositoryRoot, "src", "Faultwave");

    [Fact]
    public void A_folder_uses_only_the_folders_before_it()
    {
        string[] files = Directory.GetFiles(Library, "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.Empty(files.SelectMany(file => Breaches(Path.GetRelativePath(Library, file), File.ReadAllText(file))));
    }

    [Theory]
    [InlineData("Signal/A.cs", "using Faultwave.Records;\nnamespace Faultwave.Signal;")]
    [InlineData("Signal/A.cs", "namespace Faultwave.Signal;\nclass A { Earth.GeoPoint Place; }")]
    [InlineData("Signal/A.cs", "namespace Faultwave.Numerics;")]
    [InlineData("Other/A.cs", "namespace Faultwave.Other;")]
    [InlineData("Signal/A.cs", "namespace Faultwave.Signal;\nclass A { void B() => Console.WriteLine(); }")]
    public void The_rule_catches_a_breach(string file, string source) => Assert.Single(Breaches(file, source));

    private static IEnumerable<string> Breaches(string file, string source)
    {
        string[] path = file.Split('/', '\\')[..^1];
        int rank = path.Length == 0 ? -1 : Array.IndexOf(Folders, path[0]);
        if (path.Length > 0 && rank < 0)
        {
            return [$"{file} is in a folder with no place in the order"];
        }

        string code = CommentsAndStrings().Replace(source, "");
        IEnumerable<string> later = Folders[(rank + 1)..].Where(folder =>
            Regex.IsMatch(code, $@"(?<!(?:System|MathNet)\.)\bFaultwave\.{folder}\b")
            || Regex.Matches(code, $@"(?<![.\w]){folder}\.(\w+)").Any(use => IsDeclaredIn(folder, use.Groups[1].Value)));
        return
        [
            .. later.Select(folder => $"{file} uses {folder}"),
            .. code.Contains($"namespace {string.Join('.', ["Faultwave", .. path])};") ? [] : new[] { $"{file} is not in its folder's namespace" },
            .. Regex.IsMatch(code, @"\bConsole\.") ? [$"{file} uses the console"] : Array.Empty<string>(),
        ];
    }

    private static bool IsDeclaredIn(string folder, string name) => typeof(Work).Assembly.GetTypes().Any(type =>
        $"{type.FullName}.".StartsWith($"Faultwave.{folder}.{name}.", StringComparison.Ordinal));

    [GeneratedRegex("""//.*|"(?:\\.|[^"\\\n])*" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CommentsAndStrings();
}
