namespace Faultwave.Sources;

/// <summary>
/// Moment magnitude. Sources use the IASPEI form, log M0 = 1.5 Mw + 9.1, as Global CMT does. Stochastic ground-motion models were
/// calibrated with 9.05 (Hanks and Kanamori 1979), 12% less moment, and keep it.
/// </summary>
public static class Magnitude
{
    /// <summary>Mw of a moment, in the IASPEI form.</summary>
    public static double Mw(double momentNm) => (Math.Log10(momentNm) - 9.1) / 1.5;

    /// <summary>The moment of an Mw, in the IASPEI form.</summary>
    public static double MomentNm(double mw) => Math.Pow(10, (1.5 * mw) + 9.1);

    /// <summary>The magnitude of a moment, in the form of Hanks and Kanamori.</summary>
    public static double HanksKanamoriMw(double momentNm) => (Math.Log10(momentNm) - 9.05) / 1.5;

    /// <summary>The moment of a magnitude, in the form of Hanks and Kanamori.</summary>
    public static double HanksKanamoriMomentNm(double mw) => Math.Pow(10, (1.5 * mw) + 9.05);
}
