using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Formats.Responses;
using Faultwave.Formats.Waveforms;
using Faultwave.Records;
using Faultwave.Sources;
using Faultwave.Synthetics.Teleseismic;

namespace Faultwave.Cli.Examples;

/// <summary>An example whose data are synthetic miniSEED and StationXML of a published source, at that study's stations.</summary>
internal abstract class TeleseismicExample : Example
{
    protected abstract SourceModel Source { get; }

    protected abstract LayeredModel Crust { get; }

    protected abstract IReadOnlyList<(string Code, GeoPoint Place)> Stations { get; }

    protected sealed override void WriteData(string folder, Work work)
    {
        (Trace Trace, Channel Channel)[][] stations = new SyntheticRecords(Source, Crust, seed: 1).At(Stations, work);
        work.For("Writing records", stations.Length, i => AtomicFile.WriteBytes(
            Path.Combine(folder, "synthetic-records", $"{stations[i][0].Trace.Id.StationName}.mseed"),
            MiniSeedWriter.Write([.. stations[i].Select(channel => channel.Trace)])));
        AtomicFile.WriteText(
            Path.Combine(folder, "synthetic-stations.xml"),
            StationXmlWriter.Write([.. stations.SelectMany(station => station).Select(channel => channel.Channel)]));
    }
}

/// <summary>The preferred source of Ciren (2011, table 4.5) at the stations of table 4.1.</summary>
internal sealed class DamxungExample : TeleseismicExample
{
    public override string Name => "damxung";

    public override string Summary => "Damxung 2008: synthetic teleseismic records to the source, and on to the shaking at Lhasa";

    protected override SourceModel Source => new(MomentTensor.DoubleCouple(new NodalPlane(188.8, 51.6, -114.2), 0.85e18), 11)
    {
        TimeFunction = TimeFunction.Triangle(4),
        Epicenter = new GeoPoint(29.81, 90.35),
        OriginTime = new DateTime(2008, 10, 6, 8, 30, 46, DateTimeKind.Utc),
    };

    protected override LayeredModel Crust => LayeredModels.Lhasa;

    // The table misprints the latitudes of ABPO and ALE; these give the distances of table 4.2.
    protected override IReadOnlyList<(string Code, GeoPoint Place)> Stations =>
    [
        ("ABPO", new(-19.02, 47.23)), ("ALE", new(82.50, -62.35)), ("ARU", new(56.43, 58.56)), ("BFO", new(48.33, 8.33)),
        ("BILL", new(68.07, 166.45)), ("COLA", new(64.87, -147.86)), ("CTAO", new(-20.09, 146.25)), ("DGAR", new(-7.41, 72.45)),
        ("ESK", new(55.32, -3.21)), ("FURI", new(8.90, 38.69)), ("GUMO", new(13.59, 144.87)), ("INCN", new(37.48, 126.62)),
        ("KBS", new(78.92, 11.94)), ("KDAK", new(57.78, -152.58)), ("KIV", new(43.96, 42.69)), ("LVZ", new(67.90, 34.65)),
        ("MBAR", new(-0.60, 30.74)), ("MBWA", new(-21.16, 119.73)), ("MDJ", new(44.62, 129.59)), ("MIDW", new(28.22, -177.37)),
        ("MSEY", new(-4.67, 55.48)), ("OBN", new(55.11, 36.57)), ("PMG", new(-9.40, 147.16)), ("TAU", new(-42.91, 147.32)),
        ("WAKE", new(19.28, 166.65)), ("WRAB", new(-19.93, 134.36)),
    ];
}

/// <summary>The first mainshock, M1, of Li (1991, section 2.4.1) at the azimuths and distances of table 4.</summary>
internal sealed class LancangExample : TeleseismicExample
{
    private static readonly GeoPoint Epicenter = new(22.789, 99.611);

    private static readonly (string Code, double AzimuthDeg, double DistanceDeg)[] Geometry =
    [
        ("COL", 23.6, 78.53), ("HIA", 26.1, 30.85), ("LON", 27.6, 101.18), ("HON", 65.6, 92.54), ("AFI", 103.2, 94.06),
        ("SLR", 239.3, 84.32), ("TOL", 311.5, 85.42), ("GRFO", 317.0, 71.89), ("KEV", 338.1, 62.75), ("GDH", 350.7, 86.07),
    ];

    public override string Name => "lancang";

    public override string Summary => "Lancang 1988: synthetic records of ten stations to the mechanism and the rupture's size";

    // Of the moment, 18% comes in the first 6 s and the rest in the next 6.
    protected override SourceModel Source => new(MomentTensor.DoubleCouple(new NodalPlane(154, 86, 181), 4.6e19), 12)
    {
        TimeFunction = TimeFunction.OverlappingTriangles(2, [0.06, 0.06, 0.12, 0.42, 0.34]),
        Epicenter = Epicenter,
        OriginTime = new DateTime(1988, 11, 6, 13, 3, 19, 300, DateTimeKind.Utc),
    };

    protected override LayeredModel Crust => LayeredModels.HalfSpace;

    protected override IReadOnlyList<(string Code, GeoPoint Place)> Stations =>
        [.. Geometry.Select(station => (station.Code, Epicenter.Moved(station.DistanceDeg, station.AzimuthDeg)))];
}
