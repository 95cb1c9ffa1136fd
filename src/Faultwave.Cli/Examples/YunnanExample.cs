using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Formats.Events;
using Faultwave.Formats.Responses;
using Faultwave.Formats.Waveforms;
using Faultwave.GroundMotion;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Scaling;
using Faultwave.Signal;
using Faultwave.Sources;

namespace Faultwave.Cli.Examples;

/// <summary>A network the size of that of Chan, Herrmann and Jiao (2002), recording invented earthquakes through their model.</summary>
internal sealed class YunnanExample : Example
{
    private const int Events = 325, Stations = 23, Seed = 2002;
    private const double NearestKm = 30, FarthestKm = 700, HorizontalLog10 = 0.2, CountsPerMS = 2e9, LeastKnownMw = 4.5;
    private static readonly DateTime FirstDay = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly GeoPoint Middle = new(25, 101.5);

    private enum Draw
    {
        Stations,
        Events,
        Records,
    }

    public override string Name => "yunnan";

    public override string Summary => "regional scaling from 6,000 waveforms of 325 earthquakes, and RVT with the fitted model";

    protected override void WriteData(string folder, Work work)
    {
        var sensor = Response.FromPolesAndZeros(new GroundUnit(Motion.Velocity), [0, 0], Response.Pendulum(1, 0.7), CountsPerMS);
        var network = new SyntheticNetwork(StochasticModel.Yunnan, hz => sensor.At(hz, Motion.Velocity));
        (Channel Channel, double[] Gain)[] sites = [.. Sites(network, sensor)];
        Earthquake[] events = [.. Enumerable.Range(0, Events).Select(Event)];
        work.For("Making synthetic records", Events, index =>
        {
            (Earthquake quake, var random) = (events[index], new RandomStream(Seed, (long)Draw.Records, index));
            double mw = quake.Magnitude!.Value;
            double[] source = network.Source(mw, stressFactor: double.Exp10(0.15 * random.Gaussian()));

            // As in a triggered network, larger events are recorded farther away.
            double reachKm = Math.Min(FarthestKm, 198 * double.Exp10(0.2 * (mw - 2)));
            Trace[] traces =
            [
                .. from site in sites
                   let km = double.Hypot(quake.Origin.Epicenter!.Value.EllipsoidalDistanceKm(site.Channel.Place!.Value), quake.Origin.DepthKm!.Value)
                   where km >= NearestKm && km <= reachKm
                   let record = network.Record(source, site.Gain, mw, km, random)
                   select new Trace(
                       site.Channel.Id, quake.Origin.Time.Plus(record.StartS), 1 / SyntheticNetwork.IntervalS,
                       Array.ConvertAll(record.Samples, Math.Round)),
            ];
            AtomicFile.WriteBytes(Path.Combine(folder, "waveforms", $"{quake.Id}.mseed"), MiniSeedWriter.Write(traces));
        });
        AtomicFile.WriteText(Path.Combine(folder, "stations.xml"), StationXmlWriter.Write([.. sites.Select(site => site.Channel)]));
        AtomicFile.WriteText(Path.Combine(folder, "events.csv"), CatalogWriter.Csv(events));
    }

    private static Earthquake Event(int index)
    {
        var random = new RandomStream(Seed, (long)Draw.Events, index);
        GeoPoint place = Middle.Moved(Math.Sqrt(random.Uniform()) * 360 / GeoPoint.KmPerDegree, random.Uniform(0, 360));
        var origin = new Origin(
            FirstDay.AddDays(2 * index).AddSeconds(random.Index(86400)),
            new GeoPoint(Math.Round(place.LatitudeDeg, 3), Math.Round(place.LongitudeDeg, 3)), Math.Round(random.Uniform(5, 20), 1));
        double mw = Math.Round(2 + (3.5 * Math.Pow(random.Uniform(), 2)), 2);
        return new Earthquake(Invariant($"E{index + 1:000}"), origin)
        {
            Magnitude = mw,
            MagnitudeType = mw >= LeastKnownMw ? "Mw" : "M",
            Description = "synthetic",
        };
    }

    /// <summary>Stations on a sunflower spiral, every third with three components. The vertical site terms sum to zero.</summary>
    private static IEnumerable<(Channel, double[])> Sites(SyntheticNetwork network, Response sensor)
    {
        const double GoldenAngleDeg = 137.5, RadiusKm = 350;
        var random = new RandomStream(Seed, (long)Draw.Stations);
        double[] Terms(double deviation) => [.. Enumerable.Range(0, Stations).Select(_ => deviation * random.Gaussian())];
        (double[] levels, double[] slopes) = (Terms(0.12), Terms(0.15));
        Detrend.Mean(levels);
        Detrend.Mean(slopes);
        return
            from station in Enumerable.Range(0, Stations)
            let place = Middle.Moved(RadiusKm * Math.Sqrt((station + 0.5) / Stations) / GeoPoint.KmPerDegree, GoldenAngleDeg * station)
            from axis in station % 3 == 0 ? [GroundAxis.Up, GroundAxis.North, GroundAxis.East] : new[] { GroundAxis.Up }
            let level = levels[station] + (axis == GroundAxis.Up ? 0 : HorizontalLog10 + (0.05 * random.Gaussian()))
            select (
                new Channel(new ChannelId("XX", Invariant($"YN{station + 1:00}"), "", $"SH{Orientation.Letter(axis)}"), FirstDay.AddDays(-1))
                {
                    Place = new GeoPoint(Math.Round(place.LatitudeDeg, 3), Math.Round(place.LongitudeDeg, 3)),
                    ElevationM = 0,
                    Orientation = Orientation.Of(axis),
                    SampleRateHz = 1 / SyntheticNetwork.IntervalS,
                    Response = sensor,
                },
                network.Site(level, slopes[station]));
    }
}
