namespace Faultwave.Sources;

internal static class SourceDuration
{
    /// <summary>Twice the half duration that Global CMT assumes, 1.05e-8 M0^(1/3) in dyn cm (Ekström, Nettles and Dziewoński 2012).</summary>
    public static double TypicalS(double momentNm) => 2 * 1.05e-8 * Math.Cbrt(1e7 * momentNm);
}
