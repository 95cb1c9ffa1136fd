using Faultwave.Earth;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Models;

/// <summary>The model96 file of Computer Programs in Seismology: twelve lines of header, then a layer a line.</summary>
internal static class Model96Format
{
    private static readonly string[] Columns = ["H", "VP", "VS", "RHO", "QP", "QS", "ETAP", "ETAS", "FREFP", "FREFS"];

    public static bool Matches(TextFile file) => file.Text.AsSpan().TrimStart().StartsWith("MODEL", StringComparison.OrdinalIgnoreCase)
        && file.Lines.Take(12).Any(line => line.Trim().ToUpperInvariant() is "KGS" or "ISOTROPIC" or "1-D");

    public static LayeredModel Read(TextFile file, Action<string> note)
    {
        int first = Array.FindIndex(file.Lines, line => !string.IsNullOrWhiteSpace(line));
        string Header(int offset) => (file.Lines.ElementAtOrDefault(first + offset) ?? "").Trim().ToUpperInvariant();
        foreach ((int offset, string wanted) in new[] { (2, "ISOTROPIC"), (3, "KGS"), (5, "1-D"), (6, "CONSTANT VELOCITY") })
        {
            if (!Header(offset).StartsWith(wanted, StringComparison.Ordinal))
            {
                throw file.Error(first + offset, $"a model96 file must say {wanted} here, not {TextValue.Quoted(Header(offset))}.");
            }
        }

        if (TextValue.Words(Header(11)) is [var word, ..] && TextValue.TryNumber(word, out _))
        {
            throw file.Error(first + 11, "a model96 file has its column headings here, under LINE08 to LINE11. A line of the header is missing.");
        }

        if (Header(4).StartsWith("SPHERICAL", StringComparison.Ordinal))
        {
            note($"{file.Path}: the file says SPHERICAL EARTH. Its layers are used as flat ones unless a spherical Earth is asked for.");
        }

        IEnumerable<int> lines = Enumerable.Range(0, file.Lines.Length).Skip(first + 12).Where(line => !string.IsNullOrWhiteSpace(file.Lines[line]));
        return ModelRows.OverHalfSpace(file.Path, [.. lines.Select(line => Row(file, line, note))]);
    }

    private static ModelRow Row(TextFile file, int line, Action<string> note)
    {
        string[] words = TextValue.Words(file.Lines[line]);
        double[] values = [.. Columns.Select((name, i) => i < 4 || i < words.Length ? file.Number(line, words.ElementAtOrDefault(i), name) : 0)];
        if (values[6] != 0 || values[7] != 0)
        {
            note(Invariant($"{file.Path}:{line + 1}: ETAP and ETAS are left out: Q is taken to be the same at every frequency."));
        }

        // The format holds Q or 1/Q, and velocities at a frequency of their own (Aki and Richards 2002, eq. 5.81).
        static double Quality(double value) => value is > 0 and < 1 ? 1 / value : value;
        static double AtOneHertz(double velocity, double q, double hz) =>
            q > 0 && hz > 0 ? velocity * (1 - (Math.Log(hz) / (Math.PI * q))) : velocity;
        (double qp, double qs) = (Quality(values[4]), Quality(values[5]));
        return new ModelRow(line + 1, values[0], AtOneHertz(values[1], qp, values[8]), AtOneHertz(values[2], qs, values[9]), values[3], qp, qs);
    }
}
