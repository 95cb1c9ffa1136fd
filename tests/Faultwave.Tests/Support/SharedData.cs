using System.Globalization;

namespace Faultwave.Tests.Support;

/// <summary>The reference data in the folder "shared" beside the checkout. Tests that need it skip without it, except in CI.</summary>
internal static class SharedData
{
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>A path under shared/data.</summary>
    public static string Path(string relative) => Existing($"data/{relative}");

    /// <summary>One of the acceptance studies, by name.</summary>
    public static string Study(string name) => Existing($"acceptance/studies/{name}.toml");

    /// <summary>The rows of a plain CSV file under shared/data, read without the product's own table reader.</summary>
    public static List<Dictionary<string, string>> Rows(string relative)
    {
        string[][] lines = [.. File.ReadLines(Path(relative)).Where(line => line.Length > 0).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    /// <summary>Skips the test when something it needs is absent; in CI, where everything must run, fails it.</summary>
    public static void Require(bool present, string what)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") != "true", $"CI needs {what}.");
        Assert.SkipUnless(present, $"Needs {what}.");
    }

    private static string Existing(string relative)
    {
        string folder = System.IO.Path.GetFullPath("../shared", RepositoryRoot);
        Require(Directory.Exists(folder), "the reference data in ../shared");
        return System.IO.Path.GetFullPath(relative, folder);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(System.IO.Path.Combine(folder.FullName, "Faultwave.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run from inside the checkout.");
        }

        return folder.FullName;
    }
}
