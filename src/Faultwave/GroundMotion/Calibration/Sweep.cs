using Faultwave.GroundMotion.Observed;
using Faultwave.GroundMotion.Simulation;

namespace Faultwave.GroundMotion.Calibration;

/// <summary>The shaking for one value of a parameter.</summary>
/// <param name="Label">The value, as text.</param>
/// <param name="FrequenciesHz">Of the spectrum.</param>
/// <param name="Mean">At the sweep's site.</param>
/// <param name="Comparison">At every observed site; null without observations.</param>
internal sealed record SweepPoint(string Label, IReadOnlyList<double> FrequenciesHz, Motions Mean, Comparison? Comparison)
{
    /// <summary>The few trials that serve a mean over stations would leave one site's spectrum ragged.</summary>
    private const int SmoothTrials = 100;

    /// <summary>Every value gets the same seed, so that differences between them owe little to chance.</summary>
    public static SweepPoint Of(string label, ShakingPlan plan, int site, Work work) => new(
        label, plan.FrequenciesHz,
        plan.WithTrials(Math.Max(SmoothTrials, plan.Simulator.Settings.Trials)).Simulator.Run(plan.Sites, [site], work)[0].Mean,
        plan.Observed.Count > 0 ? Calibrator.Compare(plan.Simulator, plan.Sites, plan.Observed, work) : null);
}

/// <summary>One parameter varied, with all else held (Ciren 2011, figures 5.3a to d).</summary>
/// <param name="Key">The parameter.</param>
/// <param name="Points">In the order given.</param>
internal sealed record Sweep(string Key, IReadOnlyList<SweepPoint> Points);
