using Faultwave.Cli.Studies;
using Faultwave.Sources;

namespace Faultwave.Cli.Inputs;

/// <summary>{ strike_deg = ..., dip_deg = ..., rake_deg = ... }.</summary>
internal sealed class PlaneTable : StudyTable
{
    [Key("Clockwise from north, with the plane dipping to the right.", Min = -360, Max = 360)]
    public required double StrikeDeg { get; set; }

    [Key("From the horizontal.", Min = 0, Max = 90)]
    public required double DipDeg { get; set; }

    [Key("The hanging wall's direction from the strike; 90 is a thrust.", Min = -360, Max = 360)]
    public required double RakeDeg { get; set; }

    public NodalPlane Plane => new(StrikeDeg, DipDeg, RakeDeg);
}
