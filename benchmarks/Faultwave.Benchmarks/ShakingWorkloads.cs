using System.Globalization;
using Faultwave.Formats.Text;
using Faultwave.GroundMotion;
using Faultwave.GroundMotion.Simulation;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Benchmarks;

internal sealed class ExsimWorkload : Workload
{
    private const string Control = "exsim_dmb.params";

    public override string Name => "exsim";

    public override string Description => "Two control files, whole process, one thread, every output file written. Peer: exsim=EXSIM_DMB.";

    public override void Run(Bench bench)
    {
        string? peer = bench.Peer("exsim");
        foreach ((string name, double aim) in new[] { ("damxung-timing", 50.0), ("m7-yunnan", 30) })
        {
            string folder = bench.NewFolder();
            foreach (string file in Directory.GetFiles(bench.Shared($"data/ground-motion/exsim-reference/{name}")))
            {
                File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
            }

            Cost ours = bench.TimeProcess(bench.Faultwave, ["exsim", Control, "-o", "run", "--threads", "1"], folder, runs: 5);
            bench.Report($"Faultwave, {name}", ours);
            if (peer is not null)
            {
                // It asks for the control file's name.
                bench.ReportRatio($"EXSIM_DMB, {name}", bench.TimeProcess(peer, [], folder, $"{Control}\n"), ours, aim);
                double[] ratios = [.. Directory.GetFiles(folder, "out_psa_fs_s*.out").SelectMany(theirs =>
                    Psa(Path.Combine(folder, "run", Path.GetFileName(theirs))).Zip(Psa(theirs), (a, b) => Math.Log(a / b)))];
                bench.Report($"ln of PSA over EXSIM_DMB's, {name}", Invariant($"mean {ratios.Average():F3}, rms {Statistics.Rms(ratios):F3}"));
            }
        }
    }

    /// <summary>Under 16 lines of headings and the rows of PGV and PGA.</summary>
    private static IEnumerable<double> Psa(string path) => File.ReadLines(path).Skip(18).Where(line => !string.IsNullOrWhiteSpace(line))
        .Select(line => double.Parse(TextValue.Words(line)[3], CultureInfo.InvariantCulture));
}

internal sealed class ShakingWorkload : Workload
{
    private const string Earthquake = """
        [source]
        mw = 7
        strike_deg = 0
        dip_deg = 90
        rake_deg = 0
        latitude = 25
        longitude = 100
        depth_km = 12
        [stochastic]
        preset = "yunnan"
        [simulation]
        dt_s = 0.01

        """;

    public override string Name => "shaking";

    public override string Description => "An Mw 7 fault: a trial in process, two threads against one, and memory against trials and sites. No peer.";

    public override void Run(Bench bench)
    {
        var fault = new FaultSegment(new Direction(0, 0, 1), 0, 90, 60, 24) { Columns = 20, Rows = 8 };
        var simulator = new Simulator(
            StochasticModel.Yunnan, new SimulationSettings { IntervalS = 0.01, Pads = (15, 12) },
            new Scenario(Magnitude.HanksKanamoriMomentNm(7), [fault], new Hypocenter(0, 16, 13)));
        Site[] sites = [new("1", 30, 5), new("2", 80, 0), new("3", -30, 40), new("4", 30, 100), new("5", 30, -200)];
        Cost one = Bench.Time(() => simulator.Run(sites, Work.Serial)), two = Bench.Time(() => simulator.Run(sites, new Work { Threads = 2 }));
        bench.Report("the 500 trials of m7-yunnan, in process, one thread", one);
        ShakingLimit.Report(bench, simulator, sites, one);
        bench.Report("times faster on two threads, in process (aim 1.8)", Invariant($"{one.WallS / two.WallS:F2}"));

        Cost Whole(string keys, int threads)
        {
            string folder = bench.NewFolder();
            File.WriteAllText(Path.Combine(folder, "study.toml"), Earthquake + keys);
            return bench.TimeProcess(bench.Faultwave, ["run", "study.toml", "--threads", Invariant($"{threads}")], folder);
        }

        const string Site = "sites = [{ north_km = 20, east_km = 30 }]\n";
        bench.Report("one site, 100 trials", Whole(Site + "trials = 100", 1));
        bench.Report("one site, 5,000 trials", Whole(Site + "trials = 5000", 1));
        (one, two) = (Whole(Site + "trials = 50000", 1), Whole(Site + "trials = 50000", 2));
        bench.Report("one site, 50,000 trials", one);
        bench.Report("times faster on two threads, whole process (aim 1.8)", Invariant($"{one.WallS / two.WallS:F2}"));
        bench.Report("a grid of 10,000 nodes, 1 trial (aim 1000 MB)", Whole(
            "trials = 1\ngrid = { latitudes = [24, 25.98], longitudes = [99, 100.98], spacing_deg = 0.02 }", 2));

        string table = Path.Combine(bench.Scratch, "sites.csv");
        File.WriteAllLines(
            table, ["north_km,east_km", .. Enumerable.Range(0, 10_000).Select(i => Invariant($"{(2 * (i / 100)) - 99},{(2 * (i % 100)) - 99}"))]);
        bench.Report("a table of 10,000 sites with full spectra, 2 trials (aim 1000 MB)", Whole($"trials = 2\nsites = '{table}'", 2));
    }
}
