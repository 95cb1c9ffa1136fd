using System.Text.RegularExpressions;
using Faultwave.Earth;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Models;

/// <summary>A model as a table whose headings give each column's quantity and unit, in any order.</summary>
internal static partial class ModelTable
{
    public const string Headings = "thickness_km, vp_km_s, vs_km_s, density_g_cm3, qp, qs";

    private static readonly (string Unit, double Divisor)[] Lengths = [("km", 1), ("m", 1e3)];
    private static readonly (string Unit, double Divisor)[] Velocities = [("km_s", 1), ("km_sec", 1), ("m_s", 1e3), ("m_sec", 1e3)];
    private static readonly (string Unit, double Divisor)[] Densities =
        [("g_cm3", 1), ("g_cm", 1), ("g_cc", 1), ("gm_cc", 1), ("kg_m3", 1e3), ("kg_m", 1e3)];

    /// <summary>A comment over bare numbers counts as headings only if it gives the units.</summary>
    public static bool Matches(TextFile file) => !file.Lines.Any(BareModel.IsRegionName)
        && file.Lines.Any(line => VpHeading().IsMatch(line) && (!line.TrimStart().StartsWith('#') || DensityUnit().IsMatch(line)))
        && new DataTable(file) is { HasHeadings: true } table && table.Headings.Any(VpHeading().IsMatch) && table.Headings.Count >= 3;

    public static LayeredModel Read(DataTable table, Action<string> note)
    {
        table.Notes.ToList().ForEach(note);
        Column? thickness = Find(table, Lengths, "thickness", "thick", "h"),
            top = Find(table, Lengths, "top", "top_depth", "depth_top", "depth_to_top");
        Column first = thickness ?? top ?? Find(table, Lengths, "depth", "z")
            ?? throw Missing(table, "thickness_km, thickness_m, top_km or depth_km");
        Column vp = Find(table, Velocities, "vp") ?? throw Missing(table, "vp_km_s or vp_m_s");
        Column vs = Find(table, Velocities, "vs") ?? throw Missing(table, "vs_km_s or vs_m_s");
        Column density = Find(table, Densities, "density", "rho", "ρ") ?? throw Missing(table, "density_g_cm3 or density_kg_m3");
        (int? qp, int? qs) = (table.FindColumn("qp", "q_alpha", "qa"), table.FindColumn("qs", "q_beta", "qb", "q_mu"));
        if (qp is null != qs is null)
        {
            throw table.HeadingError("give both qp and qs, or neither. Qp is commonly about twice Qs.");
        }

        int?[] used = [first.Index, vp.Index, vs.Index, density.Index, qp, qs];
        if (table.Headings.Where((_, column) => !used.Contains(column)).ToArray() is { Length: > 0 } unused)
        {
            note($"{table.Path}: these columns are not used: {string.Join(", ", unused)}.");
        }

        bool IsInfinite(int row, int column) => table.Text(row, column).ToLowerInvariant() is "inf" or "infinity" or "∞";
        double Quality(int row, int? column) => column is { } index && !IsInfinite(row, index) ? table.NumberOrNull(row, index) ?? 0 : 0;
        double Value(int row, Column column) => table.Number(row, column.Index) / column.Divisor;
        bool IsOpenEnded(int row) =>
            thickness is not null && row == table.RowCount - 1 && (table.IsMissing(row, first.Index) || IsInfinite(row, first.Index));
        ModelRow[] rows = [.. Enumerable.Range(0, table.RowCount).Select(row => new ModelRow(
            table.Line(row), IsOpenEnded(row) ? 0 : Value(row, first), Value(row, vp), Value(row, vs), Value(row, density), Quality(row, qp),
            Quality(row, qs)))];
        if (qp is not null && rows.Where(row => row.Qp == 0 || (row.Qs == 0 && row.Vs != 0)).Select(row => row.Line).ToArray() is [_, ..] lines)
        {
            note($"{table.Path}: a Q that is empty, 0 or infinite means no attenuation (line {string.Join(", ", lines)}).");
        }

        return thickness is not null ? ModelRows.FromThicknesses(table.Path, rows)
            : top is not null ? ModelRows.FromTops(table.Path, rows)
            : FromDepths(table.Path, rows, note);
    }

    /// <summary>A repeated depth is a jump, which only a profile of nodes has.</summary>
    private static LayeredModel FromDepths(string path, ModelRow[] rows, Action<string> note)
    {
        if (rows.DistinctBy(row => row.Km).Count() < rows.Length)
        {
            return ModelRows.FromNodes(path, rows, note);
        }

        note($"{path}: each depth is taken as the top of a uniform layer. Head the column top_km to say so.");
        return ModelRows.FromTops(path, rows);
    }

    private static Column? Find(DataTable table, (string Unit, double Divisor)[] units, params string[] names) =>
        (from name in names
         from unit in units
         let index = table.FindColumn($"{name}_{unit.Unit}")
         where index is not null
         select new Column(index.Value, unit.Divisor)).FirstOrDefault();

    private static InputException Missing(DataTable table, string wanted) =>
        table.HeadingError($"no column is headed {wanted}. A model's headings carry their units, as in: {Headings}.");

    [GeneratedRegex("(?<![a-z])v_?p", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex VpHeading();

    [GeneratedRegex(@"g[_/ ]?(cm|cc|m)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DensityUnit();

    private sealed record Column(int Index, double Divisor);
}
