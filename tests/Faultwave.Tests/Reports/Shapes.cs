using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Faultwave.Reports;
using Faultwave.Reports.Drawing;

namespace Faultwave.Tests.Reports;

/// <summary>Reads back what a figure shows.</summary>
internal static partial class Shapes
{
    public static IEnumerable<XElement> Elements(this Figure figure, string name) =>
        XDocument.Parse(figure.Svg).Descendants().Where(element => element.Name.LocalName == name);

    public static string[] Texts(this Figure figure) => [.. figure.Elements("text").Select(text => text.Value.Replace('\u00A0', ' '))];

    public static double Number(this XElement element, string attribute) =>
        double.Parse(element.Attribute(attribute)!.Value, CultureInfo.InvariantCulture);

    /// <summary>The points of the one unbroken line of a colour.</summary>
    public static List<Pixel> Line(this Figure figure, string color)
    {
        string data = figure.Elements("path").Single(path => (string?)path.Attribute("stroke") == color).Attribute("d")!.Value;
        List<Pixel> points = [];
        foreach (double[] step in Numeral().Matches(data).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture)).Chunk(2))
        {
            points.Add(points.LastOrDefault().Moved(step[0], step[1]));
        }

        return points;
    }

    /// <summary>Whether the even-odd rule paints a point.</summary>
    public static bool Fill(this IEnumerable<List<Pixel>> rings, Pixel at) => rings
        .SelectMany(ring => ring.Select((start, i) => (Start: start, End: ring[(i + 1) % ring.Count])))
        .Count(edge => edge.Start.Y > at.Y != edge.End.Y > at.Y
            && at.X < edge.Start.Towards(edge.End, (at.Y - edge.Start.Y) / (edge.End.Y - edge.Start.Y)).X) % 2 == 1;

    [GeneratedRegex(@"-?[\d.]+")]
    private static partial Regex Numeral();
}
