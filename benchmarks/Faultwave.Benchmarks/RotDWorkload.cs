using System.Globalization;
using Faultwave.Formats;
using Faultwave.Formats.Text;
using Faultwave.GroundMotion;

namespace Faultwave.Benchmarks;

internal sealed class RotDWorkload : Workload
{
    public override string Name => "rotd";

    public override string Description => "RotD50 of PEER's RSN8883 at 100 periods, in process, one thread. pyrotd=ITS_CHECKOUT";

    public override void Run(Bench bench)
    {
        string[] files = Directory.GetFiles(bench.Shared("data/ground-motion/records/peer"), "RSN8883_*.AT2");
        Accelerogram record = AccelerationSet.Of(SeismicFiles.ReadRecords(files), Work.Serial).Sensors[0].Aligned();
        var settings = new SpectraSettings();
        PairSpectra ours = RecordSpectra.Measure(record, settings, Work.Serial);
        Cost cost = Bench.Time(() => RecordSpectra.Measure(record, settings, Work.Serial));
        bench.Report("Faultwave", cost);
        if (bench.Peer("pyrotd") is not { } checkout)
        {
            return;
        }

        string input = Path.Combine(bench.Scratch, "pair.csv");
        File.WriteAllText(input, CsvWriter.Columns(("first", record.Components[0].Samples), ("second", record.Components[1].Samples)));
        string[] arguments =
            [Bench.PeerScript("pyrotd_rotd50.py"), checkout, input, Invariant($"{record.IntervalS}"),
                .. settings.PeriodsS.Select(period => Invariant($"{period}"))];
        double[] answer = [.. TextValue.Words(bench.TimeProcess("/usr/bin/python3", arguments).Output)
            .Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        bench.ReportRatio("pyrotd", new Cost(answer[0], answer[1]), cost, aim: 20);
        double worst = Enumerable.Range(0, ours.PsaMS2.Count).Where(i => settings.PeriodsS[i] >= 0.1)
            .Max(i => Math.Abs((answer[i + 2] / ours.PsaMS2[i].RotD50) - 1));
        bench.Report("largest difference from pyrotd, 0.1 to 10 s", Invariant($"{worst:P1}"));
    }
}
