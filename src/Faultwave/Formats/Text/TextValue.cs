using System.Globalization;
using System.Text.RegularExpressions;

namespace Faultwave.Formats.Text;

/// <summary>Numbers and times in text, whatever the locale.</summary>
internal static partial class TextValue
{
    private const string MonthNames = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec";

    /// <summary>A finite number with a decimal point. Fortran's D exponent, a typographic minus and full-width digits are understood.</summary>
    public static bool TryNumber(ReadOnlySpan<char> text, out double value)
    {
        text = text.Trim();
        bool parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        if (!parsed && text.Length < 64 && (text.ContainsAny('D', 'd') || text.ContainsAnyExceptInRange(' ', '~')))
        {
            string plain = Narrow(text).Replace('D', 'E').Replace('d', 'e');
            parsed = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        }

        return parsed && double.IsFinite(value);
    }

    /// <summary>The fields of a line that blanks or tabs separate.</summary>
    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The columns from a zero-based start, trimmed; what lies past the line's end is blank.</summary>
    public static string Columns(string line, int start, int length) =>
        start >= line.Length ? "" : line.Substring(start, Math.Min(length, line.Length - start)).Trim();

    /// <summary>A user's text, short and printable, for a message.</summary>
    public static string Quoted(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        string shown = text.Length <= 60 ? text.ToString() : $"{text[..60]}...";
        return $"\"{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}\"";
    }

    /// <summary>ISO 8601 UTC, with as many decimals as the time has.</summary>
    public static string Iso(DateTime time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>A UTC time from its fields, or null if there is none such. Hours, minutes and seconds may overflow into the next.</summary>
    public static DateTime? Time(int year, int month, int day, int hour = 0, int minute = 0, double seconds = 0) =>
        year is >= 1 and <= 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
        && hour is >= 0 and <= 48 && minute is >= 0 and <= 60 && seconds is >= 0 and < 1000
            ? new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Utc).AddTicks(
                (((hour * 60L) + minute) * TimeSpan.TicksPerMinute) + (long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : null;

    /// <summary>
    /// A date and optional time, year first (ISO 8601 and its usual spellings), or year last when the order of day and month is given.
    /// The result is of kind UTC if the text states a zone, and unspecified if it does not.
    /// </summary>
    public static bool TryTime(ReadOnlySpan<char> text, out DateTime time, bool? dayFirst = null)
    {
        time = default;
        Match match = TimePattern().Match(NamedMonth().Replace(Narrow(text.Trim()), NumberedDate));
        int Field(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        bool yearLast = match.Groups["first"].Success;
        if (!match.Success || (yearLast && dayFirst is null))
        {
            return false;
        }

        (int month, int day) = !yearLast ? (Field("month"), Field("day"))
            : dayFirst == true ? (Field("second"), Field("first")) : (Field("first"), Field("second"));
        int hour = Field("hour");
        if (match.Groups["half"].Success)
        {
            hour = hour > 12 ? -1 : (hour % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }

        double seconds = TryNumber(match.Groups["seconds"].Value.Replace(',', '.'), out double given) ? given : 0;
        if (hour > 24 || seconds >= 61 || Field("year") < 2 || Time(Field("year"), month, day, hour, Field("minute"), seconds) is not { } stated)
        {
            return false;
        }

        int offsetMinutes = ((60 * Field("zoneHour")) + Field("zoneMinute")) * (match.Groups["sign"].Value == "-" ? -1 : 1);
        time = match.Groups["zone"].Length > 0 ? stated.AddMinutes(-offsetMinutes) : DateTime.SpecifyKind(stated, DateTimeKind.Unspecified);
        return true;
    }

    /// <summary>A time that is UTC unless it states another zone.</summary>
    public static bool TryUtc(ReadOnlySpan<char> text, out DateTime time)
    {
        bool parsed = TryTime(text, out time);
        time = DateTime.SpecifyKind(time, DateTimeKind.Utc);
        return parsed;
    }

    /// <summary>The full-width characters of a Chinese keyboard, and the typographic minus, as ASCII.</summary>
    private static string Narrow(ReadOnlySpan<char> text) => text.ContainsAnyInRange('\uFF01', '\uFF5E') || text.Contains('\u2212')
        ? string.Concat(text.ToString().Select(c => c switch { >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0), '\u2212' => '-', _ => c }))
        : text.ToString();

    private static string NumberedDate(Match date)
    {
        int month = 1 + (MonthNames.IndexOf(date.Groups["month"].Value, StringComparison.OrdinalIgnoreCase) / 4);
        return Invariant($"{date.Groups["year"].Value}-{month}-{date.Groups["day"].Value}");
    }

    [GeneratedRegex(
        $@"^(?:(?<day>[0-9][0-9]?)[- /]?(?<month>{MonthNames})[a-z]*\.?|(?<month>{MonthNames})[a-z]*\.?[- /](?<day>[0-9][0-9]?)\b)"
        + @"[- /,]*(?<year>[0-9]{4})\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NamedMonth();

    [GeneratedRegex(
        """
        ^(?: (?<year>[0-9]{4}) [-/.年] (?<month>[0-9]{1,2}) [-/.月] (?<day>[0-9]{1,2}) 日?
           | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
           | (?<first>[0-9]{1,2}) [-/.] (?<second>[0-9]{1,2}) [-/.] (?<year>[0-9]{4}) )
        (?: (?:T|,?\s+|(?<=日|^[0-9]{8}))
            (?: (?<hour>[0-9]{1,2}) [:时] (?<minute>[0-9]{1,2}) (?: [:分] (?<seconds>[0-9]{1,2}(?:[.,][0-9]*)?) 秒? | 分 )?
              | (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<seconds>[0-9]{2}(?:[.,][0-9]*)?) )
            \s* (?:(?<half>[ap])m)? )?
        \s* (?<zone> (?:Z|UTC|GMT)? (?: (?<sign>[-+]) (?<zoneHour>[0-9]{1,2}) (?: :? (?<zoneMinute>[0-9]{2}) )? )? )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimePattern();
}
