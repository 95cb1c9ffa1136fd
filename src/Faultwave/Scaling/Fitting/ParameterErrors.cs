using Faultwave.Numerics;
using Faultwave.Scaling.Regression;

namespace Faultwave.Scaling.Fitting;

internal sealed record ParameterSet(PathParameters Path, SourceParameters Source);

/// <summary>The model's intervals and trade-offs, from its jackknife replicates. Each interval is even in the quantity that was fitted.</summary>
internal sealed class ParameterErrors(Jackknife jackknife, ModelFitSettings settings, ParameterSet best, ParameterSet[] replicates)
{
    // A catalogue's Mw is good to about 0.1, which is 0.15 in log moment; a few anchors cannot show that themselves.
    private const double AnchorLogError = 0.15;

    public Parameter[] Exponents() =>
        [.. best.Path.Exponents.Select((value, i) =>
            new Parameter(value, i < settings.FixedExponents.Count ? null : Around(set => set.Path.Exponents[i])))];

    /// <summary>Its interval also takes in the values that go with other hinges which fit about as well.</summary>
    public Parameter Q0(PathParameters[] rivals)
    {
        Interval inverse = Widened(Around(set => set.Path.InverseQ0), rivals.Select(rival => rival.InverseQ0));
        return settings.Q0 is { } held
            ? new(held, null)
            : new(1 / best.Path.InverseQ0, new Interval(1 / inverse.High, 1 / Math.Max(inverse.Low, 1 / PathFit.HighestQ0)));
    }

    public Parameter QExponent(PathParameters[] rivals) => new(
        best.Path.QExponent,
        settings.QExponent is null ? Within(Widened(Around(set => set.Path.QExponent), rivals.Select(rival => rival.QExponent)), 0, 1) : null);

    public Parameter KappaS() =>
        new(best.Source.KappaS, settings.KappaS is null ? Within(Around(set => set.Source.KappaS), 0, SourceFit.MostKappaS) : null);

    public Parameter StressBar() => settings.StressBar is { } held
        ? new(held, null)
        : new(double.Exp10(best.Source.LogStressBar),
            Exp10(Within(Around(set => set.Source.LogStressBar), SourceFit.LeastLogStressBar, SourceFit.MostLogStressBar)));

    public Parameter Amplification(int anchors) =>
        new(double.Exp10(best.Source.LogAmplification), anchors == 0 ? null : Exp10(LogAmplification(anchors)));

    public Parameter? NearExponent(int anchors, double nearestKm)
    {
        // Over a short range, a small factor would be a wild exponent.
        const double LeastRangeKm = 5;
        double Exponent(double logAmplification) => best.Path.Exponents[0] + (logAmplification / Math.Log10(nearestKm));
        return anchors == 0 || nearestKm < LeastRangeKm ? null : new Parameter(
            Exponent(best.Source.LogAmplification), new Interval(Exponent(LogAmplification(anchors).Low), Exponent(LogAmplification(anchors).High)));
    }

    public string[] Names(int anchors) => [.. Fitted(anchors).Select(parameter => parameter.Name)];

    public double[][] Correlations(int anchors)
    {
        double[][] values = [.. Fitted(anchors).Select(parameter => Array.ConvertAll(replicates, set => parameter.Value(set)))];
        double Correlation(double[] a, double[] b) =>
            Math.Sqrt(jackknife.Covariance(a, a) * jackknife.Covariance(b, b)) is > 0 and var spread
                ? Math.Clamp(jackknife.Covariance(a, b) / spread, -1, 1)
                : 0;
        return Array.ConvertAll(values, row => Array.ConvertAll(values, column => row == column ? 1 : Correlation(row, column)));
    }

    private static Interval Widened(Interval interval, IEnumerable<double> values) =>
        values.Aggregate(interval, (range, value) => new Interval(Math.Min(range.Low, value), Math.Max(range.High, value)));

    private static Interval Within(Interval interval, double low, double high) => new(Math.Max(interval.Low, low), Math.Min(interval.High, high));

    private static Interval Exp10(Interval interval) => new(double.Exp10(interval.Low), double.Exp10(interval.High));

    private Interval LogAmplification(int anchors) => Around(set => set.Source.LogAmplification, AnchorLogError * AnchorLogError / anchors);

    private Interval Around(Func<ParameterSet, double> value, double leastVariance = 0)
    {
        double margin = jackknife.Margin90([.. replicates.Select(value)], leastVariance);
        return new Interval(value(best) - margin, value(best) + margin);
    }

    private IEnumerable<(string Name, Func<ParameterSet, double> Value)> Fitted(int anchors)
    {
        (string Name, bool IsFitted, Func<ParameterSet, double> Value)[] all =
        [
            .. best.Path.HingesKm.Select((km, i) => (
                Invariant($"exponent from {km:G6} km"), i + 1 >= settings.FixedExponents.Count,
                new Func<ParameterSet, double>(set => set.Path.Exponents[i + 1]))),
            ("Q0", settings.Q0 is null, set => -set.Path.InverseQ0),
            ("exponent of Q", settings.QExponent is null, set => set.Path.QExponent),
            ("kappa", settings.KappaS is null, set => set.Source.KappaS),
            ("stress", settings.StressBar is null, set => set.Source.LogStressBar),
            ("amplification", anchors > 0, set => set.Source.LogAmplification),
        ];
        return all.Where(parameter => parameter.IsFitted).Select(parameter => (parameter.Name, parameter.Value));
    }
}
