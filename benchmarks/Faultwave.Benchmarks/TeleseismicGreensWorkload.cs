using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Faultwave.Earth;
using Faultwave.Signal;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Teleseismic;

namespace Faultwave.Benchmarks;

internal sealed class TeleseismicGreensWorkload : Workload
{
    private const int Samples = 512, Traces = 40, PTraces = 26;
    private const double DtS = 0.5, DepthStepKm = 2;

    // The peer holds at most 11 depths, so it runs twice.
    private const int DepthsPerRun = 10;

    private static readonly LayeredModel Crust = new(
        "Jeffreys-Bullen", [Layer.FromKm(15, 5.57, 3.36, 2.65), Layer.FromKm(18, 6.5, 3.74, 2.87), Layer.FromKm(0, 8.1, 4.68, 3.3)]);

    // The double couples among the peer's six elementary tensors.
    private static readonly NodalPlane[] Elements = [new(0, 90, 0), new(135, 90, 0), new(180, 90, 90), new(90, 90, 90), new(90, 45, 90)];
    private static readonly double[] DepthsKm = [.. Enumerable.Range(1, 2 * DepthsPerRun).Select(i => DepthStepKm * i)];
    private static readonly TeleseismicSettings Settings = new(new FrequencyGrid(Samples, DtS), 0) { SourceModel = Crust, ReceiverModel = Crust };

    public override string Name => "teleseismic-greens";

    public override string Description =>
        "Green's functions for 40 traces, 20 depths and 512 samples on one thread, and the whole Chile inversion. "
        + "Peer: green=Kikuchi and Kanamori's program.";

    public override void Run(Bench bench)
    {
        TeleseismicPath[] paths =
            [.. Enumerable.Range(0, Traces).Select(i => new TeleseismicPath(i < PTraces ? BodyWave.P : BodyWave.SH, 32 + (i * 37 % 56)))];
        Cost ours = Bench.Time(() => ToTime(TeleseismicGreens.Compute(Settings, paths, DepthsKm, Work.Serial)));
        bench.Report("Faultwave, with rays, to time series", ours);
        Cost Spectra(TeleseismicPath[] of, Work work) => Bench.Time(() => TeleseismicGreens.Compute(Settings, of, DepthsKm, work), 0.5);
        TeleseismicPath[] tenfold = [.. Enumerable.Repeat(paths, 10).SelectMany(same => same)];
        bench.Report("Faultwave, spectra only", Spectra(paths, Work.Serial));
        bench.Report("the same for 400 traces", Spectra(tenfold, Work.Serial));
        bench.Report("400 traces on two threads", Spectra(tenfold, new Work { Threads = 2 }));
        Cost chile = Chile(bench, threads: 2);
        bench.Report("Chile 2010 from 84 raw records to its report, with 200 bootstrap samples, two threads", chile);
        bench.Report("the same on one thread", Chile(bench, threads: 1));
        if (bench.Peer("green") is not { } green)
        {
            return;
        }

        paths = [.. paths.Select(path => path with { Given = Given(path) })];
        GreensFunctionSet[][] sets = TeleseismicGreens.Compute(Settings, paths, DepthsKm);
        var fits = new List<(double Correlation, double Gain)>();
        var theirs = new Cost(0, 0);
        foreach (int first in new[] { 0, DepthsPerRun })
        {
            string folder = WriteInput(bench.NewFolder(), paths, DepthsKm[first]);
            Cost run = bench.TimeProcess(green, [], folder, runs: 3);
            theirs = new Cost(theirs.WallS + run.WallS, theirs.CpuS + run.CpuS);
            fits.AddRange(Compare(Path.Combine(folder, "fort.3"), paths, sets, first));
        }

        bench.ReportRatio("green", theirs, ours, 20);
        bench.Report("Chile's time over green's (aim: at most 2)", Invariant($"{chile.WallS / theirs.WallS:F2}"));
        bench.Report("correlation with green at the best lag: median, lowest", Invariant(
            $"{Numerics.Statistics.Median(fits.Select(fit => fit.Correlation)):F4}, {fits.Min(fit => fit.Correlation):F4}"));
        bench.Report("amplitude over green's: lowest, highest", Invariant($"{fits.Min(fit => fit.Gain):F3}, {fits.Max(fit => fit.Gain):F3}"));
    }

    private static Cost Chile(Bench bench, int threads) => bench.TimeProcess(
        bench.Faultwave, ["run", bench.Shared("acceptance/studies/chile.toml"), "-o", bench.NewFolder(), "--threads", Invariant($"{threads}")],
        runs: threads + 1);

    private static double AzimuthDeg(int trace) => 7 + (9 * trace);

    private static GivenRay Given(TeleseismicPath path) =>
        new(Math.Round(SphericalModel.Ak135.Curve(path.Phase, 0).First(path.DistanceDeg)!.SlownessSKm, 4), 6e-8);

    private static void ToTime(GreensFunctionSet[][] sets)
    {
        (Component[] components, Couple[] couples) = (Enum.GetValues<Component>(), Enum.GetValues<Couple>());
        foreach (GreensFunctionSet set in sets.SelectMany(byDepth => byDepth))
        {
            foreach (Complex[] spectrum in components.SelectMany(component => couples.Select(couple => set[component, couple])).OfType<Complex[]>())
            {
                set.Grid.ToTimeInPlace(spectrum, Samples);
            }
        }
    }

    private static string WriteInput(string folder, TeleseismicPath[] paths, double firstDepthKm)
    {
        string layers = $"{Crust.Layers.Count} " + string.Concat(Crust.Layers.Select(layer => Invariant(
            $"{layer.VpMS / 1e3} {layer.VsMS / 1e3} {layer.DensityKgM3 / 1e3} {layer.ThicknessM / 1e3}\n")));
        IEnumerable<string> windows = paths.Select((path, i) => Invariant(
            $"S{i}\n{AzimuthDeg(i)} 0 {path.DistanceDeg} {path.Given!.SlownessSKm} {1e8 * path.Given.SpreadingPerM} 1\n")
            + $"1 {(path.Wave == BodyWave.P ? "1 1" : "3 3")}\n0 0 0\n1 1\n1 2 0.5\n0 0\n");
        File.WriteAllText(Path.Combine(folder, "fort.1"), "benchmark\n" + string.Concat(windows));
        File.WriteAllText(Path.Combine(folder, "fort.2"), $"crust\n1 4 {layers}{layers}{layers}");
        File.WriteAllText(Path.Combine(folder, "i_green"), Invariant($"{Samples} {DtS} {firstDepthKm} {DepthStepKm} {DepthsPerRun} 1 90\n"));
        return folder;
    }

    /// <summary>The peer writes Fortran records of micrometres per 1e18 N m, without their mean, and with its own delay for t*.</summary>
    private static IEnumerable<(double Correlation, double Gain)> Compare(
        string file, TeleseismicPath[] paths, GreensFunctionSet[][] sets, int firstDepth)
    {
        using var reader = new BinaryReader(File.OpenRead(file));
        byte[] Record() => reader.ReadBytes(reader.ReadInt32() + 4)[..^4];
        Complex[] impulse = Settings.Grid.SourceSpectrum(TimeFunction.Impulse, delayS: 0);
        Record();
        foreach ((int trace, TeleseismicPath path) in paths.Index())
        {
            Record();
            for (int depth = firstDepth; depth < firstDepth + DepthsPerRun; depth++)
            {
                double[][] peer =
                    [.. Enumerable.Range(0, 6).Select(_ => Array.ConvertAll(MemoryMarshal.Cast<byte, float>(Record()).ToArray(), x => 1e-6 * x))];
                double[] want = [.. peer[..Elements.Length].SelectMany(Smoothed)];
                double[] got = [.. Elements.SelectMany(plane => Smoothed(
                    sets[trace][depth].Seismogram(MomentTensor.DoubleCouple(plane, 1e18), AzimuthDeg(trace), path.Components[0], impulse, Samples)))];
                yield return (Correlation.Best(got, want, 8).Coefficient, TensorPrimitives.Norm<double>(got) / TensorPrimitives.Norm<double>(want));
            }
        }
    }

    /// <summary>One period of a periodic series from 20 s before its start, between 0.01 and 0.3 Hz.</summary>
    private static double[] Smoothed(double[] series)
    {
        Complex[] spectrum = Fft.Forward(series, Samples), delay = Settings.Grid.SourceSpectrum(TimeFunction.Impulse, delayS: 20);
        Butterworth band = Butterworth.BandPass(0.01, 0.3, 4);
        return Fft.Inverse([.. spectrum.Select((value, bin) => value * delay[bin] * band.Gain(bin / (Samples * DtS)))], Samples);
    }
}
