using Faultwave.Cli.Studies;
using Faultwave.Earth;

namespace Faultwave.Cli.Inputs;

/// <summary>{ latitude = ..., longitude = ... }.</summary>
internal class PlaceTable : StudyTable
{
    [Key("Degrees north.", Min = -90, Max = 90)]
    public required double Latitude { get; set; }

    [Key("Degrees east.", Min = -180, Max = 360)]
    public required double Longitude { get; set; }

    public GeoPoint Point => new(Latitude, Longitude);

    public static PlaceTable Of(GeoPoint point) => new() { Latitude = point.LatitudeDeg, Longitude = point.LongitudeDeg };
}
