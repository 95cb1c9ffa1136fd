using System.Text.RegularExpressions;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Events;

/// <summary>Finds a catalogue table's columns: those that the user named, and the rest by their usual English or Chinese headings.</summary>
internal sealed partial class CatalogHeadings
{
    private static readonly OrderedDictionary<string, string[]> Usual = new()
    {
        ["time"] =
            ["origintime", "datetime", "time", "eventtime", "timestamp", "ot", "发震时刻", "发震时间", "日期时间", "时间", "时刻"],
        ["date"] = ["date", "origindate", "eventdate", "发震日期", "日期"],
        ["year"] = ["year", "yr", "yyyy", "年"],
        ["month"] = ["month", "mon", "mo", "月"],
        ["day"] = ["day", "dy", "dd", "日"],
        ["hour"] = ["hour", "hr", "hh", "时"],
        ["minute"] = ["minute", "min", "mi", "mn", "分"],
        ["second"] = ["second", "seconds", "sec", "sc", "ss", "秒"],
        ["latitude"] = ["latitude", "lat", "evla", "纬度", "震中纬度", "北纬"],
        ["longitude"] = ["longitude", "lon", "long", "lng", "evlo", "经度", "震中经度", "东经"],
        ["depth"] = ["depth", "dep", "evdp", "focaldepth", "震源深度", "深度"],
        ["magnitude"] = ["magnitude", "mag", "震级", "震级m", "震级值", "m"],
        ["magnitude_type"] = ["magnitudetype", "magtype", "震级类型", "震级单位"],
        ["id"] = ["eventid", "id", "evid", "publicid", "序号", "编号"],
        ["place"] = ["place", "location", "region", "description", "震中位置", "参考位置", "参考地点", "地点"],
        ["event_type"] = ["eventtype", "type", "事件类型"],
        ["strike"] = ["strike", "strike1", "str1", "走向"],
        ["dip"] = ["dip", "dip1", "倾角"],
        ["rake"] = ["rake", "rake1", "滑动角"],
    };

    /// <summary>Headings that are a scale's name, the most preferred first.</summary>
    private static readonly string[] Scales = ["mw", "ms", "ml", "mb", "md"];

    private readonly DataTable table;
    private readonly string[] plain;
    private readonly Dictionary<string, int> columns = [];

    /// <param name="table">The table.</param>
    /// <param name="named">By role, a heading or a column's number counted from 1.</param>
    public CatalogHeadings(DataTable table, IReadOnlyDictionary<string, string> named)
    {
        this.table = table;
        plain = [.. table.Headings.Select(heading => DataTable.Normalized(Remark().Replace(heading, "")))];
        foreach ((string role, string name) in named)
        {
            columns[role] = table.FindColumn(name)
                ?? (TextValue.TryNumber(name, out double number) && number >= 1 && number <= plain.Length ? (int)number - 1 : table.Column(name));
        }

        foreach ((string role, string[] names) in Usual)
        {
            if (!columns.ContainsKey(role) && names.Select(Find).FirstOrDefault(column => column is not null) is { } found)
            {
                columns[role] = found;
            }
        }

        MagnitudeColumns = this["magnitude"] is { } only ? [only] : [.. Scales.Select(scale => Find(scale) ?? Find("震级" + scale)).OfType<int>()];
    }

    public static IReadOnlyCollection<string> Roles => Usual.Keys;

    /// <summary>The one magnitude column, or else those headed by a scale; an event takes the first that it fills.</summary>
    public IReadOnlyList<int> MagnitudeColumns { get; }

    public bool DepthIsInMetres => this["depth"] is { } column && Metres().IsMatch(table.Headings[column]);

    public int? this[string role] => columns.TryGetValue(role, out int column) ? column : null;

    public int Require(string role) => this[role] ?? throw table.HeadingError(
        $"no column gives the {role}. "
        + (table.HasHeadings ? $"The headings are: {string.Join(", ", table.Headings.Take(40))}. " : "The table has no headings. ")
        + $"Name it in the study, by its heading or its number: columns = {{ {role} = ... }}.");

    /// <summary>The scale that a magnitude column's heading names, if it does.</summary>
    public string ScaleOf(int column) => ScaleName().Match(table.Headings[column]).Value;

    /// <summary>Whether a heading such as "Longitude (°W)" makes south or west positive.</summary>
    public bool CountsSouthOrWest(int column) => SouthOrWest().IsMatch(table.Headings[column]);

    private int? Find(string name)
    {
        int[] found = [.. Enumerable.Range(0, plain.Length).Where(column => plain[column] == name && !columns.ContainsValue(column))];
        return found switch
        {
            [] => null,
            [var only] => only,
            _ => throw table.HeadingError(
                $"{TextValue.Quoted(table.Headings[found[0]])} and {TextValue.Quoted(table.Headings[found[1]])} may be the same thing. "
                + "Say which to use with columns = { ... }."),
        };
    }

    // A unit or a zone: in brackets, after a slash, or as a last word.
    [GeneratedRegex(
        @"[(（\[].*|(?<!date)/.*|[ _](km|m|deg|degrees|n|e|utc|gmt|bjt|local)$|(?<=.)(km|°[NE]?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Remark();

    [GeneratedRegex(@"[(（\[/ _]\s*(m|metres|meters|米)\s*[)）\]]?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Metres();

    [GeneratedRegex(@"[(（\[/ °](s|w|south|west)[)）\]]?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SouthOrWest();

    [GeneratedRegex("(?<![a-z])m[wslbd](?![a-z])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ScaleName();
}
