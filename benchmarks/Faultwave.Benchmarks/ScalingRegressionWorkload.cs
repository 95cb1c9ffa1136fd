using System.Text.Json.Nodes;
using Faultwave.Numerics;

namespace Faultwave.Benchmarks;

internal sealed class ScalingRegressionWorkload : Workload
{
    private const int Stations = 300, StationsPerEvent = 20;

    public override string Name => "scaling-regression";

    public override string Description => "[scaling] on synthetic tables of up to a million rows and 50,000 events, "
        + "with intervals, tables and report.";

    public override void Run(Bench bench)
    {
        foreach (int events in new[] { 5_000, 50_000 })
        {
            string folder = bench.NewFolder();
            WriteTable(Path.Combine(folder, "table.csv"), events);
            File.WriteAllText(Path.Combine(folder, "study.toml"), "[scaling]\ntable = \"table.csv\"\n");
            Cost cost = bench.TimeProcess(bench.Faultwave, ["run", "study.toml", "-o", "out", "--threads", "1"], folder);
            JsonNode found = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "out", "result.json")))!["scaling"]!["regressions"]![0]!;
            double error = found["site_terms"]!.AsObject()
                .Max(site => Math.Abs((double)site.Value! - SiteTerm(int.Parse(site.Key[1..], System.Globalization.CultureInfo.InvariantCulture))));
            bench.Report(Invariant($"{found["records"]} rows, {events} events, {Stations} stations (worst site term error {error:F3})"), cost);
        }
    }

    private static double SiteTerm(int station) => 0.3 * double.SinPi(20.0 * station / Stations);

    private static void WriteTable(string path, int events)
    {
        using StreamWriter table = File.CreateText(path);
        table.WriteLine("event,station,distance_km,amplitude");
        var random = new RandomStream(1);
        for (int quake = 0; quake < events; quake++)
        {
            double excitation = random.Uniform(-6, -3);
            for (int i = 0, station = random.Index(Stations); i < StationsPerEvent; i++)
            {
                station = (station + 1 + random.Index(Stations / StationsPerEvent)) % Stations;
                double km = random.Uniform(10, 400), log = excitation + SiteTerm(station) - Math.Log10(km / 40) + (0.2 * random.Gaussian());
                table.WriteLine(Invariant($"E{quake},S{station},{km:F2},{double.Exp10(log):G5}"));
            }
        }
    }
}
