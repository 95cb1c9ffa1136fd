using Faultwave.Formats.Text;
using Faultwave.Formats.Waveforms;

namespace Faultwave.Formats.Responses;

/// <summary>A control blockette by the field numbers of the SEED manual, whether it came from a SEED volume or a RESP file.</summary>
internal sealed class SeedBlockette(int type, Func<string, InputException> error)
{
    private readonly Dictionary<int, string> fields = [];
    private readonly Dictionary<int, List<string[]>> rows = [];

    public int Type => type;

    public string this[int field]
    {
        get => fields.GetValueOrDefault(field, "");
        set => fields[field] = value.Trim();
    }

    /// <summary>YYYY,DDD,HH:MM:SS.FFFF, which may stop after any part; null for anything else.</summary>
    public static DateTime? ParseTime(string text)
    {
        double?[] parts = [.. text.Split([',', ':'], StringSplitOptions.RemoveEmptyEntries).Select(part => HeaderValues.NumberOrNull(part))];
        double Part(int index) => parts.ElementAtOrDefault(index) ?? (index == 1 ? 1 : 0);
        return parts.Length is 0 or > 5 || parts.Contains(null)
            ? null
            : HeaderValues.Time((int)Part(0), (int)Part(1), (int)Part(2), (int)Part(3), Part(4));
    }

    public bool Has(int field) => fields.ContainsKey(field);

    public InputException Error(string problem) => error(Invariant($"blockette {type}: {problem}"));

    /// <summary>The repeated group that begins at a field.</summary>
    public List<string[]> Group(int field) => rows.TryGetValue(field, out List<string[]>? group) ? group : rows[field] = [];

    /// <summary>The first word of a field: RESP files add a description.</summary>
    public string Word(int field) => TextValue.Words(this[field]).FirstOrDefault() ?? "";

    public double? NumberOrNull(int field) => HeaderValues.NumberOrNull(Word(field));

    public double Number(int field) => Parse(Word(field), field);

    /// <summary>The group that follows the field that counts it.</summary>
    public double[][] Rows(int countField) => Group(countField + 1) is var group && group.Count == (NumberOrNull(countField) ?? 0)
        ? [.. group.Select(row => row.Select(cell => Parse(cell, countField + 1)).ToArray())]
        : throw Error(Invariant($"field {countField} counts {Word(countField)} values, and there are {group.Count}. Is the file cut short?"));

    /// <summary>Null for an open end, which files write as blank, words or a far year.</summary>
    public DateTime? Time(int field) => this[field] is not [>= '0' and <= '8', ..] text ? null
        : ParseTime(text) ?? (TextValue.TryUtc(text, out DateTime time) ? time : throw Error($"{TextValue.Quoted(text)} is not a date."));

    private double Parse(string text, int field) =>
        HeaderValues.NumberOrNull(text) ?? throw Error(Invariant($"field {field} must be a number, not {TextValue.Quoted(text)}."));
}
