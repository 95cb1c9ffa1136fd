using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Records.Quality;
using Faultwave.Sources;

namespace Faultwave.Tests.Records;

public class QualityTests
{
    private static readonly Origin ChileOrigin = new(new DateTime(2010, 3, 4, 22, 39, 26, 500, DateTimeKind.Utc), new GeoPoint(-22.23, -68.33), 114);
    private static readonly Origin MyanmarOrigin = new(
        new DateTime(2025, 3, 28, 6, 20, 52, 709, DateTimeKind.Utc), new GeoPoint(22.0014, 95.9247), 10);
    private static readonly Origin IllapelOrigin = new(
        new DateTime(2015, 9, 16, 22, 54, 32, 900, DateTimeKind.Utc), new GeoPoint(-31.57, -71.67), 22);
    private static readonly Origin VirginiaOrigin = new(new DateTime(2011, 8, 23, 17, 51, 4, 600, DateTimeKind.Utc), new GeoPoint(37.94, -77.93), 6);
    private static readonly Lazy<RecordSet> Chile = new(() => Read("teleseismic/chile-2010-03-04"));

    [Fact]
    public void Clean_records_raise_no_alarm()
    {
        // GE.WIN's north channel really is one value throughout, and its vertical rests at 5.7 million counts.
        Assert.Equal(["GE.WIN..BHN", "GE.WIN..BHZ"], Alarms(Chile.Value, ChileOrigin).Select(finding => finding.Id));
        Assert.Empty(Alarms(Read("teleseismic/myanmar-2025-03-28"), MyanmarOrigin));
        Assert.Empty(Alarms(Read("teleseismic/illapel-2015-09-16"), IllapelOrigin));
        Assert.Empty(Alarms(Read("teleseismic/virginia-2011-08-23"), VirginiaOrigin));
        Assert.Empty(Alarms(Read("layered-media/real-regional"), null));
        Assert.Empty(Alarms(Read("ground-motion/records/esm"), null));
        Assert.DoesNotContain(Alarms(Read("formats/fullseed"), null), finding => finding.Fault == QualityFault.Clipping);
    }

    [Fact]
    public void Each_fault_of_Lis_table_7_is_found_and_named()
    {
        RecordSet records = Chile.Value;
        Trace Holding(Trace trace, char component) =>
            records.Traces.Single(other => other.Id == trace.Id.WithComponent(component)) is var source
                ? trace with { Samples = source.Samples, Start = source.Start }
                : trace;
        Trace Planted(Trace trace) => (trace.Id.Station, trace.Id.Component) switch
        {
            ("PFO", _) => trace with { Start = trace.Start.AddSeconds(340) },
            ("TAM", 'N' or 'E') => Holding(trace, trace.Id.Component == 'N' ? 'E' : 'N'),
            ("BOSA", _) => Holding(trace, trace.Id.Component switch { 'E' => 'Z', 'N' => 'E', _ => 'N' }),
            ("DBIC", 'E') => Scaled(trace, -1),
            ("UNM", 'Z') => Scaled(trace, 20),
            ("FDF", 'Z') => Scaled(trace, 0.05),
            _ => trace,
        };

        Dictionary<string, string> found = Alarms(records with { Traces = [.. records.Traces.Select(Planted)] }, ChileOrigin)
            .Where(finding => !finding.Id.Contains("WIN")).ToDictionary(finding => finding.Id.Split('.')[1], finding => finding.Evidence);
        Assert.Equal(["BOSA", "DBIC", "FDF", "PFO", "TAM", "UNM"], found.Keys.Order());
        Assert.Matches("about 3(3[7-9]|4[0-3]) s late", found["PFO"]);
        Assert.Contains("BHN is really BHE and BHE is really BHN", found["TAM"]);
        Assert.Contains("BHE is really BHZ and BHN is really BHE and BHZ is really BHN", found["BOSA"]);
        Assert.Contains("BHE is reversed", found["DBIC"]);
        Assert.StartsWith("wrong gain", found["UNM"]);
        Assert.StartsWith("wrong gain", found["FDF"]);
    }

    /// <summary>The table in docs/quality.md.</summary>
    [Theory]
    [InlineData("swapped", 19, 22)]
    [InlineData("cycled", 24, 27)]
    [InlineData("reversed", 18, 27)]
    public void Faults_planted_at_every_station_are_found_at_most(string fault, int inChile, int inMyanmar)
    {
        int Found(RecordSet records, Origin origin)
        {
            static int Axis(Trace trace) => ("Z N1E2".IndexOf(trace.Id.Component) / 2) % 3;
            Trace Holding(Trace trace, int axis) =>
                records.Traces.First(other => other.Id.SensorName == trace.Id.SensorName && Axis(other) == axis) is var source
                    ? trace with { Samples = source.Samples, Start = source.Start }
                    : trace;
            Trace Planted(Trace trace) => fault switch
            {
                "swapped" => Holding(trace, (3 - Axis(trace)) % 3),
                "cycled" => Holding(trace, (Axis(trace) + 1) % 3),
                _ => Scaled(trace, Axis(trace) == 2 ? -1 : 1),
            };
            return Alarms(records with { Traces = [.. records.Traces.Select(Planted)] }, origin)
                .Count(finding => finding.Fault == QualityFault.Orientation);
        }

        Assert.Equal((inChile, inMyanmar), (Found(Chile.Value, ChileOrigin), Found(Read("teleseismic/myanmar-2025-03-28"), MyanmarOrigin)));
    }

    [Fact]
    public void A_delay_that_the_sensors_share_is_blamed_on_the_event_and_spoils_none()
    {
        IReadOnlyList<QualityFinding> found = QualityChecks.Examine(Chile.Value, ChileOrigin with { Time = ChileOrigin.Time.AddSeconds(-340) });
        Assert.Matches("at 23 of 28 sensors .* 3[34]. s late", found.Single(finding => finding.Fault == QualityFault.Clock).Evidence);
        IReadOnlyList<QualityFinding> inMyanmar =
            QualityChecks.Examine(Read("teleseismic/myanmar-2025-03-28"), MyanmarOrigin with { Time = MyanmarOrigin.Time.AddSeconds(-340) });
        Assert.StartsWith("at 27 of 27 sensors", inMyanmar.Single(finding => finding.Fault == QualityFault.Clock).Evidence);
        Assert.All(found.SelectMany(finding => finding.Channels), id => Assert.Equal("WIN", id.Station));
    }

    [Fact]
    public void Pitfall_23_fill_values_are_found_where_the_Friuli_list_has_them()
    {
        string[] listed =
            [.. File.ReadLines(SharedData.Path("regression/friuli_waveforms/bad_traces.csv")).Where(line => line.Contains("1316")).Order()];
        QualityFinding[] found = Alarms(Read("regression/friuli_waveforms/waveforms/1316"), null);
        Assert.Equal(listed.Length, found.Length);
        Assert.All(found, finding => Assert.Contains(listed, line => line.Contains(finding.Id)));
        Assert.All(found, finding => Assert.Contains(finding.Id.Contains("PURA") ? "an offset" : "268435456", finding.Evidence));
    }

    [Theory]
    [InlineData(QualityFault.Clipping)]
    [InlineData(QualityFault.Spike)]
    [InlineData(QualityFault.FlatRun)]
    [InlineData(QualityFault.Gap)]
    public void A_fault_in_the_samples_is_found_at_its_time(QualityFault fault)
    {
        Trace real = Chile.Value.Traces.First(trace => trace.Id is { Station: "TAM", Component: 'Z' });
        double[] x = [.. real.Samples];
        int peak = Array.IndexOf(x, x.Max());
        double rail = (x.Max() + x.Average()) / 2;
        Trace[] planted = fault switch
        {
            QualityFault.Clipping => [real with { Samples = [.. x.Select(value => Math.Round(Math.Min(value, rail)))] }],
            QualityFault.Spike => [real with { Samples = [.. x.Select((value, i) => i == peak ? 50 * (x.Max() - x.Min()) : value)] }],
            QualityFault.FlatRun => [real with { Samples = [.. x.Select((value, i) => Math.Abs(i - peak) < 100 ? 0 : value)] }],
            _ => [real.Slice(0, peak - 20), real.Slice(peak + 20, 1000)],
        };
        QualityFinding finding = Assert.Single(SampleChecks.Examine(planted));
        Assert.Equal(fault, finding.Fault);
        Assert.True(finding.Spoils(real.TimeOf(peak - 1), real.TimeOf(peak + 1)));
        Assert.False(finding.Spoils(real.Start, real.TimeOf(1000)));
    }

    [Fact]
    public void Clipping_is_found_in_ground_motion_that_starts_with_zeros()
    {
        var random = new RandomStream(5);
        double[] samples = [.. Enumerable.Range(0, 2000).Select(i => i < 300 ? 0 : Math.Min(Math.Sin(0.2 * i) + (0.01 * random.Gaussian()), 0.6))];
        var trace = new Trace(new ChannelId("", "A", "", "Z"), DateTime.UnixEpoch, 100, samples);
        Assert.Contains(SampleChecks.Examine([trace]), finding => finding.Fault == QualityFault.Clipping);
    }

    [Fact]
    public void Smooth_or_coarsely_digitised_signals_are_not_faults()
    {
        var random = new RandomStream(4);
        for (int trial = 0; trial < 200; trial++)
        {
            (double amplitude, double period, double noise) =
                (Math.Pow(10, random.Uniform(0, 6)), Math.Pow(10, random.Uniform(0.7, 3)), random.Uniform(0, 2));
            double[] samples =
                [.. Enumerable.Range(0, 4000).Select(i => Math.Round((amplitude * double.SinPi(2 * i / period)) + (noise * random.Gaussian())))];
            samples = trial % 2 == 0 ? samples : Array.ConvertAll(samples, count => count / 256);
            Assert.Empty(SampleChecks.Examine([new Trace(new ChannelId("", $"{trial}", "", "Z"), DateTime.UnixEpoch, 20, samples)])
                .Select(found => $"{found}"));
        }
    }

    private static RecordSet Read(string folder) => SeismicFiles.ReadRecords([SharedData.Path(folder)]);

    private static Trace Scaled(Trace trace, double factor) => trace with { Samples = [.. trace.Samples.Select(value => factor * value)] };

    private static QualityFinding[] Alarms(RecordSet records, Origin? origin) =>
        [.. QualityChecks.Examine(records, origin).Where(finding => finding.Channels.Count > 0)];
}
