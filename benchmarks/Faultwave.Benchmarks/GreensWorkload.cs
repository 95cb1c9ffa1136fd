using System.Numerics;
using System.Numerics.Tensors;
using Faultwave.Formats;
using Faultwave.Formats.Models;
using Faultwave.Formats.Text;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Signal;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Wavenumber;

namespace Faultwave.Benchmarks;

/// <summary>Ten depths by twenty distances of 1024 samples, beside AXITRA, with the error of both.</summary>
internal sealed class GreensWorkload : Workload
{
    private const double DtS = 0.2, AzimuthDeg = 40, MomentNm = 1e18;
    private const int Samples = 1024, Compared = 600;
    private static readonly double[] DepthsKm = [2, 4, 6, 8, 10, 12, 14, 16, 18, 19.9], DistancesKm = Interpolation.LinearSpaced(10, 200, 20);
    private static readonly NodalPlane Plane = new(188.8, 51.6, -114.2);
    private static readonly TimeFunction Rate = TimeFunction.Triangle(1.6);

    public override string Name => "greens";

    public override string Description => "A library of 200 paths, whole process. axitra=FOLDER with its axitra and convms (moment version)";

    public override void Run(Bench bench)
    {
        string model = bench.Shared("data/layered-media/wavenumber/model_c.csv"), library = "";
        Cost Time(int threads, int runs, int samples) => Enumerable.Range(0, runs).Select(_ => bench.TimeProcess(bench.Faultwave,
        [
            "greens", model, "--depths", Commas(DepthsKm), "--distances", Commas(DistancesKm), "--dt", Invariant($"{DtS}"),
            "--samples", Invariant($"{samples}"), "--threads", Invariant($"{threads}"), "-o", library = bench.NewFolder(),
        ])).MinBy(cost => cost.WallS)!;

        // The sums grow as the square of the record's length.
        (Cost longOne, Cost longTwo) = (Time(1, 1, 4 * Samples), Time(2, 1, 4 * Samples));
        (Cost one, Cost two) = (Time(1, 5, Samples), Time(2, 5, Samples));
        bench.Report("Faultwave, one thread", one);
        bench.Report("Faultwave, two threads", two);
        bench.Report("two threads over one (aim 1.8)", Invariant($"{one.WallS / two.WallS:F2}"));
        bench.Report("four times the samples (16 times the sums), one thread", longOne);
        bench.Report("the same: two threads over one", Invariant($"{longOne.WallS / longTwo.WallS:F2}"));

        var settings = new WavenumberSettings(ModelFiles.Read(TextFile.Read(model), _ => { }), DtS, Compared) { Refinement = 2, TaperFraction = 0 };
        ReportKernel(bench, new(settings.Model, DtS, Samples) { Grid = WavenumberSettings.DampedGrid(Samples, DtS, FkLibrary.Decay) });
        IReadOnlyList<GreensFunctionSet> reference = WavenumberEngine.Compute(settings, DepthsKm, DistancesKm, Work.Default).Sets;
        ReportErrors(bench, "Faultwave", reference, (depth, distance) => FromLibrary(library, DepthsKm[depth], DistancesKm[distance]));
        if (bench.Peer("axitra") is { } programs)
        {
            string folder = bench.NewFolder();
            Array.ForEach(
                Directory.GetFiles(bench.Shared("data/layered-media/wavenumber/axitra-workload")), file =>
                    File.Copy(file, Path.Combine(folder, Path.GetFileName(file))));
            bench.ReportRatio("AXITRA", bench.TimeProcess(Path.Combine(programs, "axitra"), [], folder), one, aim: 15);
            double[][][] records = [.. Enumerable.Range(0, DepthsKm.Length).Select(depth => FromAxitra(bench, programs, folder, depth))];
            ReportErrors(bench, "AXITRA", reference, (depth, distance) => records[depth][distance]);
        }
    }

    private static string Commas(double[] values) => string.Join(',', values.Select(value => Invariant($"{value}")));

    private static void ReportKernel(Bench bench, WavenumberSettings settings)
    {
        long operations = 0;
        Cost cost = Bench.Time(() => operations = WavenumberEngine.Compute(settings, DepthsKm, DistancesKm, Work.Serial).Sampling.Operations);
        (double rate, double peak) = (operations / cost.CpuS, 2 * Processor.MultiplyAddsPerS(Vector<double>.Count));
        bench.Report("the sums alone, in process, one thread", cost);
        bench.Report(
            Invariant($"their {operations / 1e9:F1}e9 operations against this core's peak for {8 * Vector<byte>.Count}-bit multiply-adds"),
            Invariant($"{rate / 1e9:F1} of {peak / 1e9:F0} GFLOP/s, {100 * rate / peak:F0}%"));
    }

    private static void ReportErrors(Bench bench, string who, IReadOnlyList<GreensFunctionSet> reference, Func<int, int, double[]> displacement)
    {
        Complex[] rate = reference[0].Grid.SourceSpectrum(Rate);
        double[] errors = [.. reference.Select((set, path) =>
        {
            double[] want = [.. Enum.GetValues<Component>()
                .SelectMany(c => set.Seismogram(MomentTensor.DoubleCouple(Plane, MomentNm), AzimuthDeg, c, rate, Compared))];
            return TensorPrimitives.Distance<double>(want,
                displacement(path / DistancesKm.Length, path % DistancesKm.Length)) / TensorPrimitives.Norm<double>(want);
        })];
        bench.Report(
            $"{who}: L2 error of displacement over 120 s, against doubled sums",
            Invariant($"median {Statistics.Median(errors):0.0e0}, largest {errors.Max():0.0e0}"));
    }

    /// <summary>Up, radial and transverse from the origin time, by the weights of Jost and Herrmann (1989) that FK's users apply.</summary>
    private static double[] FromLibrary(string library, double depthKm, double distanceKm)
    {
        double[] m = GreensFunctionSet.Weights(MomentTensor.DoubleCouple(Plane, 1e-15 * MomentNm), AzimuthDeg);
        double[] inPlane = [((2 * m[2]) - m[0] - m[1]) / 6, -m[3], (m[1] - m[0]) / 2], across = [0, m[5], m[4]];
        var grid = new FrequencyGrid(4 * Samples, DtS, 0.015);
        return [.. Enumerable.Range(0, 3).SelectMany(component =>
        {
            Trace[] files = [.. Enumerable.Range(0, 3).Select(order =>
                SeismicFiles.Read(Path.Combine(library, Invariant($"model_c_{depthKm}/{distanceKm}.grn.{(3 * order) + component}"))).Traces[0])];
            double[] weights = component < 2 ? inPlane : across;
            double[] damped = [.. Enumerable.Range(0, Samples).Select(i =>
                DtS * Math.Exp(-grid.DampingPerS * i * DtS) * files.Select((file, order) => weights[order] * file.Samples[i]).Sum())];
            Complex[] rate = grid.SourceSpectrum(Rate, delayS: (files[0].Start - DateTime.UnixEpoch).TotalSeconds);
            Complex[] spectrum =
                [.. Fft.Forward(damped, grid.Length).Select((value, bin) => value * rate[bin] / (Complex.ImaginaryOne * grid.Omega(bin)))];
            return grid.ToTime(spectrum, Compared);
        })];
    }

    /// <summary>The same at every distance, from AXITRA's own convolution with only one source switched on.</summary>
    private static double[][] FromAxitra(Bench bench, string programs, string folder, int depth)
    {
        // Its triangle, source 4, is of twice the width given and starts half that width early.
        File.WriteAllLines(Path.Combine(folder, "axi.hist"), DepthsKm.Select((_, source) =>
            Invariant($"{source + 1} {(source == depth ? MomentNm : 0)} {Plane.StrikeDeg} {Plane.DipDeg} {Plane.RakeDeg} 0 0 {Rate.EndS / 4}")));
        bench.TimeProcess(Path.Combine(programs, "convms"), [], folder, Invariant($"4\n{Rate.EndS / 2}\n1\n"));
        (double sin, double cos) = Angle.SinCos(AzimuthDeg);
        return [.. DistancesKm.Select((_, station) =>
        {
            double[] Read(char axis) =>
                SeismicFiles.Read(Path.Combine(folder, Invariant($"axi{station + 1:000}.{axis}.sac"))).Traces[0].Samples[..Compared];
            (double[] north, double[] east) = (Read('X'), Read('Y'));
            return (double[])[.. Read('Z'), .. north.Zip(east, (n, e) => (cos * n) + (sin * e)), .. north.Zip(east, (n, e) => (cos * e) - (sin * n))];
        })];
    }
}
