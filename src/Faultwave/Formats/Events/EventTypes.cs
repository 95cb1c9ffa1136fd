using System.Text.RegularExpressions;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Events;

/// <summary>Tells blasts and the like from earthquakes, by the words of QuakeML, the codes of ANSS and the ISC, or Chinese.</summary>
internal static partial class EventTypes
{
    /// <summary>Why an event of this type does not belong among earthquakes; null if it does.</summary>
    public static string? Objection(string type) =>
        NotAnEarthquake().IsMatch(type) ? $"its type is {TextValue.Quoted(type)}, not an earthquake." : null;

    [GeneratedRegex(
        "blast|explosion|collapse|not existing|slide|avalanche|sonic|meteor|爆|塌陷|非天然|^(qb|ex|[ks][hmnx])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NotAnEarthquake();
}
