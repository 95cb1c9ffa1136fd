namespace Faultwave.Formats;

/// <summary>What a file may ask of a reader. Every count is also checked against the bytes that hold it, before anything is allocated.</summary>
internal static class ReadLimits
{
    public const int FileBytes = 2_000_000_000;

    /// <summary>Archives inside archives; a .tar.gz is two.</summary>
    public const int ArchiveNesting = 4;

    public const int ArchiveMembers = 200_000;

    /// <summary>An archive may expand to this many times its size, or to <see cref="FreeExpansionBytes"/> if that is more.</summary>
    public const int Expansion = 200;

    public const int FreeExpansionBytes = 64_000_000;

    /// <summary>Poles, or zeros, in one stage.</summary>
    public const int Roots = 1000;

    public const int Stages = 100, Coefficients = 100_000;

    public const double LowestRateHz = 1e-8, HighestRateHz = 1e9;
}
