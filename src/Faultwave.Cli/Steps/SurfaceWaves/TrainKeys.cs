using Faultwave.Cli.Studies;
using Faultwave.Signal;

namespace Faultwave.Cli.Steps.SurfaceWaves;

/// <summary>A train by its orbit, which is its value.</summary>
internal enum Train
{
    R1 = 1,
    R2,
    R3,
}

/// <summary>{ alpha = 3.5, beta_s2_km = 300 }: the time-variable filter's half-width is T (alpha + beta |dU/dT|).</summary>
internal sealed class TrainFilterTable : StudyTable
{
    [Key("The window's half-width in periods where there is no dispersion.", Min = 1, Max = 50)]
    public double Alpha { get; set; } = TimeVariableFilter.UsualAlpha;

    [Key("How much the window widens with the slope of the group velocity curve, in s²/km.", Min = 0, Max = 1e4)]
    public double BetaS2Km { get; set; } = TimeVariableFilter.UsualBetaS2Km;
}
