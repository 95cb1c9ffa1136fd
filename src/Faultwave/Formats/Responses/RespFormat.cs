using System.Globalization;
using System.Text.RegularExpressions;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Responses;

/// <summary>RESP: SEED's blockettes printed a field to a line, as "B053F07 label: value" or "B053F10-13 index values".</summary>
internal sealed partial class RespFormat : SeismicFormat
{
    public override string Name => "RESP";

    public override bool Matches(SourceFile file) => Opening().IsMatch(file.Head);

    public override void Read(SourceFile file, FileContents contents)
    {
        var metadata = new SeedMetadata(contents);
        foreach (SeedBlockette blockette in Blockettes(file.Text))
        {
            metadata.Add(blockette);
        }

        metadata.Finish();
    }

    private static List<SeedBlockette> Blockettes(TextFile text)
    {
        var all = new List<SeedBlockette>();
        for (int line = 0; line < text.Lines.Length; line++)
        {
            if (Field().Match(text.Lines[line]) is not { Success: true } match)
            {
                continue;
            }

            int Number(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
            (int type, int field, string rest, int place) = (Number("type"), Number("field"), match.Groups["rest"].Value, line);
            int colon = rest.IndexOf(':');
            if (all.Count == 0 || all[^1].Type != type || (colon >= 0 && all[^1].Has(field)))
            {
                all.Add(new SeedBlockette(type, problem => text.Error(place, problem)));
            }

            if (colon >= 0)
            {
                all[^1][field] = rest[(colon + 1)..];
            }
            else if (type != 60)
            {
                // A row may or may not begin with its index, and may leave out its errors.
                string[] words = TextValue.Words(rest);
                int width = match.Groups["last"].Success ? Number("last") - field + 1 : 1;
                string[] cells = words.Length == width && type is 45 or 55 || words.Length == 1 ? words : [.. words.Skip(1)];
                bool whole = cells.Length >= Math.Max(1, width / 2);
                all[^1].Group(field).Add(whole ? cells : throw text.Error(line, "this row lacks values. Is the file cut short?"));
            }
        }

        return all;
    }

    [GeneratedRegex(@"^\s*B05[02]F[0-9]{2}\s", RegexOptions.Multiline)]
    private static partial Regex Opening();

    [GeneratedRegex(@"^\s*B(?<type>[0-9]{3})F(?<field>[0-9]{2})(?:-(?<last>[0-9]{2}))?(?<rest>.*)$")]
    private static partial Regex Field();
}
