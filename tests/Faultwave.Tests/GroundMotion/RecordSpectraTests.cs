using System.Text.Json.Nodes;
using Faultwave.Formats;
using Faultwave.Formats.Text;
using Faultwave.GroundMotion;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Signal;

namespace Faultwave.Tests.GroundMotion;

public class RecordSpectraTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("RSN8883", "peer-psa", "0.02", 0.01, "linear", 1e-3)]
    [InlineData("RSN8883", "peer-psa", "0.05", 0.01, "linear", 1e-3)]
    [InlineData("RSN10590", "peer-rotd50", "0.05", 0.01, "samples", 2e-3)]
    public void RotD50_is_PEERs(string record, string table, string damping, double fromS, string shortPeriods, double tolerance)
    {
        var rows = SharedData.Rows($"ground-motion/records/peer/{record}-{table}.csv")
            .Where(row => row.GetValueOrDefault("damping", damping) == damping && row.Number("period_s") >= fromS).ToList();

        double[] got = Product.Ask(
            "spectra", SharedData.Path($"ground-motion/records/peer/{record}_*.AT2"), "--periods",
            string.Join(',', rows.Select(row => row["period_s"])),
            "--damping", damping, "--short-periods", shortPeriods).Numbers("rotd50_m_s2");

        double worst = rows.Select((row, i) => Math.Abs((got[i] / IntensityMeasures.GravityMS2 / row.Number("rotd50_g")) - 1)).Max();
        output.WriteLine(Invariant($"worst {worst:0.0e0}"));
        Assert.InRange(worst, 0, tolerance);
    }

    [Fact]
    public void A_simulated_traces_spectrum_is_that_which_EXSIM_found()
    {
        double[][] rows = [.. File.ReadLines(SharedData.Path("ground-motion/records/exsim12-M6d5S130S001iter001.psa")).Skip(14)
            .Select(line => TextValue.Words(line).Select(word => TextValue.TryNumber(word, out double value) ? value : 0).ToArray())
            .Where(row => row is [> 0.5 and < 20, ..])];

        JsonNode record = Product.Ask(
            "spectra", SharedData.Path("ground-motion/records/exsim12-M6d5S130S001iter001.acc"), "--periods",
            string.Join(',', rows.Select(row => Invariant($"{1 / row[0]}"))))
            ["records"]![0]!;

        Assert.All(rows, (row, i) => Assert.Equal(1, 100 * record.Numbers("psa_m_s2")[i] / row[3], 0.01));
        Assert.All(rows, (row, i) => Assert.Equal(1, 100 * record.Numbers("psv_m_s")[i] / row[4], 0.01));
        Assert.All(rows, (row, i) => Assert.Equal(1, 100 * record.Numbers("sd_m")[i] / row[5], 0.01));
    }

    [Fact]
    public void Passing_over_small_samples_changes_no_peak()
    {
        for (int trial = 0; trial < 20; trial++)
        {
            var random = new RandomStream(3, trial);
            double[] first = [.. Enumerable.Range(0, 1 + random.Index(900)).Select(_ => random.Gaussian())];
            double[] second = [.. first.Select(value => (trial % 3 * value) + (trial % 2 * random.Gaussian()))];
            double[] peaks = [.. Enumerable.Range(0, 180).Select(degrees => double.SinCosPi(degrees / 180.0))
                .Select(turn => first.Zip(second, (x, y) => Math.Abs((turn.CosPi * x) + (turn.SinPi * y))).Max())];

            RotD got = RotatedPeaks.Of(first, second);

            Assert.Equal(Statistics.Median(peaks), got.RotD50, 1e-12);
            Assert.Equal(peaks.Max(), got.RotD100, 1e-12);
        }
    }

    [Fact]
    public void Band_limited_interpolation_finds_the_resonance_that_straight_lines_lose()
    {
        // Four samples a cycle, none on a crest. A steady sine drives its oscillator to 1 / (2 damping).
        double[] sine = [.. Enumerable.Range(0, 800).Select(i => Taper.FourCorner(i, 0, 100, 700, 800) * double.SinPi((i + 0.5) / 2))];
        ComponentSpectra Of(ShortPeriods rule) =>
            RecordSpectra.Of([new("a", [Channel("HNE", 90, sine)])], new() { PeriodsS = [0.04], ShortPeriods = rule }, Work.Serial).Components[0];

        Assert.Equal(10, Of(ShortPeriods.BandLimited).PsaMS2[0], 0.05);
        Assert.Equal(1, Of(ShortPeriods.BandLimited).Measures.PgaMS2, 0.01);
        Assert.InRange(Of(ShortPeriods.Linear).PsaMS2[0], 7.7, 8.2);
    }

    [Fact]
    public void An_impulse_has_a_level_Fourier_spectrum_of_its_area()
    {
        double[] impulse = [.. Enumerable.Range(0, 4096).Select(i => i == 2000 ? 3.0 : 0)];

        ComponentSpectra got = RecordSpectra.Of([new("a", [Channel("HNE", 90, impulse)])], new() { PeriodsS = [1] }, Work.Serial).Components[0];

        Assert.All(got.FourierMS[20..], amplitude => Assert.Equal(0.03, amplitude, 1e-3));
    }

    [Fact]
    public void Gaps_dead_channels_and_skew_pairs_are_named_and_two_earthquakes_stay_apart()
    {
        var random = new RandomStream(5);
        double[] Noise() => [.. Enumerable.Range(0, 500).Select(_ => random.Gaussian())];
        Trace Later(Trace trace, double seconds) => trace with { Start = trace.Start.AddSeconds(seconds) };
        Trace[] traces =
        [
            Channel("HN1", 10, Noise()), Channel("HN2", 70, Noise()), Channel("HN3", 0, new double[500]),
            Later(Channel("HN1", 10, Noise()), 3600), Later(Channel("HN1", 10, Noise()), 3610), Later(Channel("HN2", 70, Noise()), 3600),
        ];

        var set = AccelerationSet.Of(RecordSet.Assemble(traces, new Inventory([])), Work.Serial);
        var spectra = RecordSpectra.Of(set.Sensors, new() { PeriodsS = [1] }, Work.Serial);

        Assert.Equal([2, 1], set.Sensors.Select(sensor => sensor.Traces.Count));
        Assert.Collection(set.Rejected, dead => Assert.Contains("dead", dead.Reason), gap => Assert.Contains("gap", gap.Reason));
        Assert.Empty(spectra.Pairs);
        Assert.Contains(spectra.Warnings, warning => warning.Contains("not at right angles"));
    }

    [Fact]
    public void Raw_counts_need_their_response_and_then_give_files()
    {
        using var folder = new TempFolder();
        string raw = SharedData.Path("deconvolution/OX.ACOM.HHZ.raw.mseed");
        Trace velocity = SeismicFiles.Read(SharedData.Path("deconvolution/OX.ACOM.HHZ.velocity_m_s.sac")).Traces[0];

        JsonNode got = Product.Ask("spectra", raw, "--responses", SharedData.Path("deconvolution/OX.ACOM.xml"), "-o", folder["out"]);

        Assert.Contains("no response", Product.Refusal("spectra", raw));
        Assert.Equal(1, got["records"]![0].Number("pgv_m_s") / Statistics.Peak(velocity.Samples), 0.1);
        Assert.Equal(4, Directory.GetFiles(folder["out"]).Length);
    }

    private static Trace Channel(string code, double azimuthDeg, double[] samples) =>
        new(new("XX", "A", "", code), DateTime.UnixEpoch, 100, samples) { Unit = new(Motion.Acceleration), Orientation = new(azimuthDeg, 0) };
}
