using System.Numerics;
using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using Faultwave.Formats;
using Faultwave.Formats.Accelerograms;
using Faultwave.Formats.Text;
using Faultwave.Formats.Waveforms;
using Faultwave.GroundMotion;
using Faultwave.GroundMotion.StrongMotion;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Signal;

namespace Faultwave.Tests.GroundMotion;

public class StrongMotionTests(ITestOutputHelper output)
{
    private const double Dt = 0.01;

    [Theory]
    [InlineData(Motion.Velocity, 0.01)]
    [InlineData(Motion.Displacement, 0.03)]
    public void The_integrals_are_CSMIPs(Motion motion, double tolerance)
    {
        string path = SharedData.Path("ground-motion/records/csmip/CE89146.V2");
        var agency = new FileContents();
        CsmipFormat.Read(TextFile.Read(path), motion, agency);

        StationMotion station = Measure(AccelerationSet.Of(SeismicFiles.ReadRecords([path]), Work.Serial).Sensors[0].Aligned());

        Assert.Equal(3, agency.Traces.Count);
        foreach (Trace trace in agency.Traces)
        {
            CorrectedMotion ours = station.Components.Single(one => one.Id.EndsWith(trace.Id.Channel, StringComparison.Ordinal)).Motion;
            double[] want = [.. trace.Samples.Select(value => value * trace.Unit!.Value.InSi)];
            double error =
                TensorPrimitives.Distance<double>(want,
                    motion == Motion.Velocity ? ours.Velocity : ours.Displacement) / TensorPrimitives.Norm<double>(
                    want);
            output.WriteLine(Invariant($"L2 {error:0.0e0}"));
            Assert.InRange(error, 0, tolerance);
        }
    }

    [Theory]
    [InlineData(12, 0.002)]
    [InlineData(12.5, -0.01)]
    [InlineData(12, 0)]
    public void Steps_keep_a_permanent_offset_through_a_tilt(double tiltS, double tiltMS2)
    {
        // One sine cycle of acceleration a over T moves the ground by a T² / 2π.
        var random = new RandomStream(2);
        double[] samples = [.. Enumerable.Range(0, 6000).Select(i => i * Dt).Select(t =>
            0.3 + (t is >= 10 and < 14 ? double.SinPi((t - 10) / 2) + (0.5 * double.CosPi(8 * (t - 10)) * double.SinPi((t - 10) / 4)) : 0)
            + (t >= tiltS ? tiltMS2 : 0) + (1e-5 * random.Gaussian()))];

        StationMotion station = Measure(Record(samples), new() { Baseline = BaselineMethod.Steps });

        Assert.Null(station.HighPassHz);
        Assert.Equal(16 / Math.Tau, station.Components[0].OffsetM!.Value, 0.03);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.05)]
    public void Kappa_and_the_onset_of_shaped_noise_are_found(double kappaS)
    {
        StationMotion[] stations =
            [.. Enumerable.Range(0, 8).Select(trial => Measure(Shaped(trial, hz => Math.Exp(-Math.PI * kappaS * hz) / (1 + Math.Pow(0.5 / hz, 2)))))];

        Assert.Equal(kappaS, stations.Average(station => station.Spectra[0].Kappa!.KappaS), 0.002);
        Assert.All(stations, station => Assert.Equal(kappaS, station.Spectra[0].Kappa!.KappaS, 3.5 * station.Spectra[0].Kappa!.ErrorS));
        Assert.All(stations, station => Assert.Equal(10, station.Onsets.PS!.Value, 0.05));
        Assert.All(stations, station => Assert.Equal(14, station.Onsets.SS, 0.1));
    }

    [Fact]
    public void The_corner_and_fmax_of_shaped_noise_are_found()
    {
        SpectralShape[] shapes =
            [.. Enumerable.Range(0, 8).Select(
                trial => Measure(Shaped(trial, hz => 1 / (1 + Math.Pow(0.8 / hz, 2)) / Math.Sqrt(1 + Math.Pow(hz / 12, 8)))).Spectra[0].Shape!)];

        Assert.Equal(0.8, shapes.Average(shape => shape.CornerHz!.Value), 0.1);
        Assert.Equal(12, shapes.Average(shape => shape.FmaxHz!.Value), 0.7);
        Assert.Null(Measure(Shaped(0, hz => 1 / (1 + Math.Pow(0.8 / hz, 2)))).Spectra[0].Shape!.FmaxHz);
    }

    [Fact]
    public void Polarisation_and_ratios_see_a_steep_P_and_a_level_S_through_turned_horizontals()
    {
        var random = new RandomStream(9);
        double[] pulse = [.. Enumerable.Range(0, 300).Select(_ => random.Gaussian())];
        Direction p = Direction.From(40, -70), s = 5 * Direction.From(130, 0);
        AccelerogramComponent Along(Direction axis, double? azimuthDeg) => new(Invariant($"{azimuthDeg}"), [.. Enumerable.Range(0, 3000).Select(i =>
            (1e-5 * random.Gaussian()) + (pulse.ElementAtOrDefault(i - 1000) * axis.Dot(p)) + (pulse.ElementAtOrDefault(i - 1400) * axis.Dot(s)))],
            azimuthDeg is null, azimuthDeg);
        Accelerogram record = new(
            "a", DateTime.UnixEpoch, Dt, [Along(Direction.From(238, 0), 238), Along(Direction.From(328, 0), 328), Along(new(0, 0, -1), null)]);

        StationMotion station = Measure(record, new() { Picks = one => (one.Start.AddSeconds(10), one.Start.AddSeconds(14)) });

        (Polarisation ofP, Polarisation ofS) =
            (station.ParticleMotions[1].Windows[1].Polarisation!, station.ParticleMotions[1].Windows[5].Polarisation!);
        Assert.All(new[] { (40, ofP.AzimuthDeg), (20, ofP.IncidenceDeg), (130, ofS.AzimuthDeg), (90, ofS.IncidenceDeg) },
            pair => Assert.Equal(pair.Item1, pair.Item2, 1.0));
        Assert.InRange(ofS.Rectilinearity, 0.99, 1);
        Assert.All(station.Ratios[0].Ratios, ratio => Assert.Equal(-p.Down / (5 / Math.Sqrt(2)), ratio, 0.005));
        Assert.Equal([false, true, true], station.Ratios.Select(ratio => ratio.HoldsS));
    }

    [Fact]
    public void Each_band_of_the_bank_keeps_its_own_sine()
    {
        double[] frequenciesHz = [0.3, 2.2, 7, 14, 35];
        double[] samples = [.. Enumerable.Range(0, 6000).Select(i => frequenciesHz.Select((hz, k) => (k + 1) * double.SinPi(2 * hz * i * Dt)).Sum())];

        StationMotion station = Measure(Record(samples));

        Assert.Equal(5, station.Bands.Count);
        Assert.All(
            station.Bands, (band, k) => Assert.Equal(1, Math.Sqrt(2) * Statistics.Rms(band.Accelerations[0].AsSpan(2000, 2000)) / (k + 1), 0.13));
    }

    [Fact]
    public void No_short_or_odd_record_gives_a_number_that_is_not_finite()
    {
        for (int trial = 0; trial < 60; trial++)
        {
            var random = new RandomStream(11, trial);
            int count = 2 + random.Index(700), spike = random.Index(count);
            double[] Draw() =>
                [.. Enumerable.Range(0, count)
                    .Select(i => (trial % 3 == 0 ? 0 : random.Gaussian()) + (i == spike || (trial % 4 == 0 && i > spike) ? 1e3 : 0))];
            Accelerogram record = new("odd", DateTime.UnixEpoch, Math.Exp(random.Uniform(-5.5, -1)),
                [new("N", Draw(), false, 0), new("E", Draw(), false, 90), new("Z", Draw(), true, null)]);

            StrongMotionResult result = StrongMotionAnalysis.Run([record], new() { Baseline = (BaselineMethod)(trial % 2) }, Work.Serial);

            Assert.Equal(1, result.Stations.Count + result.Rejected.Count);
            Assert.All(result.Stations.SelectMany(station => station.Components), one =>
                Assert.True(double.IsFinite(one.Measures.PgdM + one.Measures.AriasMS)));
        }
    }

    [Fact]
    public void The_step_reports_real_records_with_typed_onsets()
    {
        using var folder = new TempFolder();
        string Study(string station) => folder.Write("study.toml", $$"""
            [records]
            files = ['{{SharedData.Path("ground-motion/records/knet")}}', '{{SharedData.Path("ground-motion/records/cwb")}}']
            [strong_motion]
            figure_stations = 1
            onsets = [{ station = "{{station}}", s_s = 30 }]
            """);

        JsonNode found = Product.Result(folder["out"], "run", Study("aom001"))["strong_motion"]!, station = found["stations"]![0]!;

        Assert.StartsWith("TW.EGF", Assert.Single(found["warnings"]!.AsArray(), one => $"{one}".Contains("still shakes"))!.ToString());
        Assert.Equal(30, station.Number("s_s"));
        Assert.Equal(0.04078, station["components"]![0].Number("pga_m_s2"), 2e-4);
        Assert.True(File.Exists(folder["out/strong_motion/TW.EGF..HN/polarisation.csv"]));
        Assert.Equal(7, Directory.GetFiles(folder["out/figures"], "*.svg").Length);
        Assert.Contains("AOM001", Product.Refusal("check", Study("AOM01")));
    }

    [Fact]
    public void A_clipped_channel_is_left_out_unless_quality_only_warns()
    {
        using var folder = new TempFolder();
        foreach (Trace trace in SeismicFiles.ReadRecords([SharedData.Path("ground-motion/records/knet")]).Traces)
        {
            double mean = trace.Samples.Average(), reach = (trace.Id.Component == 'E' ? 0.4 : 9) * (trace.Samples.Max() - mean);
            Trace clipped = trace with { Samples = [.. trace.Samples.Select(value => Math.Clamp(value, mean - reach, mean + reach))] };
            File.WriteAllBytes(folder[$"{trace.Id}.sac"], SacWriter.Write(clipped));
        }

        string study = folder.Write("study.toml", "[records]\nfiles = ['*.sac']\n[strong_motion]");

        Assert.Contains("2 components", Product.Succeed("check", study).Output);
        Assert.Contains("3 components", Product.Succeed("check", study, "--set", "records.quality=warn").Output);
    }

    private static StationMotion Measure(Accelerogram record, StrongMotionSettings? settings = null) =>
        StrongMotionAnalysis.Run([record], settings ?? new(), Work.Serial).Stations[0];

    private static Accelerogram Record(params double[][] horizontals) =>
        new("a", DateTime.UnixEpoch, Dt,
            [.. horizontals.Select((samples, i) => new AccelerogramComponent(Invariant($"{i}"), samples, false, 90 * i))]);

    /// <summary>Noise of a given spectrum: weak from 10 s, and strong from 14 to 34 s.</summary>
    private static Accelerogram Shaped(int trial, Func<double, double> amplitude) => Record([.. Enumerable.Range(0, 2).Select(component =>
    {
        var random = new RandomStream(4, trial, component);
        Complex[] spectrum = [.. Enumerable.Range(0, 2049)
            .Select(bin => bin == 0 ? 0 : amplitude(bin / (4096 * Dt)) * new Complex(random.Gaussian(), random.Gaussian()))];
        return Fft.Inverse(spectrum, 4096)
            .Select((value, i) => (value * (i < 1000 ? 0 : i is < 1400 or > 3400 ? 0.1 : 1)) + (1e-6 * random.Gaussian())).ToArray();
    })]);
}
