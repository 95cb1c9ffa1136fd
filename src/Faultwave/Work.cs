using System.Runtime.ExceptionServices;

namespace Faultwave;

/// <summary>How far a stage of a long job has come.</summary>
/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Fraction">From 0 to 1.</param>
public readonly record struct StageProgress(string Stage, double Fraction);

/// <summary>The threads, progress sink and cancellation of a long job. None of them changes its result.</summary>
public sealed record Work
{
    /// <summary>Every core, no progress, no cancellation.</summary>
    public static Work Default { get; } = new();

    /// <summary>One thread, no progress, no cancellation.</summary>
    public static Work Serial { get; } = new() { Threads = 1 };

    /// <summary>The most threads to use; at least 1.</summary>
    public int Threads
    {
        get;
        init => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "Threads must be at least 1.");
    } = Environment.ProcessorCount;

    /// <summary>Receives progress, from any thread.</summary>
    public IProgress<StageProgress>? Progress { get; init; }

    /// <summary>Stops the job between items.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The work for a loop inside a threaded loop: one thread and no progress.</summary>
    internal Work Inner => new() { Threads = 1, Cancellation = Cancellation };

    /// <summary>Computes every item, and returns them in order.</summary>
    internal T[] Map<T>(string stage, int count, Func<int, T> item)
    {
        var results = new T[count];
        For(stage, count, index => results[index] = item(index));
        return results;
    }

    internal void For(string stage, int count, Action<int> body) => For(stage, count, () => 0, (index, _) => body(index));

    /// <summary>Runs every item with one scratch object per thread. Of several failures, the lowest item's is thrown.</summary>
    internal void For<TScratch>(string stage, int count, Func<TScratch> createScratch, Action<int, TScratch> body)
    {
        int next = -1, done = 0, failedIndex = int.MaxValue;
        ExceptionDispatchInfo? failure = null;
        var gate = new Lock();

        void Drain()
        {
            int index = -1;
            try
            {
                TScratch scratch = createScratch();
                while (Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(index, scratch);
                    Progress?.Report(new StageProgress(stage, (double)Interlocked.Increment(ref done) / count));
                }
            }
            catch (Exception error)
            {
                lock (gate)
                {
                    if (index < failedIndex)
                    {
                        (failedIndex, failure) = (index, ExceptionDispatchInfo.Capture(error));
                    }
                }
            }
        }

        int threads = Math.Min(Threads, count);
        if (threads > 1)
        {
            Parallel.For(0, threads, _ => Drain());
        }
        else if (threads == 1)
        {
            Drain();
        }

        failure?.Throw();
    }
}
