using System.Globalization;
using System.Text.RegularExpressions;
using Faultwave.Earth;
using Faultwave.Formats.Text;
using Faultwave.Sources;

namespace Faultwave.Formats.Events;

/// <summary>Reads a catalogue that is a table of the user's own layout. A bad row is left out; many bad rows mean a bad table.</summary>
internal sealed partial class CatalogTableReader
{
    private const double MostBadShare = 0.1;
    private const double DeepestKm = 800;

    private readonly DataTable table;
    private readonly CatalogHeadings columns;
    private readonly string[] scales;
    private readonly double depthUnitKm;
    private readonly TimeZoneInfo? zone;
    private readonly bool saysLocal;
    private int placeholders;
    private int unzoned;

    private CatalogTableReader(DataTable table, TimeZoneInfo? given, IReadOnlyDictionary<string, string> named)
    {
        this.table = table;
        columns = new CatalogHeadings(table, named);
        scales = [.. columns.MagnitudeColumns.Select(columns.ScaleOf)];
        depthUnitKm = columns.DepthUnitKm;
        string heading = string.Join(' ', TimeColumns().Select(column => table.Headings[column]));
        TimeZoneInfo? stated = TimeZones.InHeading(heading);
        if (given is not null && stated is not null && given.BaseUtcOffset != stated.BaseUtcOffset)
        {
            throw table.HeadingError($"the heading {TextValue.Quoted(heading)} says {stated.Id}, and time_zone says {given.Id}. Mend one.");
        }

        zone = given ?? stated;
        saysLocal = TimeZones.SaysLocal(heading);
    }

    /// <summary>The events, and a sentence on how their times and columns were read.</summary>
    public static (EventFile File, string Reading) Read(TextFile file, TimeZoneInfo? zone, IReadOnlyDictionary<string, string> named) =>
        new CatalogTableReader(new DataTable(file), zone, named).Read();

    /// <summary>-9999, 999, -99.9 and their kin.</summary>
    private static bool IsPlaceholder(double value) =>
        value == -12345 || ((value <= -99 || value >= 999) && Invariant($"{Math.Abs(value)}").All(digit => digit is '9' or '.'));

    [GeneratedRegex(
        @"^(?<scale>m[a-z]{0,3})?[\s=]*(?<value>-?[0-9]+(\.[0-9]+)?)\s*(?<scale>m[a-z]{0,3})?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ScaledMagnitude();

    [GeneratedRegex(
        """
        ^(?<side>[NSEW])?\s*(?<sign>-)?(?<part>[0-9]+(\.[0-9]+)?)\s*
        (°\s*((?<part>[0-5]?[0-9](\.[0-9]+)?)\s*['′]\s*((?<part>[0-5]?[0-9](\.[0-9]+)?)\s*["″]\s*)?)?)?(?<side>[NSEW])?$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex SidedDegrees();

    [GeneratedRegex(@"^(?<value>-?[0-9]+(\.[0-9]+)?)\s*(km|千米|公里)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WrittenKm();

    private (EventFile, string) Read()
    {
        (int latitudes, int longitudes) = (columns.Require("latitude"), columns.Require("longitude"));
        List<Earthquake> events = [];
        List<Rejection> leftOut = [];
        List<InputException> faults = [];
        for (int row = 0; row < table.RowCount; row++)
        {
            string Place() => Invariant($"{table.Path}:{table.Line(row)}");
            try
            {
                if (EventTypes.Objection(Text(row, "event_type")) is { } objection)
                {
                    leftOut.Add(new Rejection(Place(), objection));
                    continue;
                }

                events.Add(Event(row, latitudes, longitudes));
            }
            catch (InputException fault)
            {
                faults.Add(fault);
                leftOut.Add(new Rejection(Place(), fault.Message.Replace(Place() + ": ", "", StringComparison.Ordinal)));
                if (faults.Count > MostBadShare * table.RowCount)
                {
                    throw faults[0];
                }
            }
        }

        return (new EventFile("table", events, leftOut, [.. Warnings(events, faults.Count)]), Reading());
    }

    private IEnumerable<string> Warnings(List<Earthquake> events, int faults)
    {
        if (unzoned > 0 && zone is null)
        {
            yield return saysLocal
                ? throw table.HeadingError("the times are local, in a zone that the table does not give. Add time_zone, such as \"+08:00\".")
                : $"{table.Path}: the times state no zone, and were taken as UTC. Set time_zone to \"UTC\", or to \"+08:00\" for Beijing time.";
        }

        if (events.Count > 1 && events.DistinctBy(quake => quake.Origin.Time.TimeOfDay).Count() == 1 && columns["time"] is null
            && columns["hour"] is null)
        {
            yield return $"{table.Path}: the events have dates but no time of day. If the table gives it, name its columns.";
        }

        if (columns["strike"] is not null && columns["dip"] is not null && columns["rake"] is null && columns.TensorColumns.Count < 6)
        {
            yield return $"{table.Path}: there are strikes and dips but no rakes, so no mechanisms. Name them with columns = {{ rake = ... }}.";
        }

        if (faults > 0)
        {
            yield return Invariant($"{table.Path}: rows that could not be read were left out: {faults}.");
        }

        if (placeholders > 0)
        {
            yield return Invariant(
                $"{table.Path}: placeholders such as -9999, or magnitudes outside -5 to 9.7, were taken as missing: {placeholders}.");
        }

        if (2 * events.Count(quake => quake.Origin.DepthKm < -5) > events.Count)
        {
            yield return $"{table.Path}: most depths are negative. Depth must be positive downward.";
        }
    }

    private string Reading()
    {
        IEnumerable<string> used = CatalogHeadings.Roles.Except(["magnitude"]).Where(role => columns[role] is not null)
            .Select(role => $"{role} = {TextValue.Quoted(table.Headings[columns[role]!.Value])}")
            .Concat(columns.MagnitudeColumns.Select(column => $"magnitude = {TextValue.Quoted(table.Headings[column])}"));
        string tensors = columns.TensorColumns.Count == 6 ? " An event with no plane takes the best double couple of Mrr to Mtp." : "";
        string times = unzoned == 0 ? "Its times state their zone." : $"Its times were read as {zone?.Id ?? "UTC"}.";
        return string.Join(' ', [$"{table.Path} is a table with {string.Join(", ", used)}. {times}{tensors}", .. table.Notes]);
    }

    private Earthquake Event(int row, int latitudes, int longitudes)
    {
        (double? north, double? east) = (Degrees(row, latitudes, "NS"), Degrees(row, longitudes, "EW"));
        if (Math.Abs(north ?? 0) > 90 || Math.Abs(east ?? 0) > 360)
        {
            throw table.Error(row, Invariant($"latitude {north}, longitude {east} is no place on Earth. Are the two swapped?"));
        }

        double? depthKm = WrittenKm().Match(Text(row, "depth")) is { Success: true } written
            && TextValue.TryNumber(written.Groups["value"].ValueSpan, out double km) ? km : Number(row, columns["depth"]) * depthUnitKm;
        if (Math.Abs(depthKm ?? 0) > DeepestKm)
        {
            throw table.Error(row, Invariant($"no earthquake is {depthKm} km deep. If the depths are in metres, head their column depth_m."));
        }

        (double? magnitude, string scale) = Magnitude(row);
        GeoPoint? epicenter = north is null || east is null ? null : new GeoPoint(north.Value, east.Value);
        return new Earthquake(Text(row, "id"), new Origin(Time(row), epicenter, depthKm))
        {
            Magnitude = magnitude,
            MagnitudeType = Text(row, "magnitude_type") is { Length: > 0 } type ? type : scale,
            Description = Text(row, "place"),
            Plane = (Number(row, columns["strike"]), Number(row, columns["dip"]), columns["rake"]) switch
            {
                (_, < 0 or > 90, _) => throw table.Error(row, "the dip must be from 0 to 90."),

                // A rake of -99 is a normal fault, not a placeholder.
                (double strike, double dip, int rakes) when table.NumberOrNull(row, rakes) is >= -360 and <= 360 and var rake =>
                    new NodalPlane(strike, dip, rake),
                _ => BestDoubleCouple(row),
            },
        };
    }

    /// <summary>Tables seldom state their tensors' unit and exponent, and the planes depend on neither.</summary>
    private NodalPlane? BestDoubleCouple(int row)
    {
        double[] m = [.. columns.TensorColumns.Select(column => table.NumberOrNull(row, column)).OfType<double>()];
        return m.Length == 6 && MomentTensor.FromSpherical(m[0], m[1], m[2], m[3], m[4], m[5]) is { MomentNm: > 0 and < 1e40 } tensor
            && m.Distinct().Count() > 1 ? tensor.Planes().First : null;
    }

    private int[] TimeColumns() => (columns["date"], columns["time"], columns["year"]) switch
    {
        (int date, int time, _) => [date, time],
        (int date, null, _) => [date, .. ClockColumns()],
        (null, _, int year) when columns["month"] is { } month && columns["day"] is { } day =>
            [year, month, day, .. columns["time"] is { } time ? [time] : ClockColumns()],
        _ => [columns.Require("time")],
    };

    private int[] ClockColumns() => columns["hour"] is { } hour ? [hour, columns.Require("minute")] : [];

    private DateTime Time(int row)
    {
        DateTime time = ClockTime(row);
        if (time.Kind == DateTimeKind.Utc)
        {
            return time;
        }

        unzoned++;
        return TimeZones.ToUtc(time, zone ?? TimeZoneInfo.Utc);
    }

    private DateTime ClockTime(int row)
    {
        (int? dates, int? times) = (columns["date"], columns["time"]);
        if (times is { } whole && ((dates is null && columns["day"] is null) || TextValue.TryTime(table.Span(row, whole), out _)))
        {
            return table.Time(row, whole);
        }

        if (dates is not null && (times is not null || columns["hour"] is null))
        {
            return table.Time(row, dates.Value, times);
        }

        double Part(string role) => Number(row, columns[role]) ?? 0;
        DateTime? day = dates is not null ? table.Time(row, dates.Value) : TextValue.Time((int)Part("year"), (int)Part("month"), (int)Part("day"));
        if (day is not { Year: >= 100 } date)
        {
            throw table.Error(row, "the year, month and day make no date. Write the year with four digits.");
        }

        DateTime? time = times is not null
            ? TextValue.TryTime(Invariant($"{date:yyyy-MM-dd} {table.Text(row, times.Value)}"), out DateTime parsed) ? parsed : null
            : TextValue.Time(date.Year, date.Month, date.Day, (int)Part("hour"), (int)Part("minute"), Part("second")) is { } built
                ? DateTime.SpecifyKind(built, DateTimeKind.Unspecified)
                : null;
        return time ?? throw table.Error(row, "the time of day is not one. Write it as 08:30:45.6.");
    }

    private (double? Value, string Scale) Magnitude(int row)
    {
        foreach ((int index, int column) in columns.MagnitudeColumns.Index())
        {
            (double? value, string scale) =
                !table.TryNumber(row, column, out _) && ScaledMagnitude().Match(table.Text(row, column)) is { Success: true } match
                && TextValue.TryNumber(match.Groups["value"].ValueSpan, out double written)
                    ? (written, match.Groups["scale"].Value)
                    : (Number(row, column), scales[index]);

            // Where each scale has a column, 0 stands for "not measured on this one".
            if (value is >= -5 and <= 9.7 && (value != 0 || scales.Length == 1))
            {
                return (value, scale);
            }

            placeholders += value is null or 0 ? 0 : 1;
        }

        return (null, "");
    }

    /// <summary>Degrees, perhaps with minutes, seconds and a letter for the side. Here -99 and -99.9 are longitudes in Mexico.</summary>
    private double? Degrees(int row, int column, string sides)
    {
        if (table.TryNumber(row, column, out double value))
        {
            return Math.Abs(value) > (sides == "EW" ? 360 : 90) ? Number(row, column) : columns.CountsSouthOrWest(column) ? -Math.Abs(value) : value;
        }

        Match match = SidedDegrees().Match(table.Text(row, column));
        string side = match.Groups["side"].Value;
        if (!match.Success || !sides.Contains(side, StringComparison.Ordinal))
        {
            return Number(row, column);
        }

        value = match.Groups["part"].Captures.Select((part, i) => double.Parse(part.ValueSpan, CultureInfo.InvariantCulture) / Math.Pow(60, i)).Sum();
        return match.Groups["sign"].Success || side is "S" or "W" || (side == "" && columns.CountsSouthOrWest(column)) ? -value : value;
    }

    private double? Number(int row, int? column)
    {
        double? value = column is null ? null : table.NumberOrNull(row, column.Value);
        if (value is not null && IsPlaceholder(value.Value))
        {
            placeholders++;
            return null;
        }

        return value;
    }

    private string Text(int row, string role) => columns[role] is { } column && !table.IsMissing(row, column) ? table.Text(row, column) : "";
}
