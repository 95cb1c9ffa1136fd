using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>The wavenumber sampling that was chosen, and how well the sums converged.</summary>
/// <param name="PeriodKm">The spacing L of the repeated sources; the wavenumber step is 2π / L.</param>
/// <param name="Frequencies">How many frequencies were computed.</param>
/// <param name="MeanWavenumbers">The mean number of wavenumbers per frequency.</param>
/// <param name="MostWavenumbers">The largest number at any frequency.</param>
/// <param name="TruncationError">The worst path's relative change, at five frequencies across the band, when the sums go 1.5 times as far.</param>
public sealed record WavenumberSampling(double PeriodKm, int Frequencies, int MeanWavenumbers, int MostWavenumbers, double TruncationError)
{
    /// <summary>The truncation error above which the sums are lengthened.</summary>
    internal const double Tolerance = 5e-4;

    /// <summary>The wavenumber step.</summary>
    public double StepPerKm => Math.Tau / PeriodKm;

    /// <summary>A sentence when the sums did not converge; otherwise null.</summary>
    public string? Warning => TruncationError <= Tolerance
        ? null
        : Invariant($"The wavenumber sums converged only to {TruncationError:0.0e0} on the worst path; its seismograms are no better than that.");

    /// <summary>The floating-point operations of the sums, to set their speed against the machine's.</summary>
    internal long Operations { get; init; }

    /// <summary>The sampling in a sentence.</summary>
    public override string ToString() =>
        Invariant($"{Frequencies} frequencies with {MeanWavenumbers} wavenumbers on average (at most {MostWavenumbers}), {StepPerKm:G3} /km apart ")
        + Invariant($"(sources repeat every {PeriodKm:F0} km); truncation error {TruncationError:0.0e0}.");
}

/// <summary>Green's functions and how they were sampled.</summary>
/// <param name="Sets">One per path, in the order asked for.</param>
/// <param name="Sampling">The wavenumbers used.</param>
public sealed record WavenumberGreens(IReadOnlyList<GreensFunctionSet> Sets, WavenumberSampling Sampling);

/// <summary>Complete seismograms in flat layers by the discrete wavenumber method (Bouchon 1981).</summary>
public static class WavenumberEngine
{
    // Neighbouring bins share a cache line of each spectrum, so one thread takes them together.
    private const int BinsPerItem = 4;

    /// <summary>Every depth at every distance, from the origin time. The set of depth i and distance j is at i × distances + j.</summary>
    public static WavenumberGreens Compute(
        WavenumberSettings settings, IReadOnlyList<double> depthsKm, IReadOnlyList<double> distancesKm, Work work) =>
        Compute(settings, [.. depthsKm.SelectMany(depth => distancesKm.Select(distance => new SourcePath(depth, distance)))], work);

    /// <summary>Any paths in one pass: the layers are solved once for all depths, and the Bessel functions once for all frequencies.</summary>
    /// <exception cref="InputException">A setting or a path is out of range.</exception>
    public static WavenumberGreens Compute(WavenumberSettings settings, IReadOnlyList<SourcePath> paths, Work work)
    {
        settings.Check(paths);
        double deepestKm = paths.Max(path => path.DepthKm), horizonS = settings.Refinement * HorizonS(settings, paths);
        settings = settings with { Grid = settings.Grid, Model = Audible(settings, deepestKm, horizonS) };
        double periodKm = PeriodKm(settings, deepestKm, settings.Refinement * paths.Max(path => path.DistanceKm), horizonS);
        (WavenumberPlan plan, double error) = Converge(settings, paths, periodKm, work);

        int bins = settings.Bins, items = (bins + BinsPerItem - 1) / BinsPerItem;
        int[] wavenumbers = new int[bins];
        long operations = 0;

        // Every bin is stored below. Left untouched and unmoved, the memory is first mapped by the threads that fill it.
        Complex[][] spectra =
            [.. Enumerable.Range(0, paths.Count * HankelSums.ResponseCount).Select(_ => GC.AllocateUninitializedArray<Complex>(bins, pinned: true))];
        double[] startsS = [.. paths.Select(path => path.StartS)];
        work.For("wavenumber sums", items, () => new WavenumberSum(plan), (item, sum) =>
        {
            // The costliest frequencies go first, so that the threads finish together.
            int first = (items - 1 - item) * BinsPerItem;
            for (int bin = first; bin < Math.Min(bins, first + BinsPerItem); bin++)
            {
                wavenumbers[bin] = sum.Evaluate(settings.Grid.Omega(bin));
                Interlocked.Add(ref operations, sum.Operations);
                Store(settings, bin, sum.Sums, startsS, spectra);
            }
        });

        var sets = new GreensFunctionSet[paths.Count];
        for (int path = 0; path < sets.Length; path++)
        {
            sets[path] = new GreensFunctionSet(settings.Grid, startsS[path]);
            for (int response = 0; response < HankelSums.ResponseCount; response++)
            {
                (Component component, Couple couple) = HankelSums.Response(response);
                sets[path][component, couple] = spectra[(path * HankelSums.ResponseCount) + response];
            }
        }

        return new(sets, new(periodKm, bins, (int)wavenumbers.Average(), wavenumbers.Max(), error) { Operations = operations });
    }

    /// <summary>The model without the layers from which not even P returns within the record.</summary>
    private static LayeredModel Audible(WavenumberSettings settings, double deepestKm, double horizonS)
    {
        IReadOnlyList<Layer> layers = settings.Model.Layers;
        int last = settings.Model.IndexAt(Math.Max(1e3 * deepestKm, settings.ReceiverLevelM)) + 1;
        for (double returnS = 0; last < layers.Count - 1 && returnS + (2 * layers[last].ThicknessM / layers[last].VpMS) <= horizonS; last++)
        {
            returnS += 2 * layers[last].ThicknessM / layers[last].VpMS;
        }

        return last >= layers.Count - 1 ? settings.Model : new(settings.Model.Name, [.. layers.Take(last), layers[last] with { ThicknessM = 0 }]);
    }

    /// <summary>Bouchon's conditions: no repeated source is heard within the record, and none is nearer than the real one.</summary>
    private static double PeriodKm(WavenumberSettings settings, double deepestKm, double farthestKm, double horizonS)
    {
        double fastestKm = horizonS * settings.Model.Layers.Max(layer => layer.VpMS) / 1e3;
        double directKm = horizonS * settings.Model.Layers.Take(settings.Model.IndexAt(1e3 * deepestKm) + 1).Max(layer => layer.VpMS) / 1e3;
        double LateS(double distanceKm) => FirstArrival.OfP(settings.Model, deepestKm, distanceKm, settings.ReceiverLevelM / 1e3).TimeS - horizonS;
        double heardKm = LateS(directKm) >= 0 ? directKm : Search.Root(LateS, directKm, fastestKm, 1e-6 * fastestKm) ?? fastestKm;
        return Math.Max(farthestKm + heardKm, 2.5 * farthestKm);
    }

    /// <summary>The record's end, with room for the ringing before an arrival and for velocities above those of 1 Hz.</summary>
    private static double HorizonS(WavenumberSettings settings, IReadOnlyList<SourcePath> paths)
    {
        Complex highest = settings.Grid.Omega(settings.Bins - 1);
        double speedUp = settings.Model.Layers.Max(layer => Math.Max(1, LayerWaves.VelocityKmS(1e3, layer.Qp, highest).Real));
        return 1.03 * speedUp * (Math.Max(0, paths.Max(path => path.StartS)) + (settings.Samples * settings.DtS) + (10 / settings.MaxFrequencyHz));
    }

    /// <summary>Lengthens the sums until going further changes nothing that matters.</summary>
    private static (WavenumberPlan Plan, double Error) Converge(
        WavenumberSettings settings, IReadOnlyList<SourcePath> paths, double periodKm, Work work)
    {
        const double Growth = 1.5;
        const int MostTrials = 3;
        WavenumberPlan Plan(int trial) => new(settings, paths, periodKm, settings.Refinement * Math.Pow(Growth, trial), work);

        // The longer plan comes first, so that a job too large for it is refused before any work.
        (WavenumberPlan longer, WavenumberPlan plan) = (Plan(1), Plan(0));
        Complex[][] probes = Probe(plan, work);
        for (int trial = 1; ; trial++)
        {
            Complex[][] better = Probe(longer, work);
            double error = Enumerable.Range(0, paths.Count).Max(path => RelativeChange(probes, better, path));
            if (error <= WavenumberSampling.Tolerance || trial == MostTrials)
            {
                return (plan, error);
            }

            (plan, probes, longer) = (longer, better, Plan(trial + 1));
        }
    }

    private static Complex[][] Probe(WavenumberPlan plan, Work work)
    {
        double[] fractions = [1, 0.3, 0.1, 0.02, 0];
        return work.Map("convergence", fractions.Length, probe =>
        {
            var sum = new WavenumberSum(plan);
            sum.Evaluate(plan.Settings.Grid.Omega((int)(fractions[probe] * (plan.Settings.Bins - 1))));
            var responses = new Complex[sum.Sums.Length * HankelSums.ResponseCount];
            for (int path = 0; path < sum.Sums.Length; path++)
            {
                sum.Sums[path].Combine(responses.AsSpan(path * HankelSums.ResponseCount));
            }

            return responses;
        });
    }

    /// <summary>Each probe's change over its own size, or over a hundredth of the largest probe's where attenuation has left little.</summary>
    private static double RelativeChange(Complex[][] probes, Complex[][] better, int path)
    {
        double[] changes = new double[probes.Length], sizes = new double[probes.Length];
        for (int probe = 0; probe < probes.Length; probe++)
        {
            for (int i = path * HankelSums.ResponseCount; i < (path + 1) * HankelSums.ResponseCount; i++)
            {
                changes[probe] += (probes[probe][i] - better[probe][i]).Magnitude;
                sizes[probe] += better[probe][i].Magnitude;
            }
        }

        double floor = Math.Max(sizes.Max() / 100, double.Epsilon);
        return changes.Zip(sizes, (change, size) => change / Math.Max(size, floor)).Aggregate(Math.Max);
    }

    /// <summary>To SI, for a step in moment, tapered, and counted from each path's start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Store(WavenumberSettings settings, int bin, HankelSums[] sums, double[] startsS, Complex[][] spectra)
    {
        const double PerGigapascalKm2 = 1e-15;
        Complex iOmega = Complex.ImaginaryOne * settings.Grid.Omega(bin);
        double belowTop = 1 - (iOmega.Imaginary / Math.Tau / settings.MaxFrequencyHz);
        double taper = settings.TaperFraction == 0 ? 1 : Taper.Ramp(belowTop / settings.TaperFraction);
        taper = settings.IsTaperSmooth ? taper * taper * (3 - (2 * taper)) : taper;
        Complex step = taper * PerGigapascalKm2 / iOmega;
        Span<Complex> responses = new Complex[HankelSums.ResponseCount];
        for (int path = 0; path < sums.Length; path++)
        {
            Complex factor = startsS[path] == 0 ? step : step * Complex.Exp(iOmega * startsS[path]);
            sums[path].Combine(responses);
            for (int response = 0; response < responses.Length; response++)
            {
                spectra[(path * responses.Length) + response][bin] = factor * responses[response];
            }
        }
    }
}
