namespace Faultwave.Benchmarks;

/// <summary>What every other workload stands on: the time to start, and what a second thread can give on this machine.</summary>
internal sealed class StartWorkload : Workload
{
    public override string Name => "start";

    public override string Description => "The shortest commands and the demo, whole process; and two threads of pure arithmetic. No peer.";

    public override void Run(Bench bench)
    {
        bench.Report("--version (aim 100 ms)", bench.TimeProcess(bench.Faultwave, ["--version"], runs: 10));
        string[] times = ["traveltime", "--depth", "10", "--distance", "50", "--phases", "P,S"];
        bench.Report("traveltime", bench.TimeProcess(bench.Faultwave, times, runs: 5));
        bench.Report("demo", bench.TimeProcess(bench.Faultwave, ["demo"], runs: 2));

        Cost Arithmetic(int threads) => Bench.Time(() => new Work { Threads = threads }.For("", 64, _ => Processor.Burn(lanes: 4)));
        bench.Report("pure arithmetic: two threads over one", Invariant($"{Arithmetic(1).WallS / Arithmetic(2).WallS:F2}"));
    }
}
