using Faultwave.GroundMotion;
using Faultwave.Numerics;
using Faultwave.Scaling.Regression;

namespace Faultwave.Scaling.Fitting;

/// <summary>How far a fitted model can be trusted, and what it rests on.</summary>
internal sealed class ModelRemarks(ScalingResult result, ModelFitSettings settings, RegressionResult[] fitted, SourceFit source, bool hasDurations)
{
    // Wider intervals than these are not worth quoting.
    private const double WidestQ0Ratio = 2, WidestQExponent = 0.3, WidestStressRatio = 5, WidestKappaS = 0.03;

    /// <summary>The distances between which nearly all records lie.</summary>
    public Interval DistancesKm { get; } = new(
        Statistics.Quantile(result.Stations.SelectMany(station => station.DistancesKm), 0.01),
        Statistics.Quantile(result.Stations.SelectMany(station => station.DistancesKm), 0.99));

    private double TypicalSpanKm => Statistics.Median(result.Stations.Select(station => station.SpanKm));

    private RegressionResult Lowest => fitted.MinBy(regression => regression.Series.FrequencyHz)!;

    /// <summary>Q is seen only as the decay across the distances that one station spans, since the rest can pass for site terms.</summary>
    public bool IsQResolved(StochasticModel model, Parameter q0, Parameter exponent) =>
        !(q0.Interval90 is { } range
            && (range.High > WidestQ0Ratio * range.Low || range.High >= 0.999 * PathFit.HighestQ0 || LossAcrossStation(model) < Lowest.Rms))
        && !(exponent.Interval90?.Width > WidestQExponent);

    public static bool IsKappaResolved(Parameter kappaS) =>
        kappaS.Interval90 is not { } range || (range.Width <= WidestKappaS && kappaS.Value is > 0 and < SourceFit.MostKappaS);

    public static bool IsStressResolved(Parameter stressBar) =>
        stressBar.Interval90 is not { } range || (range.High <= WidestStressRatio * range.Low && stressBar.Value is > 1.001 and < 999);

    public IEnumerable<string> Warnings(FittedModel model)
    {
        if (WrongLevel(model) is { } sign)
        {
            yield return $"The amplitudes' level is implausible: {sign}. Check the units and the responses before using any of this.";
        }

        if (!model.IsQResolved)
        {
            yield return Invariant(
                $"These records cannot resolve Q: it trades off against spreading and site terms. A typical station spans {TypicalSpanKm:F0} km, ")
                + Invariant($"over which attenuation at {Lowest.Series.FrequencyHz:G4} Hz is {LossAcrossStation(model.Model):F2} in log10, ")
                + Invariant($"against a scatter of {Lowest.Rms:F2}. Do not quote Q or use the model beyond {DistancesKm.High:F0} km. ")
                + "Add farther events, or hold scaling.model.q0.";
        }

        if (model is { IsKappaResolved: false, KappaS.Interval90: { } kappa })
        {
            yield return Invariant(
                $"Kappa is poorly resolved ({kappa.Low:F3} to {kappa.High:F3} s). Add small events or higher bands, or hold scaling.model.kappa_s.");
        }

        if (model is { IsStressResolved: false, StressBar.Interval90: { } stress })
        {
            yield return Invariant(
                $"Stress is poorly resolved ({stress.Low:F0} to {stress.High:F0} bar; the search ends at 1 and 1000), and it governs large ")
                + "earthquakes' shaking. Add larger events, or hold scaling.model.stress_bar.";
        }

        if (!source.Converged)
        {
            yield return "The fit of kappa, stress and amplification did not settle. Hold one of them in scaling.model.";
        }

        if (source.Anchors == 0)
        {
            yield return "No event has a known Mw, so the magnitudes and the stress assume no amplification at the reference sites. "
                + "Give some in scaling.known_mw.";
        }

        if (!hasDurations)
        {
            yield return "The data have no durations, so the model's path duration is assumed: 0.05 s for each km.";
        }
    }

    public IEnumerable<string> Notes(FittedModel model)
    {
        string kinds = string.Join(" and ", fitted.Select(regression => regression.Series.Family).Distinct());
        yield return Invariant($"The model fits the terms of {kinds}, from {DistancesKm.Low:F0} to {DistancesKm.High:F0} km and Mw ")
            + Invariant($"{model.Magnitudes.Values.Min(mw => mw.Value):F1} to {model.Magnitudes.Values.Max(mw => mw.Value):F1}. ")
            + "Beyond that it extrapolates.";
        yield return Invariant($"Spreading starts as r^{settings.FixedExponents[0]:G4} (scaling.model.exponents).") + (settings.HingesKm is null
            ? " Its hinges are the round distances, three at most, that improve the fit significantly; the exponents' intervals take them as given."
            : "");
        if (settings.KappaS is null)
        {
            yield return Invariant($"Kappa comes from the events up to Mw {source.SmallUpToMw:F1}.");
        }

        if (source.Anchors > 0)
        {
            yield return Invariant(
                $"The level is anchored on the known Mw of {source.Anchors} events, through an amplification that is the same at all frequencies.");
        }

        if (model.Component == SiteOrientation.Vertical)
        {
            double[] ratios = [.. result.HorizontalToVertical.Where(ratio => ratio.Series.Wave == Wave.S).Select(ratio => ratio.MeanLog10)];
            yield return "The model describes vertical motion"
                + (ratios.Length > 0 ? Invariant($"; horizontal motion is {double.Exp10(ratios.Average()):F2} times that") : "")
                + ". For a horizontal model, give scaling.reference_sites = \"horizontal\".";
        }
    }

    /// <summary>Sites amplify by a few times, and magnitude scales differ by a unit at most.</summary>
    private string? WrongLevel(FittedModel model)
    {
        double[] excesses =
            [.. model.Magnitudes.Select(quake => quake.Value.Value - result.Network.Events[quake.Key].CatalogMagnitude).OfType<double>()];
        return model.Amplification.Value is < 0.05 or > 20
            ? Invariant($"the known magnitudes need an amplification of {model.Amplification.Value:G2}")
            : excesses.Length > 0 && Statistics.Median(excesses) is (< -1.3 or > 1.3) and var excess
                ? Invariant($"the fitted Mw are typically {Math.Abs(excess):F1} {(excess > 0 ? "above" : "below")} the catalogue's magnitudes")
                : null;
    }

    private double LossAcrossStation(StochasticModel model) =>
        model.AttenuationPerKm(Lowest.Series.FrequencyHz!.Value) * TypicalSpanKm / Math.Log(10);
}
