using System.Numerics;
using Faultwave.Cli.Inputs;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Records.Quality;
using Faultwave.Signal;
using static Faultwave.Tests.Formats.SampleFiles;

namespace Faultwave.Tests.Records;

public class RecordTests
{
    [Theory]
    [InlineData("M/S**2", Motion.Acceleration, 1)]
    [InlineData("nm/s", Motion.Velocity, 1e-9)]
    [InlineData("cm/sec/sec", Motion.Acceleration, 0.01)]
    [InlineData("µm", Motion.Displacement, 1e-6)]
    [InlineData("m_s2", Motion.Acceleration, 1)]
    [InlineData("g", Motion.Acceleration, 9.80665)]
    public void Units_are_read_as_files_spell_them(string text, Motion motion, double inSi) =>
        Assert.Equal(new GroundUnit(motion, inSi), GroundUnit.Parse(text));

    [Fact]
    public void What_is_not_ground_motion_has_no_unit() =>
        Assert.All(["COUNTS", "PA", "M/M", "rad/s", "V", "ms", ""], text => Assert.Null(GroundUnit.Parse(text)));

    [Fact]
    public void A_long_fir_filter_matches_its_defining_sum()
    {
        var random = new RandomStream(3);
        double[] taps = [.. Enumerable.Range(0, 501).Select(_ => random.Uniform() - 0.5)], hz = Interpolation.LogSpaced(1e-3, 50, 301);
        Complex[] values = [.. hz.Select(_ => Complex.One)];
        FirStage.Of(taps, 200, correctionS: 0.3).Multiply(hz, values);
        Assert.All(hz, (f, i) => Assert.InRange(
            Complex.Abs(values[i] - taps.Select((tap, k) => Complex.FromPolarCoordinates(tap, Math.Tau * f * (0.3 - (k / 200.0))))
                .Aggregate(Complex.Add)), 0, 1e-8));
    }

    [Fact]
    public void Any_three_independent_components_give_back_the_motion()
    {
        for (int round = 0; round < 100; round++)
        {
            var random = new RandomStream(5, round);
            double first = 360 * random.Uniform(), dipDeg = -20 - (30 * random.Uniform()), backAzimuthDeg = 360 * random.Uniform();
            (double sin, double cos) = Math.SinCos(double.DegreesToRadians(backAzimuthDeg));

            // 1 up, 2 north and 3 east, on a tilted triad that is not orthogonal.
            Trace[] triad = [.. Enumerable.Range(0, 3).Select(i =>
            {
                (double azimuth, double dip) = (double.DegreesToRadians(first + (110 * i)), double.DegreesToRadians(dipDeg));
                double along = -Math.Sin(dip) + (Math.Cos(dip) * ((2 * Math.Cos(azimuth)) + (3 * Math.Sin(azimuth))));
                return Counts($"XX.STA..BH{"UVW"[i]}") with { Samples = [along], Orientation = new Orientation(first + (110 * i), dipDeg) };
            })];
            Assert.Equal(1, Rotation.Along(triad, GroundAxis.Up).Samples[0], 1e-9);
            Assert.Equal((-2 * cos) - (3 * sin), Rotation.Along(triad, GroundAxis.Radial, backAzimuthDeg).Samples[0], 5e-3);
            Assert.Equal((2 * sin) - (3 * cos), Rotation.Along(triad, GroundAxis.Transverse, backAzimuthDeg).Samples[0], 5e-3);
        }
    }

    [Fact]
    public void Horizontals_that_nearly_coincide_are_refused() => Assert.Throws<InputException>(() => Rotation.Along(
        [Counts("XX.STA..BH1") with { Orientation = new Orientation(10, 0) }, Counts("XX.STA..BH2") with { Orientation = new Orientation(14, 0) }],
        GroundAxis.East));

    [Fact]
    public void A_dip_that_contradicts_the_name_is_reported() =>
        Assert.Contains("contradicts its name", Assert.Single(RecordSet.Assemble([Counts()], new Inventory([Epoch(dipDeg: 0)])).Warnings));

    [Fact]
    public void Records_already_rotated_are_used_as_they_are()
    {
        var records = RecordSet.Assemble([Counts("XX.STA..BHT")], new Inventory([]));
        Assert.Equal(
            Counts().Samples, Rotation.Along(records.Traces, GroundAxis.Transverse, 77).Samples, (a, b) => Math.Abs(a - b) <= 1e-9 * Math.Abs(a));
        Assert.Contains("already rotated", Assert.Single(records.Notes));
    }

    [Fact]
    public void Pieces_join_in_any_order_with_any_repeats()
    {
        Trace whole = Counts(count: 500);
        for (int round = 0; round < 100; round++)
        {
            var random = new RandomStream(9, round);
            IEnumerable<Trace> repeats =
                Enumerable.Range(0, 5).Select(_ => whole.Slice((int)(300 * random.Uniform()), 1 + (int)(199 * random.Uniform())));
            Trace[] pieces = [.. Enumerable.Range(0, 10).Select(i => whole.Slice(50 * i, 50)).Concat(repeats).OrderBy(_ => random.Uniform())];
            Assert.Equal(whole.Samples, Assert.Single(Segments.Join(pieces, Assert.Fail)).Samples);
        }
    }

    [Fact]
    public void Records_that_disagree_about_a_window_are_refused()
    {
        Sensor sensor = RecordSet.Assemble([Counts(), Counts() with { Start = Start.AddSeconds(1) }], new Inventory([])).Sensors[0];
        Assert.Contains("disagree", Assert.Throws<InputException>(() => sensor.SegmentsFor(GroundAxis.Up, 0, Start, Start.AddSeconds(3))).Message);
    }

    [Fact]
    public void A_flaw_spoils_only_the_windows_that_it_touches()
    {
        var spike = new QualityFinding("XX.STA.00.BHZ", QualityFault.Spike, "a spike.", [Counts().Id]) { Spans = [(Start, Start.AddSeconds(1))] };
        Sensor sensor = RecordSet.Assemble([Counts()], new Inventory([])).WithFlaws([spike]).Sensors[0];
        Assert.Single(sensor.SegmentsFor(GroundAxis.Up, 0, Start.AddSeconds(2), Start.AddSeconds(3)));
        Assert.Contains("a spike", Assert.Throws<InputException>(() => sensor.SegmentsFor(GroundAxis.Up, 0, Start, Start.AddSeconds(3))).Message);
    }

    [Fact]
    public void A_study_excludes_flips_relabels_and_shifts_channels()
    {
        var table = new RecordsTable
        {
            Files = [],
            Exclude = ["bad"],
            Flip = ["XX.STA.*.??Z"],
            Relabel = new() { ["*.BH1"] = "BH2", ["*.BH2"] = "*.*.*.BH1" },
            ShiftS = new() { ["XX.STA"] = 2, ["XX.STA.00.BHZ"] = -1.5 },
        };
        Trace[] traces = [Counts("XX.BAD..BHZ"), Counts(), Counts("XX.STA.00.BH1", 10), Counts("XX.STA.00.BH2", 20)];
        var records = RecordSet.Assemble(traces, new Inventory([Epoch("XX.STA.00.BH1", 10, 0), Epoch("XX.STA.00.BH2", 100, 0)]), table.Edits);
        Assert.Equal("XX.BAD..BHZ", Assert.Single(records.LeftOut).Id);
        Assert.Equal(
            [(20, 10, 2), (10, 100, 2), (200, 0, -1.5)],
            records.Traces.Select(trace => (trace.Samples.Length, trace.Orientation!.Value.AzimuthDeg, (trace.Start - Start).TotalSeconds)));
        Assert.Equal(Counts().Samples.Select(sample => -sample), records.Traces[2].Samples);
    }

    [Fact]
    public void A_corrected_record_is_not_corrected_twice_unless_called_counts()
    {
        Trace[] traces = [Counts() with { Unit = GroundUnit.Parse("nm/s") }];
        var records = RecordSet.Assemble(traces, new Inventory([Epoch()]));
        Assert.Equal(1e-9 * traces[0].Samples[99], new ResponseRemoval(Motion.Velocity).Apply(records.Traces[0]).Samples[99]);
        Assert.Contains("no response is removed", Assert.Single(records.Warnings));
        Assert.Same(Geophone, RecordSet.Assemble(traces, records.Inventory, new ChannelEdits().WithUnit("counts")).Traces[0].Response);
    }

    [Fact]
    public void A_chosen_pre_filter_stops_where_the_sensor_is_40_db_down()
    {
        PreFilter band = new ResponseRemoval(Motion.Displacement).BandFor(Counts(count: 72_000) with { Response = Geophone })!;
        Assert.InRange(band.LowPassHz, 0.1, 0.11);
        Assert.Equal(8, band.HighPassHz, 1e-9);
    }
}
