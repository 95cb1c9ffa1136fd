using System.Globalization;

namespace Faultwave.Reports.Drawing;

/// <summary>The marks along an axis.</summary>
/// <param name="Title">The axis's label, holding the power of ten that the ticks share.</param>
internal sealed record Ticks(string Title, IReadOnlyList<(double Value, string Text)> Major, IReadOnlyList<double> Minor)
{
    public double WidestLabel => Major.Select(tick => TextStyle.Plain.Width(tick.Text)).DefaultIfEmpty().Max();

    /// <summary>As many round ticks as read well along a length; never so many that their labels touch.</summary>
    public static Ticks For(Scale scale, double lengthPx, bool horizontal)
    {
        // A short axis packs its ticks closer, since two alone are hard to read between.
        double spacing = horizontal ? 62 : 38, count = Math.Max(lengthPx / spacing, Math.Clamp(1.5 * lengthPx / spacing, 2.5, 4.5));
        Ticks ticks = scale.Axis switch
        {
            { Categories: { } names } => new Ticks(
                scale.Axis.Label, [.. names.Select((name, i) => ((double)i, TextStyle.Plain.Shortened(name, 130)))], []),
            { IsTime: true } => Dates(scale, Math.Max(2, lengthPx / 95)),
            { IsLog: true } => Logarithmic(scale, count),
            _ => Linear(scale, count),
        };
        (double Value, string Text)[] major = [.. ticks.Major.Where(tick => Within(scale, tick.Value))];
        double needed = horizontal && scale.Axis.Categories is null ? ticks.WidestLabel + 6 : 13;
        double gap = major.Zip(major.Skip(1), (a, b) => lengthPx * Math.Abs(scale.Fraction(b.Value) - scale.Fraction(a.Value)))
            .DefaultIfEmpty(needed).Min();
        int stride = (int)Math.Clamp(Math.Ceiling(needed / gap), 1, 1000);
        return new Ticks(ticks.Title, [.. major.Where((_, i) => i % stride == 0)], [.. ticks.Minor.Where(value => Within(scale, value))]);
    }

    /// <summary>The least of 1, 2 or 5 times a power of ten that is no less than a value.</summary>
    public static double RoundUp(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power * (value / power) switch { <= 1.0001 => 1, <= 2.0001 => 2, <= 5.0001 => 5, _ => 10 };
    }

    public static IEnumerable<double> Multiples(double step, double from, double to)
    {
        double first = Math.Ceiling((from / step) - 1e-9), last = Math.Floor((to / step) + 1e-9);
        return Enumerable.Range(0, (int)Math.Clamp(last - first + 1, 0, 2000)).Select(i => (first + i) * step);
    }

    private static bool Within(Scale scale, double value) => scale.Fraction(value) is > -1e-6 and < 1 + 1e-6;

    private static Ticks Linear(Scale scale, double count)
    {
        double step = scale.Axis.Step ?? RoundUp((scale.Max - scale.Min) / (count + 1));
        int exponent = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(scale.Min), Math.Abs(scale.Max))));
        exponent = exponent is < -3 or > 4 ? exponent : 0;
        double unit = Math.Pow(10, exponent);
        int decimals = Enumerable.Range(0, 14).FirstOrDefault(d => Math.Abs((Math.Round(step / unit, d) * unit / step) - 1) < 1e-6, 14);
        return new Ticks(
            exponent == 0 ? scale.Axis.Label : WithFactor(scale.Axis.Label, Numbers.PowerOfTen(exponent)),
            [.. Multiples(step, scale.Min, scale.Max).Select(value => (value, Numbers.Fixed(value / unit, decimals).Replace('-', '−')))],
            []);
    }

    private static string WithFactor(string label, string factor)
    {
        int unit = label.LastIndexOf(" (", StringComparison.Ordinal);
        return unit >= 0 && label.EndsWith(')') ? label.Insert(unit + 2, factor + " ") : $"{label} (×{factor})";
    }

    private static Ticks Logarithmic(Scale scale, double count)
    {
        int first = (int)Math.Floor(Math.Log10(scale.Min)), last = (int)Math.Ceiling(Math.Log10(scale.Max));
        (double Value, int Digit, int Exponent)[] all =
        [
            .. from exponent in Enumerable.Range(first, last - first + 1)
               from digit in Enumerable.Range(1, 9)
               where Within(scale, digit * Math.Pow(10, exponent))
               select (digit * Math.Pow(10, exponent), digit, exponent),
        ];
        int stride = (int)Math.Ceiling(scale.Span / (1.4 * count));
        int decades = all.Count(tick => tick.Digit == 1);
        bool between = 3 * scale.Span <= (decades > 2 ? 1.1 : 1.5) * count || decades < 2;
        var major = all.Where(tick => between ? tick.Digit is 1 or 2 or 5 : tick.Digit == 1 && tick.Exponent % stride == 0).ToList();
        if (between && major.Count < 3 && scale.Span < 1)
        {
            return Linear(scale, 0.7 * count);
        }

        bool plain = major.All(tick => tick.Exponent is >= -3 and <= 4);
        return new Ticks(
            scale.Axis.Label,
            [.. major.Select(tick => (tick.Value, !plain && tick.Digit == 1 ? Numbers.PowerOfTen(tick.Exponent)
                : plain ? Numbers.Short(tick.Value) : Invariant($"{tick.Digit}×{Numbers.PowerOfTen(tick.Exponent)}")))],
            [.. all.Where(tick => tick.Digit == 1 || scale.Span < count).Select(tick => tick.Value)]);
    }

    private static Ticks Dates(Scale scale, double count)
    {
        double days = scale.Span / count;
        if (days > 14)
        {
            int months = days > 183 ? 12 * (int)RoundUp(Math.Max(1, days / 365.25)) : days switch { > 92 => 6, > 61 => 3, > 31 => 2, _ => 1 };
            IEnumerable<DateTime> starts = Multiples(months, 12 * Axis.TimeOf(scale.Min).Year, (12 * Axis.TimeOf(scale.Max).Year) + 11)
                .Where(month => month >= 12).Select(month => new DateTime((int)month / 12, 1 + ((int)month % 12), 1, 0, 0, 0, DateTimeKind.Utc));
            return Labelled(scale.Axis.Label, starts, months >= 12 ? "yyyy" : "yyyy-MM");
        }

        int[] minutes = [1, 5, 15, 30, 60, 180, 360, 720, 1440, 2880, 7 * 1440, 14 * 1440];
        double step = minutes.First(candidate => candidate >= days * 1440) / 1440.0;
        string title = step >= 1 ? scale.Axis.Label : Invariant($"{scale.Axis.Label}, {Axis.TimeOf(scale.Min):yyyy}");
        return Labelled(title, Multiples(step, scale.Min, scale.Max).Select(Axis.TimeOf), step >= 1 ? "yyyy-MM-dd" : "MMM d HH:mm");
    }

    private static Ticks Labelled(string title, IEnumerable<DateTime> times, string format) =>
        new(title, [.. times.Select(time => (Axis.Days(time), time.ToString(format, CultureInfo.InvariantCulture)))], []);
}
