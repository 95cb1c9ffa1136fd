using System.Diagnostics;
using System.Globalization;

namespace Faultwave.Benchmarks;

/// <summary>What one run cost.</summary>
internal sealed record Cost(double WallS, double CpuS, double PeakMb = double.NaN, string Output = "");

/// <summary>The stopwatch, the paths and the scratch folder of one workload.</summary>
internal sealed class Bench(string workload, IReadOnlyDictionary<string, string> paths) : IDisposable
{
    private const string GnuTime = "/usr/bin/time";
    private int folders;

    public string Scratch { get; } = Directory.CreateTempSubdirectory("faultwave-bench-").FullName;

    /// <summary>The program to time. Pass a published one: only that is compiled ahead of time.</summary>
    public string Faultwave => paths.GetValueOrDefault("faultwave") ?? Path.Combine(AppContext.BaseDirectory, "faultwave");

    /// <summary>A script that drives a peer, from the Peers folder.</summary>
    public static string PeerScript(string name) => Path.Combine(AppContext.BaseDirectory, "Peers", name);

    /// <summary>The mean cost of a call in this process, over about this many seconds, after as long again to warm up.</summary>
    public static Cost Time(Action call, double seconds = 1)
    {
        Cost Repeat()
        {
            (long start, TimeSpan cpu, int calls) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime, 0);
            do
            {
                call();
                calls++;
            }
            while (Stopwatch.GetElapsedTime(start).TotalSeconds < seconds);
            return new Cost(Stopwatch.GetElapsedTime(start).TotalSeconds / calls, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds / calls);
        }

        Repeat();
        return Repeat();
    }

    /// <summary>A path under the shared folder, such as "data/teleseismic".</summary>
    public string Shared(string relative) => Path.GetFullPath(Path.Combine(paths.GetValueOrDefault("shared") ?? "../shared", relative));

    /// <summary>The path given as NAME=PATH, or null, which is reported.</summary>
    public string? Peer(string name)
    {
        if (!paths.TryGetValue(name, out string? path))
        {
            Report("peer", $"not measured: pass {name}=PATH");
        }

        return path;
    }

    /// <summary>A new empty folder in the scratch folder.</summary>
    public string NewFolder() => Directory.CreateDirectory(Path.Combine(Scratch, Invariant($"{++folders}"))).FullName;

    /// <summary>The cost of a whole process, by GNU time: the fastest of a few runs. Peers' numerical libraries get one thread.</summary>
    public Cost TimeProcess(string executable, IEnumerable<string> arguments, string? folder = null, string input = "", int runs = 1) =>
        Enumerable.Range(0, runs).Select(_ => RunOnce(executable, arguments, folder ?? Scratch, input)).MinBy(cost => cost.WallS)!;

    public void Report(string measure, string value) => Console.WriteLine($"| {workload} | {measure} | {value} |");

    public void Report(string measure, Cost cost) =>
        Report(
            measure, $"{Seconds(cost.WallS)} wall, {Seconds(cost.CpuS)} CPU{(double.IsNaN(cost.PeakMb) ? "" : Invariant($", {cost.PeakMb:F0} MB"))}");

    /// <summary>Reports how many times faster than the peer we are, beside the aim.</summary>
    public void ReportRatio(string peer, Cost theirs, Cost ours, double aim)
    {
        Report(peer, theirs);
        Report($"times faster than {peer} (aim {aim})", Invariant($"{theirs.WallS / ours.WallS:F1} wall, {theirs.CpuS / ours.CpuS:F1} CPU"));
    }

    public void Dispose() => Directory.Delete(Scratch, recursive: true);

    private static string Seconds(double seconds) => seconds < 0.1 ? Invariant($"{1e3 * seconds:G3} ms") : Invariant($"{seconds:F2} s");

    private Cost RunOnce(string executable, IEnumerable<string> arguments, string folder, string input)
    {
        string log = Path.Combine(Scratch, "time.log");
        var start = new ProcessStartInfo(GnuTime, ["-f", "%U %S %M", "-o", log, executable, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        long began = Stopwatch.GetTimestamp();
        using Process process = File.Exists(GnuTime)
            ? Process.Start(start)!
            : throw new InvalidOperationException($"GNU time is needed at {GnuTime}.");
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        double wallS = Stopwatch.GetElapsedTime(began).TotalSeconds;
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{executable} gave status {process.ExitCode}: {error.Result.ReplaceLineEndings(" ")}");
        }

        double[] used = [.. File.ReadLines(log).Last().Split(' ').Select(field => double.Parse(field, CultureInfo.InvariantCulture))];
        return new Cost(wallS, used[0] + used[1], used[2] / 1024, output.Result);
    }
}
