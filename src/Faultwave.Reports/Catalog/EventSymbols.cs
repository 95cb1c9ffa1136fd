using Faultwave.Reports.Drawing;
using Faultwave.Sources;

namespace Faultwave.Reports.Catalog;

/// <summary>Symbols that grow with magnitude, and are smaller and paler the more events there are.</summary>
internal sealed class EventSymbols(IReadOnlyList<Earthquake> all)
{
    private readonly double least = all.Min(quake => quake.Magnitude) ?? 0;
    private readonly double most = all.Max(quake => quake.Magnitude) ?? 0;
    private readonly double smallestRadius = all.Count switch { < 100 => 3.5, < 700 => 2.5, < 5000 => 1.6, _ => 1 };

    public IEnumerable<double> KeyMagnitudes => most > least ? Ticks.Multiples(most - least > 5 ? 2 : most - least > 1.5 ? 1 : 0.5, least, most) : [];

    public string ThinningNote => all.Count > Plot.MostMarkers ? " Where symbols overlap, only the largest are drawn." : "";

    /// <summary>A style's family and its colour; oblique styles go with the dip-slip ones, as on the World Stress Map.</summary>
    public static (string Name, string Color) Family(FaultingStyle style) => style switch
    {
        FaultingStyle.Normal or FaultingStyle.NormalOblique => ("Normal", Palette.Red),
        FaultingStyle.StrikeSlip => ("Strike-slip", Palette.Green),
        FaultingStyle.Thrust or FaultingStyle.ThrustOblique => ("Thrust", "#004a80"),
        _ => ("Unclassified", Palette.Grey),
    };

    public Marker Of(string color) => new(color, Opacity: all.Count < 100 ? 0.9 : 0.7);

    public double Radius(double? magnitude) =>
        smallestRadius * Math.Pow(8 / smallestRadius, ((magnitude ?? least) - least) / Math.Max(2, most - least));

    public IEnumerable<double> Radii(IEnumerable<Earthquake> events) => events.Select(quake => Radius(quake.Magnitude));
}
