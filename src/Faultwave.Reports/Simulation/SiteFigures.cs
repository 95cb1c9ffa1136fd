using Faultwave.GroundMotion.Observed;
using Faultwave.GroundMotion.Simulation;
using Faultwave.Reports.Drawing;

namespace Faultwave.Reports.Simulation;

/// <summary>Accelerograms and spectra at a few sites, and peaks against distance at all.</summary>
internal static class SiteFigures
{
    /// <summary>The normal deviate that bounds the middle 90%.</summary>
    public const double Z90 = 1.645;

    private const int MostShown = 6;

    public static Marker Recorded { get; } = new(Palette.Observed, Shape.Triangle, 3.5, Open: true);

    /// <summary>The sites that are drawn one by one: all of a few, or else some spread over distance, observed ones if there are enough.</summary>
    public static int[] Shown(ShakingPlan plan)
    {
        int[] all = [.. Enumerable.Range(0, plan.Sites.Count)];
        int[] pool = [.. (plan.Observed.Count >= MostShown ? plan.Observed.Keys : all).OrderBy(index => plan.RuptureDistanceKm(plan.Sites[index]))];
        IEnumerable<int> spread = Enumerable.Range(0, MostShown).Select(i => pool[((2 * i) + 1) * pool.Length / (2 * MostShown)]);
        return all.Length <= MostShown ? all : [.. (plan.Observed.Count < MostShown ? plan.Observed.Keys : []).Union(spread).Take(MostShown)];
    }

    public static string AverageName(Average average) => average switch
    {
        Average.Geometric => "Geometric means",
        Average.Arithmetic => "Arithmetic means",
        _ => "Root mean squares",
    };

    public static string Label(ShakingPlan plan, int index) =>
        $"{plan.Sites[index].Name} ({Numbers.Short(plan.RuptureDistanceKm(plan.Sites[index]))} km)";

    /// <summary>PGA, PGV and PSA at the periods nearest 0.3 and 1 s that the sites have, and were observed at if any were.</summary>
    public static Measure[] Headline(ShakingResult result)
    {
        Measure[] recorded = [.. result.Comparison?.Biases.Select(bias => bias.Measure).Where(measure => measure.Kind == PeakKind.Psa) ?? []];
        Measure[] pool = recorded.Length > 0 ? recorded : [.. result.Plan.FrequenciesHz.Select(hz => Measure.Psa(1 / hz))];
        Measure Nearest(double periodS) => pool.MinBy(measure => Math.Abs(Math.Log(measure.PeriodS / periodS)));
        return Measure.Sorted([Measure.Pga, Measure.Pgv, Nearest(recorded.Length > 0 ? 0.3 : 0.2), Nearest(1)]);
    }

    /// <summary>A spectrum with the band that holds 90% of lognormal trials.</summary>
    public static Chart Banded(this Chart chart, IEnumerable<double> xs, IReadOnlyList<double> means, IReadOnlyList<double> sigmas, string name, string color)
    {
        IEnumerable<double> Edge(double z) => means.Select((mean, i) => mean * Math.Exp(z * sigmas[i]));
        return means.Count == 1
            ? chart.ErrorBars(xs, Edge(-Z90), Edge(Z90), name, color).Points(xs, means, name, color)
            : chart.Band(xs, Edge(-Z90), Edge(Z90), name, color).Line(xs, means, name, color);
    }

    public static Figure Lead(ShakingResult result, int[] shown)
    {
        ShakingPlan plan = result.Plan;
        var chart = new Chart(Axis.Log("Period (s)"), Axis.Log("PSA (m/s²)"));
        foreach ((int i, int site) in shown.Index())
        {
            chart.Banded(plan.FrequenciesHz.Select(hz => 1 / hz), result.Sites[site].Mean.PsaMS2, result.Sites[site].SigmaLn.PsaMS2, Label(plan, site), Palette.Series(i));
        }

        SimulationSettings settings = plan.Simulator.Settings;
        return chart.ToFigure("response-spectra", $"Response spectra at {Numbers.Short(100 * settings.Damping)}% damping: "
            + $"{AverageName(settings.PsaAverage).ToLowerInvariant()}, with bands that hold 90% of trials. Distances are to the rupture.", 520);
    }

    public static Figure Spectra(ShakingResult result, int[] shown)
    {
        ShakingPlan plan = result.Plan;
        Chart response = new(Axis.Log("Frequency (Hz)"), Axis.Log("PSA (m/s²)")), fourier = new(Axis.Log("Frequency (Hz)"), Axis.Log("Fourier acceleration (m/s)"));
        foreach ((int i, int site) in shown.Index())
        {
            (Motions mean, Motions sigma, _, _) = result.Sites[site];
            response.Banded(plan.FrequenciesHz, mean.PsaMS2, sigma.PsaMS2, Label(plan, site), Palette.Series(i));
            fourier.Banded(plan.FrequenciesHz, mean.FourierMS, sigma.FourierMS, Label(plan, site), Palette.Series(i));
        }

        return new PanelGrid(2, response, fourier).ToFigure("spectra", $"(a) Response spectra. (b) Fourier spectra, as "
            + $"{AverageName(plan.Simulator.Settings.FourierAverage).ToLowerInvariant()} of the trials. Bands span 1.645 standard deviations of ln each way.");
    }

    public static Figure Accelerograms(ShakingPlan plan, int[] shown) => new TraceGrid("Time after origin (s)", "m/s²", shown.Select(site => FirstTrial(plan, site)))
    {
        Columns = 1,
        SyntheticName = "Simulated",
    }.ToFigure("accelerograms", "The first trial's acceleration, each site on its own scale. The method gives S waves only.");

    /// <summary>Without the quiet of long pads.</summary>
    public static TraceCell FirstTrial(ShakingPlan plan, int site)
    {
        SimulatedRecord record = plan.Simulator.Accelerograms(plan.Sites[site], site).First();
        double[] samples = record.AccelerationMS2[..record.Measured];
        bool IsLoud(double sample) => Math.Abs(sample) >= 0.01 * record.Motions.PgaMS2;
        (int first, int last) = (Array.FindIndex(samples, IsLoud), Array.FindLastIndex(samples, IsLoud));
        int margin = 1 + ((last - first) / 8);
        (first, last) = (Math.Max(0, first - margin), Math.Min(samples.Length, last + margin));
        return new TraceCell(Label(plan, site), record.StartS + (first * record.IntervalS), record.IntervalS, [], samples[first..last]);
    }

    public static Figure Decay(ShakingResult result)
    {
        // A few thousand markers show the trend, and more only swell the page.
        ShakingPlan plan = result.Plan;
        int[] sites = [.. Enumerable.Range(0, plan.Sites.Count).Where(index => index % (1 + (plan.Sites.Count / 2000)) == 0)];
        double DistanceKm(int site) => Math.Max(0.1, plan.RuptureDistanceKm(plan.Sites[site]));
        IEnumerable<Chart> charts = Headline(result).Select(measure =>
        {
            Residual[] recorded = [.. result.Comparison?.Residuals.Where(residual => residual.Measure == measure) ?? []];
            var chart = new Chart(Axis.Log("Distance to the rupture (km)"), Axis.Log($"{measure} ({measure.Unit})"));
            if (recorded.Length > 0)
            {
                chart.Points(recorded.Select(residual => DistanceKm(residual.Site)), recorded.Select(residual => residual.Observed), "Observed", Recorded);
            }

            return chart.Points(
                sites.Select(DistanceKm), sites.Select(site => measure.In(result.Sites[site].Mean, plan.FrequenciesHz)), "Simulated",
                new Marker(Palette.Synthetic, Radius: 2.5, Opacity: 0.8));
        });
        return new PanelGrid(2, charts).ToFigure("distance", "Peaks against distance, a marker to a site.");
    }
}
