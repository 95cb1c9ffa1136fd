using Faultwave.Numerics;

namespace Faultwave.Seismicity;

/// <summary>A fit of the aftershock rate K / (t + c)^p, with t in days after the mainshock (Utsu 1961).</summary>
/// <param name="Days">The time fitted.</param>
/// <param name="EventDays">The times of the events fitted, ascending.</param>
/// <param name="K">Events per day at t + c = 1 day.</param>
/// <param name="CDays">The delay before the decay sets in.</param>
/// <param name="P">The exponent.</param>
public sealed record OmoriFit(Interval Days, IReadOnlyList<double> EventDays, double K, double CDays, double P)
{
    /// <summary>From the likelihood with K and c refitted at each p.</summary>
    public Interval PInterval90 { get; init; }

    /// <summary>The best p with c held at 0.</summary>
    public double PWithoutDelay { get; init; }

    /// <summary>Whether the data tell c from 0.</summary>
    public bool ResolvesC { get; init; }

    /// <summary>Whether the events keep within the 1% Kolmogorov-Smirnov band about the fit.</summary>
    public bool FitsWell { get; init; }

    /// <summary>Events per day.</summary>
    public double Rate(double days) => K * Math.Pow(days + CDays, -P);

    /// <summary>The events expected from the start of the fit to a time.</summary>
    public double Count(double days) => K * OmoriLaw.Integral(Days.Low, days, CDays, P);
}

/// <summary>The maximum-likelihood fit of Ogata (1983).</summary>
internal static class OmoriLaw
{
    public const int FewestEvents = 20;
    public const double LeastP = 0.02, MostP = 4;

    private const double LeastCDays = 1e-5, MostCDays = 10;

    /// <summary>Half the 90% point of chi-squared with one degree of freedom.</summary>
    private const double LikelihoodDrop90 = 1.3528;

    private const double KolmogorovSmirnov99 = 1.628;

    /// <summary>Null with too few events in the window.</summary>
    public static OmoriFit? Fit(IEnumerable<double> eventDays, Interval window)
    {
        double[] days = [.. eventDays.Where(window.Contains).Order()];
        if (days.Length < FewestEvents || !(window.Width > 0))
        {
            return null;
        }

        // With K at its best, minus the log likelihood is n ln A + p Σ ln(t + c), and the sum does not depend on p.
        double SumOfLogs(double c) => days.Sum(t => Math.Log(t + c));
        double Cost(double c, double sumOfLogs, double p) => (days.Length * Math.Log(Integral(window.Low, window.High, c, p))) + (p * sumOfLogs);
        (double P, double Cost) BestP(double c)
        {
            double sum = SumOfLogs(c);
            return Search.Minimum(p => Cost(c, sum, p), LeastP, MostP);
        }

        (double logC, double least) = Search.ScanMinimum(x => BestP(Math.Exp(x)).Cost, Math.Log(LeastCDays), Math.Log(MostCDays), 29, 1e-5);
        double bestC = Math.Exp(logC), bestP = BestP(bestC).P;
        (double C, double Sum)[] delays = [.. Interpolation.LogSpaced(LeastCDays, MostCDays, 300).Append(bestC).Select(c => (c, SumOfLogs(c)))];
        double Excess(double p) => delays.Min(delay => Cost(delay.C, delay.Sum, p)) - least - LikelihoodDrop90;

        var fit = new OmoriFit(window, days, days.Length / Integral(window.Low, window.High, bestC, bestP), bestC, bestP);
        double gap = days.Select((t, i) => Math.Abs(fit.Count(t) - i - 0.5) + 0.5).Max();
        return fit with
        {
            PInterval90 = new Interval(Search.Root(Excess, LeastP, bestP, 1e-5) ?? LeastP, Search.Root(Excess, bestP, MostP, 1e-5) ?? MostP),
            PWithoutDelay = BestP(LeastCDays).P,
            ResolvesC = BestP(LeastCDays).Cost - least > LikelihoodDrop90 && bestC < 0.99 * MostCDays,
            FitsWell = gap < KolmogorovSmirnov99 * Math.Sqrt(days.Length),
        };
    }

    /// <summary>∫ (t + c)^-p dt, in a form that holds through p = 1.</summary>
    public static double Integral(double from, double to, double c, double p)
    {
        double span = Math.Log((to + c) / (from + c)), x = (1 - p) * span;
        return Math.Pow(from + c, 1 - p) * span * (Math.Abs(x) < 1e-5 ? 1 + (x / 2) : (Math.Exp(x) - 1) / x);
    }
}
