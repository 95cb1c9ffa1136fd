using Faultwave.Numerics;

namespace Faultwave.Inversion.SurfaceWaves;

/// <summary>
/// Picks made smooth enough to differentiate: the broken line through them in the logarithm of period, averaged under a Gaussian.
/// It runs on straight for a little past its ends, and is level beyond.
/// </summary>
internal sealed class SmoothCurve
{
    private const double Step = 0.01, Overhang = 0.4;

    private readonly double[] logPeriods, values;

    /// <param name="periodsS">Rising; at least two.</param>
    /// <param name="picks">One for each period.</param>
    /// <param name="width">The Gaussian's standard deviation, in the logarithm of period.</param>
    public SmoothCurve(double[] periodsS, double[] picks, double width = 0.08)
    {
        double[] logs = [.. periodsS.Select(period => Math.Log(period))];
        int reach = (int)(3 * width / Step);

        // Turning the line about its end points keeps their slope.
        double Line(double x) => x < logs[0] ? (2 * picks[0]) - Interpolation.Linear(logs, picks, (2 * logs[0]) - x)
            : x > logs[^1] ? (2 * picks[^1]) - Interpolation.Linear(logs, picks, (2 * logs[^1]) - x)
            : Interpolation.Linear(logs, picks, x);
        double[] weights = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(i => Math.Exp(-0.5 * Math.Pow(i * Step / width, 2)))];
        logPeriods = Interpolation.LinearSpaced(logs[0] - Overhang, logs[^1] + Overhang, (int)((logs[^1] - logs[0] + (2 * Overhang)) / Step));
        (double total, double floor) = (weights.Sum(), picks.Min() / 2);
        values = [.. logPeriods.Select(x => Math.Max(floor, weights.Select((weight, i) => weight * Line(x + ((i - reach) * Step))).Sum() / total))];
    }

    public double At(double periodS) => Interpolation.Linear(logPeriods, values, Math.Log(periodS));
}
