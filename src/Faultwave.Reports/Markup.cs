using System.Text;
using System.Text.RegularExpressions;

namespace Faultwave.Reports;

/// <summary>Keeps users' text as text in HTML and SVG.</summary>
internal static partial class Markup
{
    /// <summary>As <see cref="Escape"/> for a page's text, with a numeric power such as f^0.45 raised.</summary>
    public static string Prose(string text) => Power().Replace(Escape(text), "<sup>$1</sup>");

    /// <summary>Safe between tags and in a quoted attribute. Characters that XML forbids become U+FFFD.</summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            escaped.Append(rune.Value switch
            {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                '\'' => "&#39;",
                (< ' ' and not ('\t' or '\n' or '\r')) or 0xFFFE or 0xFFFF => "\uFFFD",
                _ => rune.ToString(),
            });
        }

        return escaped.ToString();
    }

    [GeneratedRegex(@"(?<=\b[a-z]|\))\^(-?[0-9]+(\.[0-9]+)?|[a-z]\b)")]
    private static partial Regex Power();
}
