using System.Numerics;
using System.Runtime.Intrinsics;
using Faultwave.GroundMotion;
using Faultwave.GroundMotion.Simulation;

namespace Faultwave.Benchmarks;

/// <summary>The time that a simulation's arithmetic would take if every operation ran in full vectors at this core's peak rate.</summary>
internal static class ShakingLimit
{
    /// <summary>Single-precision operations for a sample of noise, counted in the source: drawing 24, the window 14, its energy 2.</summary>
    private const double PerNoiseSample = 40;

    /// <summary>Double-precision operations for an oscillator's step, and for the peaks and integrals of a sample.</summary>
    private const double PerOscillatorStep = 7, PerMeasuredSample = 14;

    public static void Report(Bench bench, Simulator simulator, IReadOnlyList<Site> sites, Cost cost)
    {
        SimulationSettings settings = simulator.Settings;
        var bank = new OscillatorBank([.. settings.FrequenciesHz.Select(hz => 1 / hz)], settings.Damping, settings.IntervalS);
        double perSample = PerMeasuredSample + (PerOscillatorStep * bank.Groups.Sum(group => group.Splits * group.Indices.Count));
        double operations = settings.Trials * sites.Sum(site =>
        {
            RecordPlan plan = simulator.PlanOf(simulator.RuptureOf(0), site, new SiteFilter(simulator.Model, settings, site));
            double noise = plan.Paths.Paths.Sum(path => path.DurationS) * (1 + (2 * settings.Window.Taper)) / settings.IntervalS;

            // A real transform takes about 1.5 N log2 N fused operations. Two single-precision ones count as one double.
            double transforms = (plan.Filters.Length + 1) * plan.Length * ((1.5 * Math.Log2(plan.Length)) + 1);
            return (noise * (PerNoiseSample + plan.Filters.Length) / 2) + transforms + (plan.Used * perSample);
        });

        int lanes = Vector512.IsHardwareAccelerated ? 8 : Vector<double>.Count;
        double peak = Processor.MultiplyAddsPerS(lanes);
        double limitS = operations / peak;
        bench.Report(
            Invariant($"the limit: {operations / 1e9:F2}e9 operations at {peak / 1e9:F0}e9 multiply-adds a second, {64 * lanes}-bit vectors"),
            Invariant($"{1e3 * limitS:F1} ms; the simulation runs at {limitS / cost.CpuS:P0} of it"));
    }
}
