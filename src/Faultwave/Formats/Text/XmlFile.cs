using System.Xml;
using System.Xml.Linq;

namespace Faultwave.Formats.Text;

/// <summary>Reads XML with no entities of its own or from outside, and bounded nesting. Names are matched without their namespace.</summary>
internal static class XmlFile
{
    public const int DeepestNesting = 64;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        IgnoreWhitespace = true,
    };

    /// <summary>The root element, with line numbers.</summary>
    public static XElement Load(TextFile file)
    {
        // Blanks before the declaration are a common slip of copying, and harmless.
        string text = file.Text.TrimStart();
        try
        {
            using (var scan = XmlReader.Create(new StringReader(text), Settings))
            {
                while (scan.Read())
                {
                    if (scan.Depth > DeepestNesting)
                    {
                        throw file.Error(((IXmlLineInfo)scan).LineNumber - 1, Invariant($"elements are nested more than {DeepestNesting} deep."));
                    }
                }
            }

            using var reader = XmlReader.Create(new StringReader(text), Settings);
            return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException error)
        {
            throw file.Error(Math.Max(error.LineNumber - 1, 0), $"the XML is damaged or cut short: {error.Message} Get the file again.");
        }
    }

    public static IEnumerable<XElement> Children(this XElement? element, string name) =>
        element?.Elements().Where(child => child.Name.LocalName == name) ?? [];

    /// <summary>The first element down a path of names, or null.</summary>
    public static XElement? Child(this XElement? element, params ReadOnlySpan<string> path)
    {
        foreach (string name in path)
        {
            element = element.Children(name).FirstOrDefault();
        }

        return element;
    }

    /// <summary>The trimmed text down a path of names; empty if there is none.</summary>
    public static string Text(this XElement? element, params ReadOnlySpan<string> path) => element.Child(path)?.Value.Trim() ?? "";

    /// <summary>The element's index in <see cref="TextFile.Lines"/>.</summary>
    public static int LineIndex(this XElement element) => ((IXmlLineInfo)element).LineNumber - 1;
}
