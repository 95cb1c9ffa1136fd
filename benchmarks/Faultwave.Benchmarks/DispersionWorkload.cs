using System.Runtime.InteropServices;
using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Synthetics.Modes;

namespace Faultwave.Benchmarks;

internal sealed class DispersionWorkload : Workload
{
    // The peer's arrays have fixed sizes.
    private const int PeerLayers = 100, Periods = 60;

    private static readonly double[] PeriodsS = Interpolation.LogSpaced(10, 200, Periods);

    private delegate void Surfdisp96(
        float[] thickness, float[] vp, float[] vs, float[] density, in int layers, in int spherical, in int wave, in int mode, in int group,
        in int count, double[] periods, [Out] double[] velocities, out int error);

    public override string Name => "dispersion";

    public override string Description =>
        "Fundamental phase and group velocities of the Gutenberg model at 60 periods, on one thread. Peer: surfdisp96=its shared library.";

    public override void Run(Bench bench)
    {
        Surfdisp96? peer = bench.Peer("surfdisp96") is { } path
            ? Marshal.GetDelegateForFunctionPointer<Surfdisp96>(NativeLibrary.GetExport(NativeLibrary.Load(path), "surfdisp96_"))
            : null;
        foreach (SurfaceWave wave in Enum.GetValues<SurfaceWave>())
        {
            var settings = new DispersionSettings(LayeredModels.Gutenberg, wave, PeriodsS);
            Cost ours = Bench.Time(() => Dispersion.Compute(settings, Work.Serial));
            bench.Report($"Faultwave, {wave}: phase, group and eigenfunctions", ours);
            if (peer is not null)
            {
                Compare(bench, peer, settings, ours);
            }
        }
    }

    private static void Compare(Bench bench, Surfdisp96 peer, DispersionSettings settings, Cost ours)
    {
        IReadOnlyList<Layer> layers = settings.Model.Layers;
        float[][] columns = [.. Enumerable.Range(0, 4).Select(column =>
            layers.Select(layer => (float)layer.RowKm()[column]).Concat(new float[PeerLayers - layers.Count]).ToArray())];
        double[] Curve(int group)
        {
            double[] velocities = new double[Periods];
            int wave = settings.Wave == SurfaceWave.Love ? 1 : 2;
            peer(columns[0], columns[1], columns[2], columns[3], layers.Count, 0, wave, 1, group, Periods, PeriodsS, velocities, out int error);
            return error == 0 ? velocities : throw new InvalidOperationException("surfdisp96 found no root.");
        }

        // Its group call alone is the cheaper rival: a user who also wants phase velocities calls it twice.
        bench.ReportRatio($"surfdisp96, {settings.Wave} group only", Bench.Time(() => Curve(1)), ours, settings.Wave == SurfaceWave.Rayleigh ? 3 : 1);
        IReadOnlyList<SurfaceMode> modes = Dispersion.Compute(settings)[0].Points;
        double Worst(int group, Func<SurfaceMode, double> velocity) =>
            Curve(group).Zip(modes, (theirs, mode) => Math.Abs((theirs / velocity(mode)) - 1)).Max();
        bench.Report($"largest {settings.Wave} difference: phase, group",
            Invariant($"{Worst(0, mode => mode.PhaseKmS):G2}, {Worst(1, mode => mode.GroupKmS):G2}"));
    }
}
