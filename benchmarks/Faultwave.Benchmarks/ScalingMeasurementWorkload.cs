using System.Globalization;
using Faultwave.Formats;
using Faultwave.Formats.Events;
using Faultwave.Records;
using Faultwave.Scaling.Measurement;

namespace Faultwave.Benchmarks;

internal sealed class ScalingMeasurementWorkload : Workload
{
    private const double Aim = 10;

    public override string Name => "scaling-measurement";

    public override string Description => "Band amplitudes of the 1,212 Friuli traces on one thread, and memory at ten times as many. "
        + "Peer: obspy=PYTHON.";

    public override void Run(Bench bench)
    {
        string data = bench.Shared("data/regression/friuli_waveforms");
        string[] Files(string folder) => Directory.GetFiles(Path.Combine(data, folder), "*", SearchOption.AllDirectories);
        Inventory inventory = SeismicFiles.ReadRecords(Files("stations")).Inventory;
        var files = new NetworkFiles(Files("waveforms"), inventory, [.. Files("events").SelectMany(path => EventFormats.Read(path).Events)]);
        Cost measuring = Bench.Time(() => NetworkMeasurement.Measure(files, new MeasurementSettings(), Work.Serial));
        bench.Report("reading, screening, correcting and measuring, in process", measuring);
        bench.Report("the same on all cores", Bench.Time(() => NetworkMeasurement.Measure(files, new MeasurementSettings(), Work.Default)));

        Cost whole = WholeRun(bench, data, copies: 1);
        bench.Report("whole run: also metadata, 16 regressions, the model and the report", whole);
        bench.Report("whole run with ten copies of every file", WholeRun(bench, data, copies: 10));
        if (bench.Peer("obspy") is { } python)
        {
            Cost theirs = bench.TimeProcess(python, [Bench.PeerScript("friuli_amplitudes.py"), data]);
            double[] loop = Array.ConvertAll(theirs.Output.Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));
            bench.ReportRatio("ObsPy and SciPy, measuring alone", new Cost(loop[1], loop[2]), measuring, Aim);
            bench.Report("ObsPy and SciPy, whole process, measuring only", theirs);
        }
    }

    private static Cost WholeRun(Bench bench, string data, int copies)
    {
        string folder = bench.NewFolder();
        foreach ((int index, string file) in Directory.GetFiles(Path.Combine(data, "waveforms"), "*", SearchOption.AllDirectories).Index())
        {
            for (int copy = 0; copy < copies; copy++)
            {
                File.Copy(file, Path.Combine(folder, Invariant($"{copy}-{index}.mseed")));
            }
        }

        File.WriteAllText(
            Path.Combine(folder, "study.toml"),
            $"[records]\nfiles = ['*.mseed']\nresponses = ['{data}/stations']\n[scaling]\nevents = ['{data}/events']\n");
        return bench.TimeProcess(bench.Faultwave, ["run", "study.toml", "-o", "out", "--threads", "1"], folder);
    }
}
