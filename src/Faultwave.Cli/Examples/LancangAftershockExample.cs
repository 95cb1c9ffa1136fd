using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Formats.Waveforms;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Signal;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Wavenumber;

namespace Faultwave.Cli.Examples;

/// <summary>Aftershock A1 at station FUB, from the source and crust of Li (1991, tables 13 and 14 and section 4.3.3).</summary>
internal sealed class LancangAftershockExample : Example
{
    private const double IntervalS = 0.02, LeadS = 14, NoiseMS2 = 5e-5;
    private static readonly DateTime Origin = new(1988, 11, 30, 8, 13, 29, 700, DateTimeKind.Utc);

    public override string Name => "lancang-aftershock";

    public override string Summary => "one synthetic accelerogram: strong motion, then depth, time function and the best of six crusts";

    protected override void WriteData(string folder, Work work)
    {
        var epicenter = new GeoPoint(22.773, 99.844);
        var site = Receiver.At("FUB", epicenter, epicenter.Moved(15.17 / GeoPoint.KmPerDegree, 342.6));
        var crust = new LayeredModel("CM1", [Layer.FromKm(1.5, 2.5, 1.4, 2.0, 100, 50), Layer.FromKm(0, 6.0, 3.5, 2.8, 600, 300)]);

        // A slow start and three pulses, as the thesis describes; their sizes are made up.
        var source = new SourceModel(MomentTensor.DoubleCouple(new NodalPlane(165, 90, 178), 2.2e18), 7)
        {
            TimeFunction = TimeFunction.OverlappingTriangles(0.5, [1, 2, 6, 10, 5, 2, 4, 7, 3, 1, 3, 4, 2]),
        };
        Seismogram motion = WavenumberSynthetics.OfPoint(
            new(crust, IntervalS, 2000) { MaxFrequencyHz = 15, TaperFraction = 0.3 }, source, [new(site)], Motion.Acceleration, work).Seismograms[0];
        foreach ((int index, GroundAxis axis) in new[] { GroundAxis.Up, GroundAxis.North, GroundAxis.East }.Index())
        {
            double Part(GroundAxis of) => Orientation.Of(of, site.BackAzimuthDeg).Dot(Orientation.Of(axis));
            double[] parts = [Part(GroundAxis.Up), Part(GroundAxis.Radial), Part(GroundAxis.Transverse)];
            double[] clean = [.. new double[(int)(LeadS / IntervalS)], .. Enumerable.Range(0, motion.Samples)
                .Select(i => parts.Select((part, c) => part * motion.Components[c][i]).Sum())];
            var random = new RandomStream(1988, index);
            var trace = new Trace(
                new ChannelId("XX", "FUB", "", $"HN{Orientation.Letter(axis)}"), Origin.Plus(-LeadS), 1 / IntervalS,
                [.. clean.Select(value => value + (NoiseMS2 * random.Gaussian()))])
            {
                Unit = new GroundUnit(Motion.Acceleration),
                Place = site.Place,
                Orientation = Orientation.Of(axis),
            };
            AtomicFile.WriteBytes(Path.Combine(folder, "records", $"synthetic.{trace.Id}.sac"), SacWriter.Write(trace));
        }
    }
}
