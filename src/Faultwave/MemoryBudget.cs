namespace Faultwave;

/// <summary>Refuses a job that cannot fit, before it allocates anything.</summary>
internal static class MemoryBudget
{
    /// <summary>The machine's memory, or the limit of the container or cluster job.</summary>
    public static double AvailableBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Checks an estimate, made in doubles so that it cannot overflow.</summary>
    /// <param name="bytes">What the job would hold at once.</param>
    /// <param name="job">What is asked for, such as "400 depths of 65536 samples".</param>
    /// <param name="mend">The keys or options to change, as a sentence.</param>
    public static void Require(double bytes, string job, string mend)
    {
        if (!(bytes <= 0.8 * AvailableBytes))
        {
            throw new InputException(
                Invariant($"{job} would need {bytes / 1e9:G3} GB of memory, and there are {AvailableBytes / 1e9:G3} GB. {mend}"));
        }
    }
}
