using System.Numerics.Tensors;
using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Formats.Waveforms;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Signal;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Modes;

namespace Faultwave.Cli.Examples;

/// <summary>The mainshocks M1 and M2 of Li (1991, chapter 3) at the azimuths and distances of table 8.</summary>
internal sealed class LancangDoubletExample : Example
{
    private const double DtS = 4, DelayS = 744, NoiseM = 4e-6, GainScatter = 0.1;
    private const int Samples = 3584;

    private static readonly DateTime Start = new(1988, 11, 6, 13, 3, 19, 300, DateTimeKind.Utc);

    private static readonly SourceModel First = Source(new NodalPlane(154, 86, 181), 4.6e19, 12, 12, new GeoPoint(22.789, 99.611));
    private static readonly SourceModel Second = Source(new NodalPlane(155, 86, 181), 4.6e19 / 2.2, 10, 10, new GeoPoint(23.181, 99.439));

    private static readonly (string Code, double AzimuthDeg, double DistanceDeg)[] Stations =
    [
        ("COL", 23.6, 78.53), ("ANMO", 23.9, 117.33), ("HIA", 26.1, 30.85), ("PAS", 33.4, 112.81), ("BJI", 35.4, 22.21), ("AFI", 103.2, 94.06),
        ("SLR", 239.3, 84.32), ("TOL", 311.5, 85.42), ("GRFO", 317.0, 71.89), ("WMQ", 337.7, 23.19), ("HRV", 352.9, 114.36),
        ("GAC", 356.3, 111.53), ("SCP", 357.9, 116.54),
    ];

    public override string Name => "lancang-doublet";

    public override string Summary => "Lancang 1988: two mainshocks 12 minutes apart, separated and inverted by their synthetic Rayleigh waves";

    protected override void WriteData(string folder, Work work)
    {
        // Gutenberg's Earth has no Q, so each layer takes PREM's.
        LayeredModel elastic = LayeredModels.Gutenberg;
        IEnumerable<Layer> prem = elastic.Layers.Select((_, i) => LayeredModels.Prem.At(elastic.TopM(i)));
        var earth = new LayeredModel("gutenberg", elastic.Layers.Zip(prem, (layer, lossy) => layer with { Qp = lossy.Qp, Qs = lossy.Qs }));
        var settings = new ModeSumSettings(earth, DtS, Samples)
        {
            Earth = EarthShape.Spherical,
            HighestMode = 2,
            Waves = [SurfaceWave.Rayleigh],
            MaxFrequencyHz = 0.05,
        };
        GeoPoint[] places = [.. Stations.Select(station => First.Epicenter!.Value.Moved(station.DistanceDeg, station.AzimuthDeg))];
        IReadOnlyList<Seismogram> Waves(SourceModel source) => ModeSum.Seismograms(
            source, [.. places.Select(place => Receiver.At("", source.Epicenter!.Value, place))], settings, Motion.Displacement, work);
        foreach ((int i, (Seismogram first, Seismogram second)) in Waves(First).Zip(Waves(Second)).Index())
        {
            var random = new RandomStream(1988, i);
            double gain = Math.Exp(GainScatter * random.Gaussian());
            double[] delayed = [.. new double[(int)(DelayS / DtS)], .. second[Component.Up]];
            double[] samples = [.. first[Component.Up].Select((up, n) => (gain * (up + delayed[n])) + (NoiseM * random.Gaussian()))];
            if (Stations[i].Code == "BJI")
            {
                // As on Li's record, R1 is clipped.
                double limit = 0.3 * Statistics.Peak(samples);
                TensorPrimitives.Clamp<double>(samples, -limit, limit, samples);
            }

            var trace = new Trace(new ChannelId("XX", Stations[i].Code, "", "LHZ"), Start, 1 / DtS, samples)
            {
                Unit = new GroundUnit(Motion.Displacement),
                Place = places[i],
                Orientation = Orientation.Of(GroundAxis.Up),
            };
            AtomicFile.WriteBytes(Path.Combine(folder, "synthetic-records", $"{trace.Id}.sac"), SacWriter.Write(trace));
        }
    }

    private static SourceModel Source(NodalPlane plane, double momentNm, double depthKm, double durationS, GeoPoint epicenter) =>
        new(MomentTensor.DoubleCouple(plane, momentNm), depthKm) { TimeFunction = TimeFunction.Triangle(durationS), Epicenter = epicenter };
}
