using System.Numerics;
using Faultwave.Earth;
using Faultwave.Inversion.SurfaceWaves;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Records.Quality;
using Faultwave.Signal;
using Faultwave.Tests.Support;
using static Faultwave.Tests.Inversion.SurfaceWaves.GroupVelocityTests;

namespace Faultwave.Tests.Inversion.SurfaceWaves;

public sealed class TrainSeparationTests
{
    private const int DelayS = 780;
    private const double Size = 1 / 2.2;

    private static readonly RayleighEvent First = new() { Hypocenter = Illapel.Centroid, DurationS = 0 };
    private static readonly RayleighEvent Second =
        First with { Hypocenter = Illapel.Centroid with { Time = Illapel.Centroid.Time.AddSeconds(DelayS) } };
    private static readonly RayleighSettings Settings = new(LayeredModels.Prem, [PathAttenuation.Prem]);

    [Theory]
    [InlineData(0)]
    [InlineData(DelayS)]
    public void LisTwoTrainsComeApartWithTheirSpectraAndPhases(double delayS)
    {
        WaveRecord both = LinearTrain.Record((0, 1), (DelayS, 1)), alone = LinearTrain.Record((delayS, 1));
        WaveRecord isolated = (both with { StartS = -delayS }).Through(new TimeVariableFilter(LinearTrain.DistanceKm, LinearTrain.GroupKmS, 17, 118));
        Complex[] ratios =
            [.. Interpolation.LogSpaced(20, 90, 80).Select(periodS => (isolated with { StartS = 0 }).Spectrum(periodS) / alone.Spectrum(periodS))];
        Assert.InRange(Log("amplitude", ratios.Max(ratio => Math.Abs(ratio.Magnitude - 1))), 0, 0.05);
        Assert.InRange(Log("phase", ratios.Max(ratio => Math.Abs(ratio.Phase))), 0, 0.08);
    }

    [Theory]
    [InlineData(false, 14, 0.05)]
    [InlineData(true, 6, 0.1)]
    public void RealTrainsComeApartFromDelayedSmallerCopiesOfThemselves(bool second, int withinFivePercent, double usualError)
    {
        var measuring = new GroupVelocitySettings
        {
            PeriodsS = new(17, 118),
            OriginTime = Illapel.Centroid.Time,
            Epicenter = Illapel.Centroid.Epicenter,
            Isolate = true,
        };
        Complex[][] ratios = [.. GroupVelocity.Measure(Illapel.Sensors(), measuring).Curves.Select(curve =>
        {
            var smooth = new SmoothCurve([.. curve.Points.Select(point => point.PeriodS)], [.. curve.Points.Select(point => point.GroupKmS)]);
            var filter = new TimeVariableFilter(curve.DistanceKm, smooth.At, 17, 118);
            WaveRecord alone = curve.Record with { StartS = 0, Samples = curve.Isolated!.Samples }, want = alone.Through(filter);
            int lag = (int)(DelayS / alone.IntervalS);
            double[] both = [.. alone.Samples.Select((value, i) => value + (i < lag ? 0 : Size * alone.Samples[i - lag]))];
            WaveRecord got = new WaveRecord(second ? -lag * alone.IntervalS : 0, alone.IntervalS, both).Through(filter);
            return Interpolation.LogSpaced(60, 90, 20).Select(periodS => got.Spectrum(periodS) / want.Spectrum(periodS) / (second ? Size : 1))
                .ToArray();
        })];
        double[] worst = [.. ratios.Select(train => train.Max(ratio => Math.Abs(ratio.Magnitude - 1)))];
        Assert.InRange(Log($"within 5% throughout, of {worst.Length}", worst.Count(error => error < 0.05)), withinFivePercent, 17);
        Assert.InRange(Log("median of the worst", Statistics.Median(worst)), 0, usualError);
        Assert.InRange(Log("phase", Statistics.Median(ratios.Select(train => train.Max(ratio => Math.Abs(ratio.Phase))))), 0, usualError);
    }

    [Fact]
    public void WholeRawRecordsAndTheirCopiesGiveTheRatioOfTheirSizes()
    {
        // Each copy's overtones and coda fall in the other's window, where no filter can tell them from the train.
        IReadOnlyList<Sensor> sensors = Illapel.Sensors();
        Sensor[] doubled =
            [.. sensors.Select(sensor => Changed(sensor, x => [.. x.Select((value, i) => value + (Size * x[Math.Max(0, i - DelayS)]))]))];
        RayleighSettings settings = Settings with { Orbits = [1] };
        IReadOnlyList<TrainSpectrum> alone = RayleighTrains.Measure(sensors, [First], settings)[0].Trains;
        IReadOnlyList<TrainSet> apart = RayleighTrains.Measure(doubled, [First, Second], settings);
        static double[] Ratios(IEnumerable<TrainSpectrum> above, IEnumerable<TrainSpectrum> below) =>
            [.. above.Join(below, train => train.Id, train => train.Id, (a, b) => a.AmplitudesMS.Sum() / b.AmplitudesMS.Sum())];
        foreach ((TrainSet set, double size) in apart.Zip([1, Size]))
        {
            double[] errors = [.. Ratios(set.Trains, alone).Select(ratio => Math.Abs((ratio / size) - 1))];
            Assert.InRange(Log("trains", errors.Length), 15, 17);
            Assert.InRange(Log("median error of the band's mean", Statistics.Median(errors)), 0, 0.1);
        }

        Assert.Equal(1 / Size, Log("ratio", Statistics.Median(Ratios(apart[0].Trains, apart[1].Trains))), 0.22);
    }

    [Fact]
    public void SpectraAreThoseOfAnIndependentPlainWindow()
    {
        RayleighSettings settings = Settings with { PeriodsS = new(150, 200), PeriodCount = 2 };
        Dictionary<string, TrainSpectrum> trains = RayleighTrains.Measure(Illapel.Sensors(), [First], settings)[0].Trains.ToDictionary(
            train => train.Id);
        double[] ratios =
        [
            .. from row in SharedData.Rows("layered-media/real-global/spectral_amplitudes.csv")
               where row["period_s"] is "150" or "200"
               select trains[$"{row["channel"]}.{row["train"]}"].AmplitudesMS[row["period_s"] == "150" ? 0 : 1] / row.Number("observed_m_s"),
        ];
        Assert.InRange(Log("median ratio", Statistics.Median(ratios)), 0.95, 1.05);
        Assert.InRange(Log("scatter", Statistics.RobustDeviation(ratios)), 0, 0.1);
    }

    [Fact]
    public void FaultyTrainsAreLeftOutWithTheirReasons()
    {
        Sensor good = Illapel.Sensors().Single(sensor => sensor.Station == "II.BFO");
        double peak = Statistics.Peak(good.Traces[0].Samples);
        var random = new RandomStream(4);
        string Reason(Sensor sensor, params RayleighEvent[] events)
        {
            var records = RecordSet.Assemble(sensor.Traces, new Inventory([]));
            records = records.WithFlaws(QualityChecks.Examine(records));
            return RayleighTrains.Measure(records.Sensors, events, Settings with { Orbits = [1] })[0].Rejected.Single().Reason;
        }

        Assert.Contains("clipped", Reason(Changed(good, x => [.. x.Select(value => Math.Clamp(value, -peak / 2, peak / 2))]), First));
        Assert.Contains("transient", Reason(
            Changed(good, x => [.. x.Select((value, i) => value + (3 * peak * Math.Exp(-Math.Pow((i - 4200) / 30.0, 2))))]), First));
        Assert.Contains("signal-to-noise", Reason(Changed(good, x => [.. x.Select(_ => 1e3 * random.Gaussian())]), First));
        Assert.Contains("does not hold", Reason(Changed(good, x => x[..3500]), First));
        Assert.Contains(
            "overlaps R1 of the second earthquake",
            Reason(good, First, First with { Hypocenter = Illapel.Centroid with { Time = Illapel.Centroid.Time.AddSeconds(300) } }));
    }

    private static Sensor Changed(Sensor sensor, Func<double[], double[]> change) =>
        sensor with { Traces = [.. sensor.Traces.Select(trace => trace with { Samples = change(trace.Samples) })] };
}
