using System.Globalization;
using Faultwave.Numerics;

namespace Faultwave.Reports;

/// <summary>Numbers as a paper prints them, in any culture. What is missing or not finite becomes "n/a".</summary>
internal static class Numbers
{
    public const string Missing = "n/a";

    private const string SuperscriptDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /// <summary>6.30; never -0.00.</summary>
    public static string Fixed(double? value, int decimals = 0) => value is { } number && double.IsFinite(number)
        ? (Math.Round(number, Math.Min(decimals, 15), MidpointRounding.AwayFromZero) + 0.0)
            .ToString(Invariant($"F{decimals}"), CultureInfo.InvariantCulture)
        : Missing;

    /// <summary>+1.2 or -1.2.</summary>
    public static string Signed(double? value, int decimals = 0) =>
        Fixed(value, decimals) is var text && value > 0 && text != Fixed(0, decimals) && text != Missing ? "+" + text : text;

    /// <summary>0.0123, 12300, or 1.23×10¹⁸ outside 0.001 to 100,000.</summary>
    public static string Significant(double? value, int digits = 3)
    {
        if (value is not { } number || !double.IsFinite(number) || number == 0)
        {
            return Fixed(value);
        }

        string[] parts = number.ToString(Invariant($"E{digits - 1}"), CultureInfo.InvariantCulture).Split('E');
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        return exponent is < -3 or > 4
            ? $"{parts[0]}×{PowerOfTen(exponent)}"
            : Fixed(double.Parse(parts[0], CultureInfo.InvariantCulture) * Math.Pow(10, exponent), Math.Max(0, digits - 1 - exponent));
    }

    /// <summary>As <see cref="Significant"/> without trailing zeros, for settings and labels: 0.5, 2, 12.5.</summary>
    public static string Short(double? value, int digits = 3)
    {
        string[] parts = Significant(value, digits).Split('×');
        parts[0] = parts[0].Contains('.', StringComparison.Ordinal) ? parts[0].TrimEnd('0').TrimEnd('.') : parts[0];
        return string.Join('×', parts);
    }

    /// <summary>12,345.</summary>
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>"1 station", "12 stations".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>0.873 as 87%.</summary>
    public static string Percent(double? fraction, int decimals = 0) =>
        Fixed(100 * fraction, decimals) is var text and not Missing ? text + "%" : Missing;

    /// <summary>"8.0 to 12.5".</summary>
    public static string Range(Interval interval, int decimals = 0) => $"{Fixed(interval.Low, decimals)} to {Fixed(interval.High, decimals)}";

    /// <summary>An axis as azimuth/plunge of its downward end: 274/12.</summary>
    public static string Orientation(Direction axis) => $"{Fixed(Math.Round(axis.Downward.AzimuthDeg) % 360)}/{Fixed(axis.Downward.PlungeDeg)}";

    /// <summary>2008-10-06 08:30:45.</summary>
    public static string Time(DateTime utc) => utc.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>10⁻³.</summary>
    public static string PowerOfTen(int exponent) =>
        "10" + string.Concat(Invariant($"{exponent}").Select(digit => digit == '-' ? '⁻' : SuperscriptDigits[digit - '0']));
}
