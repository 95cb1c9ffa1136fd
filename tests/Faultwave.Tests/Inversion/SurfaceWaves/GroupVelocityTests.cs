using System.Text.Json.Nodes;
using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Formats.Waveforms;
using Faultwave.Inversion.SurfaceWaves;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Synthetics.Modes;
using Faultwave.Tests.Support;

namespace Faultwave.Tests.Inversion.SurfaceWaves;

public sealed class GroupVelocityTests
{
    [Theory]
    [InlineData(GroupVelocityMethod.Gaussian, 0.003)]
    [InlineData(GroupVelocityMethod.MovingWindow, 0.01)]
    public void LisLinearTrainIsMeasuredBetterThanHisTwoPercent(GroupVelocityMethod method, double tolerance)
    {
        GroupVelocityCurve curve = Measure(LinearTrain.Record((0, 1)).AsTrace(), new() { Method = method, PeriodCount = 26 });
        Assert.Equal(26, curve.Points.Count);
        Assert.InRange(Log("worst", curve.Points.Max(point => Math.Abs((point.GroupKmS / LinearTrain.GroupKmS(point.PeriodS)) - 1))), 0, tolerance);
        Assert.Empty(curve.Warnings);
    }

    [Fact]
    public void BoundsChooseTheWeakerOfTwoRidges()
    {
        Trace both = LinearTrain.Record((0, 1), (780, 3)).AsTrace();
        var settings = new GroupVelocitySettings { PeriodsS = new(30, 100), VelocitiesKmS = new(2, 4.5) };
        static double Delay(GroupVelocityPoint point) => LinearTrain.DistanceKm * ((1 / point.GroupKmS) - (1 / LinearTrain.GroupKmS(point.PeriodS)));
        Assert.All(Measure(both, settings).Points, point => Assert.Equal(780, Delay(point), 10.0));
        Assert.All(Measure(both, settings with { Bounds = [(30, 2.6, 3), (100, 3.2, 3.7)] }).Points, point => Assert.Equal(0, Delay(point), 10.0));
    }

    [Fact]
    public void NoiseGivesFewPicksAndSaysWhy()
    {
        var random = new RandomStream(3);
        Trace noise = new WaveRecord(0, LinearTrain.DtS, [.. Enumerable.Range(0, 4096).Select(_ => random.Gaussian())]).AsTrace("NOISE");
        GroupVelocityResult result = GroupVelocity.Measure(Sensor.Group([noise, LinearTrain.Record((0, 1)).AsTrace()]), new GroupVelocitySettings());
        Assert.InRange(result.Curves.Skip(1).Sum(curve => curve.Points.Count), 0, 4);
        Assert.Contains(result.Rejected, left => left.Id.StartsWith("XX.NOISE", StringComparison.Ordinal) && left.Reason.Contains("signal-to-noise"));
    }

    [Theory]
    [InlineData("SIUC_BLO_ZZ.sac", "SIUC_BLO_mft96.csv", "alpha = 25\nperiods_s = [4, 20]", 5, 18, 0.002)]
    [InlineData("SIUC_BLO_ZZ.sac", "SIUC_BLO_mft96.csv", "method = \"moving-window\"", 5, 18, 0.01)]
    [InlineData("COR_TA.M14A_TA.M17A.SAC", "M14A_M17A_aftan.csv", "lags = \"symmetric\"\nperiods_s = [5, 30]", 7, 25, 0.003)]
    public void RealCorrelationsGiveWhatOtherProgramsMeasured(
        string record, string reference, string keys, double fromS, double toS, double tolerance)
    {
        using var folder = new TempFolder();
        string study = folder.Write(
            "study.toml", $"[records]\nfiles = ['{SharedData.Path($"layered-media/real-dispersion/{record}")}']\n[group_velocity]\n{keys}");
        JsonNode curve = Product.Result(folder["out"], "run", study)["group_velocity"]!["curves"]![0]!;
        double[] errors =
        [
            .. from row in SharedData.Rows($"layered-media/real-dispersion/{reference}")
               let periodS = row.Number("instantaneous_period_s")
               where periodS >= fromS && periodS <= toS
               select Math.Abs(
                   (1e3 * Interpolation.Linear(curve.Numbers("periods_s"), curve.Numbers("group_km_s"), periodS) / row.Number("group_m_s")) - 1),
        ];
        Assert.InRange(Log("median", Statistics.Median(errors)), 0, tolerance);
        Assert.InRange(Log("worst", errors.Max()), 0, 5 * tolerance);
    }

    [Fact]
    public void BothWaysRoundTheEarthIllapelsWavesHavePremsGroupVelocity()
    {
        var settings = new GroupVelocitySettings
        {
            Orbits = [1, 2],
            PeriodsS = new(100, 200),
            PeriodCount = 8,
            OriginTime = Illapel.Centroid.Time,
            Epicenter = Illapel.Centroid.Epicenter,
        };
        foreach (IGrouping<int, GroupVelocityCurve> orbit in GroupVelocity.Measure(Illapel.Sensors(), settings).Curves.GroupBy(curve => curve.Orbit))
        {
            GroupVelocityPoint[] points = [.. orbit.SelectMany(curve => curve.Points)];
            var prem = new DispersionSettings(LayeredModels.Prem, SurfaceWave.Rayleigh, [.. points.Select(point => point.PeriodS)])
            {
                Earth = EarthShape.Spherical,
            };
            double[] errors = [.. points.Zip(Dispersion.Compute(prem)[0].Points, (point, mode) => Math.Abs((point.GroupKmS / mode.GroupKmS) - 1))];
            Assert.InRange(Log($"R{orbit.Key} curves", orbit.Count()), 15, 17);
            Assert.InRange(Log("median", Statistics.Median(errors)), 0, 0.02);
        }
    }

    [Fact]
    public void GivenPicksReplaceTheRidgeAndSteerTheFilter()
    {
        using var folder = new TempFolder();
        folder.Write("both.sac", SacWriter.Write(LinearTrain.Record((0, 1), (780, 3)).AsTrace()));
        string Study(string id) => folder.Write(
            "study.toml",
            $"[records]\nfiles = ['both.sac']\n[group_velocity]\nfilter = {{}}\npicks = "
            + $"{{ '{id}' = [[20, 2.689], [40, 2.868], [60, 3.047], [80, 3.226]] }}");
        JsonNode curve = Product.Result(folder["out"], "run", Study("XX.LIN..LHZ"))["group_velocity"]!["curves"]![0]!;
        Assert.Equal([2.689, 2.868, 3.047, 3.226], curve.Numbers("group_km_s"));
        Trace isolated = SeismicFiles.Read(folder["out/group_velocity/XX.LIN..LHZ.sac"]).Traces[0];
        var train = new WaveRecord((isolated.Start - LinearTrain.Origin).TotalSeconds, isolated.IntervalS, isolated.Samples);
        Assert.InRange(((train.Spectrum(40) / LinearTrain.Record((0, 1)).Spectrum(40)) - 1).Magnitude, 0, 0.05);
        Assert.Contains("named like XX.LIN..LHZ", Product.Refusal("check", Study("LIN")));
    }

    internal static double Log(string what, double value)
    {
        TestContext.Current.TestOutputHelper?.WriteLine(Invariant($"{what}: {value:G3}"));
        return value;
    }

    private static GroupVelocityCurve Measure(Trace trace, GroupVelocitySettings settings) =>
        GroupVelocity.Measure(Sensor.Group([trace]), settings).Curves[0];
}
