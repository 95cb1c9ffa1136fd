using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Formats.Events;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Cli.Examples;

/// <summary>An invented aftershock sequence on the plane of the mainshock M1 of Li (1991), with b = 1 and p = 1.1.</summary>
internal sealed class LancangCatalogExample : Example
{
    private const double MainMagnitude = 7, LeastMagnitude = 2.5, MostMagnitude = 6.3, P = 1.1, CDays = 0.01, LastDay = 90;
    private const int Aftershocks = 3000;

    private static readonly Origin Mainshock = new(new DateTime(1988, 11, 6, 13, 3, 19, 300, DateTimeKind.Utc), new GeoPoint(22.789, 99.611), 12);
    private static readonly NodalPlane Fault = new(154, 86, 181);

    public override string Name => "lancang-catalog";

    public override string Summary => "a synthetic aftershock catalogue: maps, sections, b-value, Omori's law, mechanisms and the fault plane";

    protected override void WriteData(string folder, Work work)
    {
        // As in a real network, small events are missed in the first hours.
        IEnumerable<Earthquake> detected = Enumerable.Range(0, Aftershocks).Select(Aftershock)
            .Where(quake => quake.Magnitude >= MainMagnitude - 4.5 - (0.75 * Math.Log10((quake.Origin.Time - Mainshock.Time).TotalDays)));
        Earthquake main = new("mainshock", Mainshock) { Magnitude = MainMagnitude, Plane = Fault };
        AtomicFile.WriteText(
            Path.Combine(folder, "synthetic-events.csv"), CatalogWriter.Csv([main, .. detected.OrderBy(quake => quake.Origin.Time)]));
    }

    private static Earthquake Aftershock(int index)
    {
        var random = new RandomStream(1988, index);
        double days = Math.Pow(double.Lerp(Math.Pow(CDays, 1 - P), Math.Pow(LastDay + CDays, 1 - P), random.Uniform()), 1 / (1 - P)) - CDays;
        double magnitude = Math.Round(LeastMagnitude - 0.05 - Math.Log10(random.Uniform(Math.Pow(10, LeastMagnitude - MostMagnitude), 1)), 1);
        GeoPoint place = Mainshock.Epicenter!.Value
            .Moved((random.Uniform(-25, 35) + (3 * random.Gaussian())) / GeoPoint.KmPerDegree, Fault.StrikeDeg + 180)
            .Moved(2.5 * random.Gaussian() / GeoPoint.KmPerDegree, Fault.StrikeDeg + 90);
        var origin = new Origin(
            Mainshock.Time.AddSeconds(Math.Ceiling(days * TimeSpan.SecondsPerDay)),
            new GeoPoint(Math.Round(place.LatitudeDeg, 3), Math.Round(place.LongitudeDeg, 3)),
            Math.Round(random.Uniform(1, 10) + random.Uniform(0, 9), 1));
        return new Earthquake(Invariant($"a{index}"), origin)
        {
            Magnitude = magnitude,
            Plane = magnitude < 4.3 ? null : new NodalPlane(
                Fault.StrikeDeg + (12 * random.Gaussian()), random.Uniform(65, 90), Fault.RakeDeg + (15 * random.Gaussian())),
        };
    }
}
