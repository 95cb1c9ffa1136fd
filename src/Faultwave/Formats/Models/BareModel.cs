using Faultwave.Earth;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Models;

/// <summary>The formats with no headings: FK (thickness, vs, vp), and TauP's .nd and .tvel (depth, vp, vs).</summary>
internal static class BareModel
{
    private const int TvelHeaderLines = 2;
    private const double FkDefaultQs = 500;

    /// <summary>Whether a line of an .nd file names the region that starts there.</summary>
    public static bool IsRegionName(string line) =>
        line.Trim().ToLowerInvariant() is "mantle" or "moho" or "outer-core" or "cmb" or "inner-core" or "icocb" or "iocb";

    public static LayeredModel Read(TextFile file, Action<string> note)
    {
        List<(int Line, double[] Values)> rows = Rows(file);
        if (rows.Count == 0)
        {
            throw new InputException(
                $"{file.Path}: this is not a model. Give a model96, FK, .nd or .tvel file, or a table headed {ModelTable.Headings}.");
        }

        if (rows.All(row => row.Values[1] < row.Values[2]))
        {
            return Fk(file.Path, rows, note);
        }

        if (rows[0].Values[0] != 0 || rows[0].Values.Length < 4)
        {
            throw file.Error(rows[0].Line, "with no headings the columns must be thickness, vs, vp (FK; not vp/vs) or depth from 0, vp, vs, density "
                + $"(.nd, .tvel), and these are neither. Add headings, such as: {ModelTable.Headings}.");
        }

        static double At(double[] values, int column) => values.ElementAtOrDefault(column);
        return ModelRows.FromNodes(
            file.Path,
            [.. rows.Select(r => new ModelRow(r.Line + 1, r.Values[0], r.Values[1], r.Values[2], At(r.Values, 3), At(r.Values, 4), At(r.Values, 5)))],
            note);
    }

    /// <summary>FK lets a row omit its density, its Qs and its Qp; a fourth value over 20 is Qs.</summary>
    private static LayeredModel Fk(string path, List<(int Line, double[] Values)> rows, Action<string> note)
    {
        var assumed = new SortedSet<string>(StringComparer.Ordinal);
        double Assume(double value, string rule)
        {
            assumed.Add(rule);
            return value;
        }

        ModelRow Row(int line, double[] values)
        {
            bool hasDensity = values is [_, _, _, <= 20, ..];
            double[] q = values[(hasDensity ? 4 : 3)..];
            double density = hasDensity ? values[3] : Assume(0.77 + (0.32 * values[2]), "density = 0.77 + 0.32 vp");
            double qs = q.Length > 0 ? q[0] : Assume(FkDefaultQs, Invariant($"Qs = {FkDefaultQs}"));
            return new ModelRow(line + 1, values[0], values[2], values[1], density, q.Length > 1 ? q[1] : Assume(2 * qs, "Qp = 2 Qs"), qs);
        }

        LayeredModel model = ModelRows.OverHalfSpace(path, [.. rows.Select(row => Row(row.Line, row.Values))]);
        note(
            $"{path}: read as an FK model (thickness, vs, vp, density, Qs, "
            + $"Qp){(assumed.Count > 0 ? ", with FK's " : "")}{string.Join(", ", assumed)}.");
        return model;
    }

    private static List<(int Line, double[] Values)> Rows(TextFile file)
    {
        var rows = new List<(int Line, double[] Values)>();
        int titles = 0;
        for (int line = 0; line < file.Lines.Length; line++)
        {
            string text = file.Lines[line].Split('#')[0].Split("//")[0];
            string[] words = TextValue.Words(text.Contains('.') ? text.Replace(',', ' ') : text);
            bool[] isNumber = [.. words.Select(word => TextValue.TryNumber(word, out _))];
            bool isName = words is [[var initial, ..]] && char.IsLetter(initial);
            if (words.Length == 0 || isName || (rows.Count == 0 && isNumber.Count(yes => yes) < 2 && titles++ < TvelHeaderLines))
            {
                continue;
            }

            if (rows.Count == 0 && !isNumber.Any(yes => yes))
            {
                return [];
            }

            double[] values = [.. words.Select((word, column) => file.Number(line, word, Invariant($"column {column + 1}")))];
            if (values.Length is < 3 or > 6 || (rows.Count > 0 && values.Length != rows[0].Values.Length))
            {
                throw file.Error(line, Invariant($"this row has {values.Length} numbers. Every row of a model needs the same count, from 3 to 6."));
            }

            rows.Add((line, values));
        }

        return rows;
    }
}
