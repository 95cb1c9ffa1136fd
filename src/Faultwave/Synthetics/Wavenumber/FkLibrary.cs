using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Formats;
using Faultwave.Formats.Waveforms;
using Faultwave.Records;
using Microsoft.Win32.SafeHandles;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>What was written.</summary>
/// <param name="Files">Twelve for each depth and distance.</param>
/// <param name="FirstPath">One of them.</param>
/// <param name="Sampling">The wavenumbers of the least converged pass.</param>
/// <param name="Warnings">What limits the library.</param>
public sealed record FkLibraryResult(int Files, string FirstPath, WavenumberSampling Sampling, IReadOnlyList<string> Warnings);

/// <summary>
/// Green's functions with the names, units and signs of FK (Zhu and Rivera 2002): NAME_DEPTH/DISTANCE.grn.0 to 8 and a to c hold
/// the displacement for an impulse of moment, in 1e-20 cm per dyn cm.
/// </summary>
/// <param name="Name">Starts the name of each depth's folder.</param>
/// <param name="Settings">The medium and the sampling; the grid and the taper are chosen here.</param>
/// <param name="DepthsKm">Distinct.</param>
/// <param name="DistancesKm">Distinct.</param>
public sealed record FkLibrary(string Name, WavenumberSettings Settings, IReadOnlyList<double> DepthsKm, IReadOnlyList<double> DistancesKm)
{
    private const double MetresPerNmPerUnit = 1e-15, PassBytes = 4e8;
    private const int LeadSamples = 50;
    private const string Extensions = "012345678abc";

    // An impulse response has no static offset to wrap around, so it needs no padding and less damping than a step's.
    internal const double Decay = 4.5;

    /// <summary>
    /// The amounts of each <see cref="Couple"/> in FK's sources: 45° dip slip, vertical dip slip, vertical strike slip and an explosion.
    /// Each has three files: up, radial and transverse.
    /// </summary>
    private static readonly double[][] Sources = [[-1, -1, 2, 0, 0, 0], [0, 0, 0, -1, 0, 1], [-1, 1, 0, 0, 1, 0], [1, 1, 1, 0, 0, 0]];

    /// <summary>
    /// The top part of the band, 0 to 1, that FK's cosine removes. By default a smoother curve removes the top fifth: what a cosine rings
    /// before the first sample is lost to the integral, and wraps to the end of the file.
    /// </summary>
    public double? CosineTaper { get; init; }

    /// <summary>Computes and writes the library. A depth's files appear only when all of them are whole.</summary>
    /// <exception cref="InputException">A setting, depth or distance is out of range.</exception>
    public FkLibraryResult Write(string folder, Work work)
    {
        WavenumberSettings settings = Settings with { TaperFraction = CosineTaper ?? 0.2, IsTaperSmooth = CosineTaper is null };
        double nearestKm = DistancesKm.Min();
        settings.Check([.. DepthsKm.Select(km => new SourcePath(km, nearestKm)), .. DistancesKm.Select(km => new SourcePath(DepthsKm[0], km))]);
        settings = settings with { Grid = WavenumberSettings.DampedGrid(Settings.Samples, Settings.DtS, Decay) };
        int depthsPerPass = (int)Math.Clamp(PassBytes / (16.0 * HankelSums.ResponseCount * settings.Bins * DistancesKm.Count), 1, DepthsKm.Count);
        Directory.CreateDirectory(folder);
        List<WavenumberSampling> samplings = [];
        List<Ray> rays = [];
        foreach (double[] depthsKm in DepthsKm.Chunk(depthsPerPass))
        {
            Ray[] pass = [.. depthsKm.SelectMany(depthKm => DistancesKm.Select(distanceKm => new Ray(settings, depthKm, distanceKm)))];
            WavenumberGreens greens = WavenumberEngine.Compute(settings, [.. pass.Select(ray => ray.Path)], work);
            work.For("writing", depthsKm.Length, depth => WriteDepth(
                Path.Combine(folder, FolderName(depthsKm[depth])), pass.Zip(greens.Sets).Skip(depth * DistancesKm.Count).Take(DistancesKm.Count)));
            samplings.Add(greens.Sampling);
            rays.AddRange(pass);
        }

        WavenumberSampling worst = samplings.MaxBy(sampling => sampling.TruncationError)!;
        string first = Path.Combine(folder, FolderName(DepthsKm[0]), Stem(DistancesKm[0]) + Extensions[0]);
        return new(Extensions.Length * rays.Count, first, worst, [.. new[] { worst.Warning, CutShort(rays) }.OfType<string>()]);
    }

    /// <summary>Fills and returns the samples of one file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Series(GreensFunctionSet set, int file, Complex[] scratch, double[] samples)
    {
        Array.Clear(scratch);
        for (int couple = 0; couple < Sources[file / 3].Length; couple++)
        {
            if (Sources[file / 3][couple] is not 0 and var amount && set[(Component)(file % 3), (Couple)couple] is { } step)
            {
                double scale = amount / MetresPerNmPerUnit, stepPerS = set.Grid.Omega(1).Real, dampingPerS = set.Grid.DampingPerS;
                for (int bin = 0; bin < step.Length; bin++)
                {
                    scratch[bin] += new Complex(scale * dampingPerS, scale * stepPerS * bin) * step[bin];
                }
            }
        }

        set.Grid.ToTimeInPlace(scratch, samples.Length).CopyTo(samples);
        return samples;
    }

    private string FolderName(double depthKm) => Invariant($"{FileNames.Safe(Name)}_{depthKm + 0.0:0.#########}");

    private string Stem(double distanceKm) =>
        Invariant($"{distanceKm + 0.0:0.#########}{(Settings.ReceiverDepthKm is { } depthKm ? Invariant($"_{depthKm:0.#########}") : "")}.grn.");

    /// <summary>Surface waves take up to about 1.4 times as long as the first S; what comes after the end wraps faintly to the start.</summary>
    private string? CutShort(List<Ray> rays) =>
        rays.Where(ray => ray.Path.StartS + (Settings.Samples * Settings.DtS) < 1.4 * ray.S.TimeS).MinBy(ray => ray.Path.DistanceKm) is { } ray
        ? Invariant($"From {ray.Path.DistanceKm} km the files end before the surface waves have passed. Ask for more samples or a larger interval.")
        : null;

    private void WriteDepth(string folder, IEnumerable<(Ray Ray, GreensFunctionSet Set)> paths)
    {
        string staging = Directory.CreateDirectory(Path.Combine(Path.GetDirectoryName(folder)!, $".{Path.GetRandomFileName()}.partial")).FullName;
        try
        {
            (Complex[]? scratch, double[] samples) = (null, new double[Settings.Samples]);
            foreach ((Ray ray, GreensFunctionSet set) in paths)
            {
                WritePath(Path.Combine(staging, Stem(ray.Path.DistanceKm)), ray, set, scratch ??= new Complex[set.Grid.Bins], samples);
            }

            Publish(staging, folder);
        }
        finally
        {
            if (Directory.Exists(staging))
            {
                Directory.Delete(staging, recursive: true);
            }
        }
    }

    /// <summary>The four files of a component share their header.</summary>
    private void WritePath(string stem, Ray ray, GreensFunctionSet set, Complex[] scratch, double[] samples)
    {
        for (int component = 0; component < 3; component++)
        {
            var trace = new Trace(new ChannelId("", "", "", "ZRT"[component..][..1]), DateTime.UnixEpoch.Plus(set.StartS), 1 / Settings.DtS, samples)
            {
                OriginTime = DateTime.UnixEpoch,
                DistanceKm = ray.Path.DistanceKm,
            };
            byte[] bytes = SacWriter.Write(trace, ray.Describe);
            for (int file = component; file < Extensions.Length; file += 3)
            {
                if (!SacWriter.TrySetSamples(bytes, Series(set, file, scratch, samples)))
                {
                    throw new InputException(Invariant($"The response at {ray.Path.DistanceKm} km does not fit SAC's 32-bit numbers."));
                }

                // Not WriteAllBytes: it truncates the new file, after which ext4 sends each one to the disk by itself.
                using SafeFileHandle handle = File.OpenHandle(stem + Extensions[file], FileMode.CreateNew, FileAccess.Write, FileShare.None);
                RandomAccess.Write(handle, bytes, 0);
            }
        }
    }

    /// <summary>One rename for a new depth; otherwise one for each file, so that the folder's other distances stay.</summary>
    private static void Publish(string staging, string folder)
    {
        if (!Directory.Exists(folder))
        {
            Directory.Move(staging, folder);
            return;
        }

        foreach (string file in Directory.GetFiles(staging))
        {
            File.Move(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
        }
    }

    private sealed class Ray
    {
        private const SacReal User1 = (SacReal)41;
        private readonly FirstArrival p;

        public Ray(WavenumberSettings settings, double depthKm, double distanceKm)
        {
            p = FirstArrival.OfP(settings.Model, depthKm, distanceKm, settings.ReceiverDepthKm);
            S = FirstArrival.OfS(settings.Model, depthKm, distanceKm, settings.ReceiverDepthKm);
            Path = new SourcePath(depthKm, distanceKm, p.TimeS - (Math.Min(LeadSamples, settings.Samples / 4) * settings.DtS));
        }

        public SourcePath Path { get; }

        public FirstArrival S { get; }

        /// <summary>FK keeps the P and S times in T1 and T2, and their take-off angles in USER1 and USER2.</summary>
        public void Describe(SacHeader header)
        {
            (header[SacReal.T0 + 1], header[SacReal.T0 + 2], header[User1], header[User1 + 1]) = (p.TimeS, S.TimeS, p.TakeoffDeg, S.TakeoffDeg);
            header[SacReal.EvDp] = Path.DepthKm;
        }
    }
}
