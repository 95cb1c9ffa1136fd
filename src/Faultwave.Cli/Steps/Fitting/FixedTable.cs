using Faultwave.Cli.Studies;
using Faultwave.Inversion;

namespace Faultwave.Cli.Steps.Fitting;

/// <summary>{ dip_deg = 19, depth_km = 17 }: what an inversion holds instead of fitting.</summary>
internal sealed class FixedTable : StudyTable
{
    [Key("Clockwise from north, with the plane dipping to the right. Fixed angles name the fault plane.", Min = -360, Max = 360)]
    public double? StrikeDeg { get; set; }

    [Key("From the horizontal.", Min = 0, Max = 90)]
    public double? DipDeg { get; set; }

    [Key("The hanging wall's direction from the strike; 90 is a thrust.", Min = -360, Max = 360)]
    public double? RakeDeg { get; set; }

    [Key("The centroid depth.", Above = 0, Max = 750)]
    public double? DepthKm { get; set; }

    [Key("The scalar moment, in N m (1e7 dyn cm).", Min = 1e5, Max = 1e24)]
    public double? MomentNm { get; set; }

    public FixedSource Source => new(StrikeDeg, DipDeg, RakeDeg, MomentNm);
}
