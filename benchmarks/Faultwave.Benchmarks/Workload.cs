namespace Faultwave.Benchmarks;

/// <summary>A job measured for Faultwave and, in the same run, for its peer when the peer's path is given.</summary>
internal abstract class Workload
{
    public abstract string Name { get; }

    /// <summary>What is measured, and which PEER=PATH it takes.</summary>
    public abstract string Description { get; }

    public abstract void Run(Bench bench);
}
