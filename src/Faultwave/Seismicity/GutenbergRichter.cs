namespace Faultwave.Seismicity;

/// <summary>A fit of log N = a - b M, where N counts the events of magnitude M or more.</summary>
/// <param name="Threshold">The least magnitude fitted.</param>
/// <param name="Events">How many were fitted.</param>
/// <param name="A">For the whole time selected, not per year.</param>
/// <param name="B">By maximum likelihood.</param>
/// <param name="BError">Its standard error.</param>
public sealed record GutenbergRichterFit(double Threshold, int Events, double A, double B, double BError)
{
    /// <summary>The 90% interval of b from sampling alone.</summary>
    public Numerics.Interval BInterval90 => new(B - (1.645 * BError), B + (1.645 * BError));
}

/// <summary>b from the steps up in magnitude between successive events, which missed events hardly change (van der Elst 2021).</summary>
/// <param name="Steps">How many steps were fitted.</param>
/// <param name="B">By maximum likelihood.</param>
/// <param name="Interval90">From sampling alone.</param>
public sealed record BPositive(int Steps, double B, Numerics.Interval Interval90);

/// <summary>The sizes of a catalogue's events.</summary>
/// <param name="Magnitudes">Ascending; of the region, time and depths selected, before any limit on magnitude.</param>
/// <param name="Precision">The step to which they are rounded; 0 if finer than 0.01.</param>
/// <param name="Completeness">Estimated by maximum curvature.</param>
/// <param name="Threshold">The least magnitude in the fits.</param>
/// <param name="Fit">Null with too few events.</param>
/// <param name="Stability">The fit repeated at each threshold.</param>
public sealed record MagnitudeStatistics(
    IReadOnlyList<double> Magnitudes, double Precision, double Completeness, double Threshold, GutenbergRichterFit? Fit,
    IReadOnlyList<GutenbergRichterFit> Stability)
{
    /// <summary>Of the events at or above the threshold; null with too few steps.</summary>
    public BPositive? Positive { get; init; }

    /// <summary>The width of the bins in which magnitudes are counted.</summary>
    public double BinWidth => GutenbergRichter.BinWidth(Precision);
}

internal static class GutenbergRichter
{
    public const int FewestEvents = 30;

    /// <summary>Maximum curvature reads low by about this much (Woessner and Wiemer 2005).</summary>
    private const double CurvatureCorrection = 0.2;

    /// <summary>An event barely larger than the one before may yet be missed, so smaller steps are not fitted.</summary>
    private const double LeastStep = 0.2;

    private const double Slack = CatalogSelection.MagnitudeSlack;

    private static readonly double[] Precisions = [1, 0.5, 0.25, 0.2, 0.1, 0.05, 0.01];

    /// <summary>Null without magnitudes. They come in time order.</summary>
    public static MagnitudeStatistics? Analyse(IEnumerable<double> inTime, double? givenThreshold, double? leastSelected)
    {
        double[] all = [.. inTime], magnitudes = [.. all.Order()];
        if (magnitudes.Length == 0)
        {
            return null;
        }

        double precision = Precision(magnitudes), width = BinWidth(precision);
        double mode = Bins(magnitudes, width).MaxBy(bin => bin.Count).Magnitude;
        double completeness = OntoGrid(mode + CurvatureCorrection, precision);
        double threshold = OntoGrid(Math.Max(givenThreshold ?? completeness, leastSelected ?? double.MinValue), precision);
        IEnumerable<GutenbergRichterFit> stability =
            Enumerable.Range(-5, 45).Select(step => Fit(magnitudes, OntoGrid(mode + (step * width), precision), precision))
                .OfType<GutenbergRichterFit>().Where(fit => fit.Threshold >= magnitudes[0] - Slack);
        return new MagnitudeStatistics(magnitudes, precision, completeness, threshold, Fit(magnitudes, threshold, precision), [.. stability])
        {
            Positive = Positive([.. all.Where(magnitude => magnitude >= threshold - (precision / 2) - Slack)], precision),
        };
    }

    public static double BinWidth(double precision) => Math.Max(0.1, precision);

    /// <summary>The filled bins of ascending magnitudes, by their centres.</summary>
    public static IEnumerable<(double Magnitude, int Count)> Bins(IEnumerable<double> magnitudes, double width) =>
        magnitudes.CountBy(magnitude => Math.Floor((magnitude / width) + 0.5 + Slack)).Select(bin => (Math.Round(bin.Key * width, 6), bin.Value));

    /// <summary>b by maximum likelihood for rounded magnitudes (Tinti and Mulargia 1987), with the error of Shi and Bolt (1982).</summary>
    public static GutenbergRichterFit? Fit(IEnumerable<double> magnitudes, double threshold, double precision)
    {
        double[] fitted = [.. magnitudes.Where(magnitude => magnitude >= threshold - (precision / 2) - Slack)];
        if (fitted.Length < FewestEvents || fitted.Average() - threshold is not (> 1e-3 and var excess))
        {
            return null;
        }

        double b = (precision > 0 ? Math.Log(1 + (precision / excess)) / precision : 1 / excess) / Math.Log(10);
        double error = Math.Log(10) * b * b * Numerics.Statistics.StandardDeviation(fitted) / Math.Sqrt(fitted.Length);
        return new GutenbergRichterFit(threshold, fitted.Length, Math.Log10(fitted.Length) + (b * threshold), b, error);
    }

    private static BPositive? Positive(double[] inTime, double precision) =>
        Fit(inTime.Skip(1).Zip(inTime, (next, last) => next - last), OntoGrid(LeastStep, precision), precision) is { } fit
            ? new BPositive(fit.Events, fit.B, fit.BInterval90)
            : null;

    /// <summary>The coarsest step that nine magnitudes in ten are multiples of.</summary>
    private static double Precision(double[] magnitudes) => Precisions.FirstOrDefault(step =>
        magnitudes.Count(magnitude => Math.Abs(Math.IEEERemainder(magnitude, step)) < 1e-5) >= 0.9 * magnitudes.Length);

    /// <summary>The least magnitude that the catalogue can hold at or above a value.</summary>
    private static double OntoGrid(double magnitude, double precision) =>
        Math.Round(precision > 0 ? Math.Ceiling((magnitude / precision) - Slack) * precision : magnitude, 6);
}
