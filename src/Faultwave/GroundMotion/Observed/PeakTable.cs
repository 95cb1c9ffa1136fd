using System.Text.RegularExpressions;
using Faultwave.Earth;
using Faultwave.Formats.Text;

namespace Faultwave.GroundMotion.Observed;

/// <summary>
/// Reads a table of recorded peaks: a row to a station or to a component, with headings such as pga_g, pgv_cm_s and psa_0.3s_pct_g; or a
/// row to a period, with period_s and headings such as rotd50_g.
/// </summary>
internal static partial class PeakTable
{
    private const double G = IntensityMeasures.GravityMS2;

    /// <summary>In SI. Nothing recorded comes near it, so a larger value is a mark for "missing" or in another unit.</summary>
    private const double LargestPeak = 20 * G;

    private static readonly Dictionary<string, double> Accelerations =
        new() { ["g"] = G, ["pctg"] = G / 100, ["percentg"] = G / 100, ["ms2"] = 1, ["mss"] = 1, ["cms2"] = 0.01, ["cmss"] = 0.01, ["gal"] = 0.01 };

    private static readonly Dictionary<string, double> Velocities = new() { ["ms"] = 1, ["cms"] = 0.01, ["mms"] = 0.001 };

    public static int? NameColumn(DataTable table) => table.FindColumn("name", "station", "site", "station_code", "sta", "code", "id");

    public static int? Vs30Column(DataTable table, Action<string> warn) => SiteColumn(table, "vs30", warn, "vs30_m_s", "vs30_mps");

    /// <summary>A site term's column. Since it may be left out, one that starts alike but has another unit must not pass in silence.</summary>
    public static int? SiteColumn(DataTable table, string stem, Action<string> warn, params string[] headings)
    {
        int? column = table.FindColumn([.. headings, stem]);
        bool IsAlike(string heading) => DataTable.Normalized(heading).Contains(stem, StringComparison.Ordinal);
        if (column is null && table.Headings.FirstOrDefault(IsAlike) is { } alike)
        {
            warn($"{table.Path}: the column {TextValue.Quoted(alike)} was not used. To use it, head it {headings[0]}.");
        }

        return column;
    }

    public static (int Latitude, int Longitude)? PlaceColumns(DataTable table) => table.FindColumn("latitude", "lat", "latitude_deg") is { } latitude
        ? (latitude, table.Column("longitude", "lon", "long", "longitude_deg"))
        : null;

    public static IReadOnlyList<Observation> Read(DataTable table, Action<Rejection> leaveOut, Action<string> note)
    {
        int name = NameColumn(table) ?? table.Column("station", "name");
        int? period = table.FindColumn("period_s"), component = table.FindColumn("component", "channel"), flag = table.FindColumn("flag");
        int? network = table.FindColumn("network"), vs30 = Vs30Column(table, note);
        (int Latitude, int Longitude)? place = PlaceColumns(table);
        PeakColumn[] columns = PeakColumns(table, period is not null, note);

        IEnumerable<(Measure, double)> PeaksOf(int row) =>
            from column in columns
            let value = table.NumberOrNull(row, column.Index) * column.ToSi
            where value is not null && IsUsable(table, row, column.Index, value.Value, leaveOut)
            select (column.Measure ?? PeriodOf(table, row, period!.Value), value.Value);

        string Cell(int row, int? column) => column is { } index && !table.IsMissing(row, index) ? table.Text(row, index) : "";
        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        string Code(int row) =>
            spellings.TryAdd(table.Text(row, name), table.Text(row, name)) ? table.Text(row, name) : spellings[table.Text(row, name)];
        var stations = Enumerable.Range(0, table.RowCount).GroupBy(row => (Network: Cell(row, network), Code: Code(row))).ToArray();
        ILookup<string, string> networksOf = stations.ToLookup(rows => rows.Key.Code, rows => rows.Key.Network);
        var observations = new List<Observation>();
        foreach (IGrouping<(string Network, string Code), int> rows in stations)
        {
            string station = networksOf[rows.Key.Code].Count() > 1 ? $"{rows.Key.Network}.{rows.Key.Code}" : rows.Key.Code;
            try
            {
                int[] usable = [.. rows.Where(row => !Vertical().IsMatch(Cell(row, component)) && Cell(row, flag) is "" or "0")];
                Dictionary<Measure, double> peaks = Observation.MeanOf(usable.SelectMany(PeaksOf));
                observations.Add(peaks.Count == 0
                    ? throw table.Error(rows.First(), "it has no horizontal peak that is unflagged and above 0.")
                    : new Observation(station, peaks)
                    {
                        Place = place is { } at ? PlaceOf(table, usable, at) : null,
                        Vs30MS = vs30 is { } index ? Vs30Of(table, usable[0], index) : null,
                    });
            }
            catch (InputException error)
            {
                leaveOut(new Rejection(station, error.Message));
            }
        }

        return observations;
    }

    /// <summary>Flatfiles mark a missing value with 0 or -999.</summary>
    private static double? Vs30Of(DataTable table, int row, int column) => table.NumberOrNull(row, column) switch
    {
        null or <= 0 => null,
        < 30 or > 5000 => throw table.Error(row, column, "Vs30 runs from 30 to 5000 m/s."),
        var speedMS => speedMS,
    };

    private static Measure PeriodOf(DataTable table, int row, int column) =>
        table.Number(row, column) is > 0 and var periodS ? Measure.Psa(periodS) : throw table.Error(row, column, "a period must be above 0.");

    private static bool IsUsable(DataTable table, int row, int column, double value, Action<Rejection> leaveOut)
    {
        if (value is not (> 0 and < LargestPeak))
        {
            leaveOut(new Rejection(
                Invariant($"{table.Path}:{table.Line(row)}"), $"{table.Headings[column]} of {table.Text(row, column)} cannot be a peak."));
        }

        return value is > 0 and < LargestPeak;
    }

    private static GeoPoint PlaceOf(DataTable table, int[] rows, (int Latitude, int Longitude) columns)
    {
        GeoPoint[] places = Array.ConvertAll(rows, row => new GeoPoint(table.Number(row, columns.Latitude), table.Number(row, columns.Longitude)));
        return Array.FindIndex(places, place => place != places[0] && place.PathTo(places[0]).DistanceKm > 1) is >= 0 and var other
            ? throw table.Error(rows[other], "rows of this name lie at different places. Give each station its own name.")
            : places[0];
    }

    private static PeakColumn[] PeakColumns(DataTable table, bool byPeriod, Action<string> note)
    {
        PeakColumn[] columns =
            [.. Enumerable.Range(0, table.Headings.Count).Select(index => Parse(table, index, byPeriod, note)).OfType<PeakColumn>()];
        return columns.Length == 0
            ? throw table.HeadingError("no column holds peaks. Head them with their units, as pga_g, pgv_cm_s or psa_0.3s_cm_s2.")
            : [.. columns.Where(column => column.IsRotD || !columns.Any(other => other.IsRotD && other.Measure == column.Measure))];
    }

    private static PeakColumn? Parse(DataTable table, int index, bool byPeriod, Action<string> note)
    {
        string heading = table.Headings[index];
        Match match = Heading().Match(heading.ToLowerInvariant().Replace("%", "pct").Replace('²', '2'));
        if (!match.Success || match.Groups["vertical"].Success)
        {
            return null;
        }

        string kind = match.Groups["kind"].Value;
        Measure? measure = kind == "pga" ? Measure.Pga : kind == "pgv" ? Measure.Pgv
            : TextValue.TryNumber(match.Groups["period"].Value, out double periodS) && periodS > 0 ? Measure.Psa(periodS) : null;
        string unit = DataTable.Normalized(match.Groups["unit"].Value).Replace("sec", "s");
        if ((measure is not null || byPeriod) && (kind == "pgv" ? Velocities : Accelerations).TryGetValue(unit, out double toSi))
        {
            return new PeakColumn(index, measure, toSi, kind == "rotd50");
        }

        note($"{table.Path}: the column {TextValue.Quoted(heading)} was not used. A peak's heading names its period and unit, as psa_0.3s_g does.");
        return null;
    }

    [GeneratedRegex(
        @"^(?<kind>pga|pgv|psa|sa|rotd50)(?![a-z])[_ (]*(?:t?=?(?<period>\d*\.?\d+) ?(?:sec|s)?)?[_ )]*"
        + @"(?:(?:[ne]|ns|ew|h[12]|(?<vertical>z|ud))[_ ]+)?(?<unit>.*)$")]
    private static partial Regex Heading();

    [GeneratedRegex("^(..)?z$|^(ud|u-d|up|u|v|ver|vert|vertical|dwn)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Vertical();

    /// <param name="Index">In the table.</param>
    /// <param name="Measure">Null for PSA at each row's period.</param>
    /// <param name="ToSi">The unit.</param>
    /// <param name="IsRotD">RotD50, which is preferred to the components.</param>
    private sealed record PeakColumn(int Index, Measure? Measure, double ToSi, bool IsRotD);
}
