using System.Globalization;
using System.Text.RegularExpressions;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Events;

/// <summary>The zones that catalogues' local times are in.</summary>
internal static partial class TimeZones
{
    /// <summary>"UTC", an offset such as "+08:00" or "UTC+8", or a name such as "Asia/Shanghai" with its summer times.</summary>
    public static TimeZoneInfo Parse(string text)
    {
        if (Offset().Match(text.Trim()) is { Success: true } match && match.Length == text.Trim().Length && Fixed(match) is { } zone)
        {
            return zone;
        }

        return text.Contains('/') && TimeZoneInfo.TryFindSystemTimeZoneById(text, out TimeZoneInfo? named)
            ? named
            : throw new InputException($"{TextValue.Quoted(text)} is not a time zone known here. Give the offset from UTC, such as \"+08:00\".");
    }

    /// <summary>The zone that a heading states, or null.</summary>
    public static TimeZoneInfo? InHeading(string heading) =>
        Beijing().IsMatch(heading) ? Parse("+08:00")
        : Offset().Matches(heading).FirstOrDefault(match => match.Groups["utc"].Success) is { } match ? Fixed(match)
        : null;

    public static bool SaysLocal(string heading) => Local().IsMatch(heading);

    /// <summary>A clock time as UTC. In the hour that summer time skips or repeats, standard time is taken.</summary>
    public static DateTime ToUtc(DateTime clock, TimeZoneInfo zone) => DateTime.SpecifyKind(clock - zone.GetUtcOffset(clock), DateTimeKind.Utc);

    private static TimeZoneInfo? Fixed(Match match)
    {
        int Field(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        int minutes = (60 * Field("hours")) + Field("minutes"), sign = match.Groups["sign"].Value == "-" ? -1 : 1;
        string name = minutes == 0 ? "UTC" : Invariant($"UTC{match.Groups["sign"].Value}{minutes / 60:00}:{minutes % 60:00}");
        return minutes <= 14 * 60 ? TimeZoneInfo.CreateCustomTimeZone(name, TimeSpan.FromMinutes(sign * minutes), name, name) : null;
    }

    [GeneratedRegex(
        @"(?<utc>(?<![a-z])(UTC?|GMT)(?![a-z])|世界时|国际时)?\s*(?<sign>[-+])(?<hours>[0-9]{1,2})(:?(?<minutes>[0-5][0-9]))?(?![.0-9])"
        + @"|(?<utc>(?<![a-z])(UTC?|GMT)(?![a-z]|\s*[-+])|世界时|国际时)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Offset();

    [GeneratedRegex("北京|beijing|bjt", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Beijing();

    [GeneratedRegex(
        @"local|当地|地方时|UTC\s*[-+]|(?<![a-z])(?-i:[A-Z]{1,2}[SD]T|CET|WIB)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Local();
}
