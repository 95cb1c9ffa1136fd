using System.Text;

namespace Faultwave.Reports.Drawing;

internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>How text is drawn.</summary>
/// <param name="Halo">A white edge, for text over data.</param>
/// <param name="Upward">Turned to read from bottom to top.</param>
internal sealed record TextStyle(
    double Size = 12, Anchor Anchor = Anchor.Start, string Color = Palette.Black, bool Bold = false, bool Halo = false, bool Upward = false)
{
    public static TextStyle Plain { get; } = new();

    /// <summary>The width in Helvetica or Arial, a little generously: the viewer's own font does the drawing.</summary>
    public double Width(string text) => text.EnumerateRunes().Sum(Ems) * Size * (Bold ? 1.08 : 1);

    /// <summary>The text, cut with an ellipsis if it is too wide.</summary>
    public string Shortened(string text, double width)
    {
        if (Width(text) <= width)
        {
            return text;
        }

        double room = width - Width("…");
        return string.Concat(text.EnumerateRunes().TakeWhile(rune => (room -= Width(rune.ToString())) >= 0)) + "…";
    }

    /// <summary>This style, made up to a quarter smaller if the text is too wide.</summary>
    public TextStyle Fitting(string text, double width) => this with { Size = Size * Math.Clamp(0.99 * width / Math.Max(1, Width(text)), 0.75, 1) };

    private static double Ems(Rune rune) => rune.Value switch
    {
        'i' or 'j' or 'l' or '\'' or '|' => 0.23,
        ' ' or '.' or ',' or ':' or ';' or '/' or 'f' or 't' or 'I' => 0.28,
        'r' or '(' or ')' or '-' or '[' or ']' => 0.34,
        '°' or '¹' or '²' or '³' or (>= 0x2070 and <= 0x209F) => 0.42,
        'm' or 'w' or 'M' or 'W' or '%' or '@' => 0.88,
        >= 'A' and <= 'Z' => 0.71,
        '…' or >= 0x2E80 => 1,
        _ => 0.56,
    };
}
