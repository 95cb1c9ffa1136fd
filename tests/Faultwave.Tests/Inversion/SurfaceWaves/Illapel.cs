using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Records;
using Faultwave.Sources;
using Faultwave.Tests.Support;

namespace Faultwave.Tests.Inversion.SurfaceWaves;

/// <summary>The raw long-period verticals of the 2015 Illapel earthquake.</summary>
internal static class Illapel
{
    /// <summary>That of Global CMT.</summary>
    public static Origin Centroid { get; } = new(new DateTime(2015, 9, 16, 22, 55, 22, 880, DateTimeKind.Utc), new GeoPoint(-31.13, -72.09), 17.35);

    public static IReadOnlyList<Sensor> Sensors()
    {
        string folder = SharedData.Path("teleseismic/illapel-2015-09-16/long-period");
        return SeismicFiles.Assemble(
            SeismicFiles.Scan([.. Directory.GetFiles(folder, "*LHZ.sac"), Path.Combine(folder, "station.xml")], Work.Default)).Sensors;
    }
}
