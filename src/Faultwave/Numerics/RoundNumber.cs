using System.Globalization;

namespace Faultwave.Numerics;

/// <summary>Values chosen for a user, rounded so that they read well in a study file.</summary>
internal static class RoundNumber
{
    public static double ToDigits(double value, int digits) =>
        double.Parse(value.ToString(Invariant($"E{digits - 1}"), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The largest of 1, 2 and 5 times a power of ten that does not exceed a positive value.</summary>
    public static double AtMost(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value) + 1e-9)), leading = (value / power) + 1e-8;
        return ToDigits(power * (leading >= 5 ? 5 : leading >= 2 ? 2 : 1), 1);
    }
}
