using System.Numerics.Tensors;
using Faultwave.Formats;
using Faultwave.Formats.Waveforms;

namespace Faultwave.Benchmarks;

internal sealed class CorrectionWorkload : Workload
{
    private const string Corners = "0.1,0.2,35,45";

    public override string Name => "correction";

    public override string Description =>
        "Reading, correcting and writing the 1,212 Friuli traces on one thread, and ten times as many. Peer: obspy=A_PYTHON_WITH_OBSPY.";

    public override void Run(Bench bench)
    {
        string waveforms = bench.Shared("data/regression/friuli_waveforms/waveforms");
        string stations = bench.Shared("data/regression/friuli_waveforms/stations");
        Cost Correct(string files, string output, int runs, string threads = "1") => bench.TimeProcess(
            bench.Faultwave,
            ["process", files, "--responses", stations, "--to", "velocity", "--pre-filter", Corners, "--threads", threads, "-o", output],
            runs: runs);
        string ours = bench.NewFolder(), theirs = bench.NewFolder();
        Cost cost = Correct(waveforms, ours, runs: 3);
        bench.Report("1,212 traces", cost);
        bench.Report("1,212 traces on two threads", Correct(waveforms, bench.NewFolder(), runs: 1, threads: "2"));
        bench.Report("12,120 traces", Correct(Tenfold(waveforms, bench.NewFolder()), bench.NewFolder(), runs: 1));
        if (bench.Peer("obspy") is { } python)
        {
            bench.ReportRatio(
                "ObsPy", bench.TimeProcess(python, [Bench.PeerScript("correct_records.py"), waveforms, stations, Corners, theirs]), cost, aim: 5);
            double[] errors = [.. Directory.GetFiles(theirs).Select(path => Difference(Path.Combine(ours, Path.GetFileName(path)), path))
                .Where(double.IsFinite).Order()];
            bench.Report(
                "rms difference from ObsPy, over its rms",
                Invariant($"median {errors[errors.Length / 2]:G2}, 99th percentile {errors[99 * errors.Length / 100]:G2}, largest {errors[^1]:G2}"));
        }
    }

    /// <summary>Copies that lie ten minutes apart, so that none joins or repeats another.</summary>
    private static string Tenfold(string waveforms, string folder)
    {
        foreach ((int index, string path) in Directory.GetFiles(waveforms, "*", SearchOption.AllDirectories).Index())
        {
            SeismicFile file = SeismicFiles.Read(path);
            for (int copy = 0; copy < 10; copy++)
            {
                File.WriteAllBytes(
                    Path.Combine(folder, Invariant($"{index}-{copy}.mseed")),
                    MiniSeedWriter.Write(file.Traces.Select(trace => trace with { Start = trace.Start.AddMinutes(10 * copy) })));
            }
        }

        return folder;
    }

    private static double Difference(string ours, string theirs)
    {
        (double[] got, double[] want) = (SeismicFiles.Read(ours).Traces[0].Samples, SeismicFiles.Read(theirs).Traces[0].Samples);

        // A trace that is one fill value throughout corrects to zero, or to rounding errors.
        return got.AsSpan().ContainsAnyExcept(0)
            ? TensorPrimitives.Distance<double>(got, want) / TensorPrimitives.Norm<double>(want)
            : double.NaN;
    }
}
