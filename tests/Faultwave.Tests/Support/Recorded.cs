namespace Faultwave.Tests.Support;

/// <summary>Files in the checkout that are made from the code. FAULTWAVE_RECORD=1 rewrites them.</summary>
internal static class Recorded
{
    public static bool Rewrites => Environment.GetEnvironmentVariable("FAULTWAVE_RECORD") == "1";

    public static string PathOf(string relative) => Path.GetFullPath(relative, SharedData.RepositoryRoot);

    public static void AssertCurrent(string relative, string text)
    {
        if (Rewrites)
        {
            File.WriteAllText(PathOf(relative), text);
        }

        Assert.True(File.ReadAllText(PathOf(relative)) == text, $"{relative} is out of date. Run the tests once with FAULTWAVE_RECORD=1.");
    }
}
