using Faultwave.Cli.Inputs;
using Faultwave.Cli.Studies;
using Faultwave.GroundMotion.Calibration;
using Faultwave.GroundMotion.Observed;

namespace Faultwave.Cli.Steps.Calibration;

[Section("calibration", "Fits the [stochastic] model to what simulation.observed holds, and shows the effect of any parameter. "
    + "Later steps use the fitted model.")]
internal sealed class CalibrationTable : StudyTable
{
    [Key("The terms to fit; an empty list only sweeps. Default: stress and kappa, with q0 if the stations are at least 5.", AllowEmpty = true)]
    public ModelTerm[]? Fit { get; set; }

    [Key("The kinds of peak that are fitted.")]
    public PeakKind[] Measures { get; set; } = [PeakKind.Pga, PeakKind.Pgv, PeakKind.Psa];

    [Key("The shortest and longest period of PSA that is fitted.", Above = 0, Count = 2, Ascending = true)]
    public double[] PeriodsS { get; set; } = [0.01, 10];

    [Key("The share of the stations kept out of the fit, evenly over distance, to test it.", Min = 0, Max = 0.9)]
    public double Holdout { get; set; }

    [Key("At each site, in each simulation. Default: 400 in all over the stations, and at least 5 at each.", Min = 1, Max = 100_000)]
    public int? Trials { get; set; }

    [Key("How many times the stations are resampled for the intervals.", Min = 0, Max = 100_000)]
    public int Bootstrap { get; set; } = 400;

    [Key("Values to try, one key at a time, of any key of [stochastic], [simulation] or [source]: { kappa_s = [0.01, 0.04], q.q0 = [100, 200] }.",
        AllowInfinity = true)]
    public Dictionary<string, OneOf<OneOf<double, bool>, OneOf<string, QTable>>[]>? Sweep { get; set; }

    [Key("The name of the site whose spectra the sweeps show. Default: the observed site at the median distance, or else the first site.")]
    public string? SweepSite { get; set; }

    public override void Validate()
    {
        if (Fit is not null && Fit.Distinct().Count() < Fit.Length)
        {
            throw Error(nameof(Fit), "a term is named twice.");
        }

        if (Sweep?.FirstOrDefault(pair => pair.Value.Length == 0).Key is { } empty)
        {
            throw Error(nameof(Sweep), $"{empty} has no values.");
        }
    }
}
