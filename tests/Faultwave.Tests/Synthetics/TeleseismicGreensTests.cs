using System.Numerics.Tensors;
using CsCheck;
using Faultwave.Earth;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Teleseismic;

namespace Faultwave.Tests.Synthetics;

public class TeleseismicGreensTests
{
    private const double DtS = 0.1, StartS = -20;
    private static readonly LayeredModel HalfSpace = Model([0, 6, 3.464, 2.8]);
    private static readonly LayeredModel JeffreysBullen = Model([15, 5.57, 3.36, 2.65], [18, 6.5, 3.74, 2.87], [0, 8.1, 4.68, 3.3]);
    private static readonly LayeredModel Tibet = Model(
        [5, 5, 2.89, 2.57], [15, 6, 3.47, 2.71], [15, 6.25, 3.61, 2.8], [10, 6.5, 3.76, 2.93], [10, 6.73, 3.89, 3.03], [0, 7.1, 4.1, 3.14]);

    private static readonly TeleseismicSettings Plain = new(new FrequencyGrid(4096, DtS), StartS);
    private static readonly MomentTensor Explosion = new(1e18, 1e18, 1e18, 0, 0, 0), DipSlip = new(0, 0, 0, 0, 1e18, 0);
    private static readonly MomentTensor Oblique = MomentTensor.DoubleCouple(new NodalPlane(188.8, 51.6, -114.2), 0.85e18);

    [Theory]
    [InlineData(true, 0.999, 0.012)]
    [InlineData(false, 0.9995, 0.12)]
    public void Seismograms_match_hudson96(bool givenRay, double leastCorrelation, double amplitudeError)
    {
        var fits = new List<(double Correlation, double Gain)>();
        foreach (Dictionary<string, string> row in SharedData.Rows("teleseismic/reference-synthetics/index.csv"))
        {
            bool caseA = row["file"][0] == 'a';
            var reference = SharedData.Rows($"teleseismic/reference-synthetics/{row["file"]}")
                .Where(sample => sample.Number("time_s") is > -10 and < 60).ToList();
            TeleseismicSettings settings = Plain with
            {
                StartS = reference[0].Number("time_s"),
                SourceModel = caseA ? HalfSpace : Tibet,
                ReceiverModel = caseA ? HalfSpace : JeffreysBullen,
            };
            (BodyWave, Component, string)[] traces = row["file"].Contains('P')
                ? [(BodyWave.P, Component.Up, "z_m"), (BodyWave.P, Component.Radial, "r_m")]
                : [(BodyWave.SH, Component.Transverse, "t_m"), (BodyWave.SV, Component.Radial, "r_m"), (BodyWave.SV, Component.Up, "z_m")];
            foreach ((BodyWave wave, Component component, string column) in traces.Where(trace => givenRay || trace.Item1 != BodyWave.SV))
            {
                var path = new TeleseismicPath(wave, row.Number("distance_deg"))
                {
                    Components = [component],
                    Given = givenRay ? new GivenRay(1e3 * row.Number("ray_param_s_per_m"), row.Number("spreading_per_m")) : null,
                };
                MomentTensor tensor = caseA ? MomentTensor.DoubleCouple(new NodalPlane(154, 86, 181), 4.6e19) : Oblique;
                double[] want = [.. reference.Select(sample => sample.Number(column))];
                double[] got = Trace(settings, path, caseA ? 12 : 11, tensor, row.Number("azimuth_deg"))[..want.Length];
                fits.Add((TensorPrimitives.CosineSimilarity<double>(got, want),
                    TensorPrimitives.Norm<double>(got) / TensorPrimitives.Norm<double>(want)));
            }
        }

        Assert.InRange(fits.Min(fit => fit.Correlation), leastCorrelation, 1);
        Assert.InRange(fits.Max(fit => Math.Abs(fit.Gain - 1)), 0, amplitudeError);
    }

    [Theory]
    [InlineData(BodyWave.P, "pP")]
    [InlineData(BodyWave.P, "sP")]
    [InlineData(BodyWave.SH, "sS")]
    public void Depth_phases_arrive_when_TauP_says(BodyWave wave, string phase)
    {
        var rows = SharedData.Rows("teleseismic/travel-times/grid-ak135.csv")
            .Where(row => row["branch"] == "1" && row["distance_deg"] is "45" or "80")
            .ToLookup(row => row["phase"]);
        Assert.All(rows[phase].Where(row => row.Number("depth_km") >= 35), row =>
        {
            var path = new TeleseismicPath(wave, row.Number("distance_deg"));
            double delayS = row.Number("time_s")
                - rows[path.Phase].First(direct => direct["depth_km"] == row["depth_km"] && direct["distance_deg"] == row["distance_deg"])
                    .Number("time_s");
            double[] trace = Trace(Plain with { TStarPS = 0, TStarSS = 0 }, path, row.Number("depth_km"), DipSlip, 45, durationS: 0.6);

            // The extra t* of up to 2.5 s delays the peak of a pulse by about 0.45 t*.
            double extraS = row.Number("depth_km") <= 70 ? 0 : new[] { phase[0], phase[1] }.Sum(leg => MantleAbsorption.TStarS(
                char.ToUpperInvariant(leg) == 'P' ? WaveType.P : WaveType.S, 70, row.Number("depth_km"), row.Number("ray_param_s_per_deg") / 111.19));
            Assert.InRange(PeakTimeS(trace, delayS - 1.5, delayS + 2.5) - 0.3 - delayS, -0.15, 0.15 + (0.45 * extraS));
        });
    }

    [Theory]
    [InlineData(BodyWave.P, 40)]
    [InlineData(BodyWave.P, 80)]
    [InlineData(BodyWave.SH, 40)]
    [InlineData(BodyWave.SV, 85)]
    public void Rays_below_the_layers_continue_the_plane_wave_within_them(BodyWave wave, double distanceDeg)
    {
        TeleseismicSettings settings = Plain with { IncludePP = distanceDeg > 60 };
        double[] above = Trace(settings, new(wave, distanceDeg), 69.99, Oblique, 250);
        double[] below = Trace(settings, new(wave, distanceDeg), 70.01, Oblique, 250);
        Assert.InRange(TensorPrimitives.Distance<double>(above, below) / TensorPrimitives.Norm<double>(above), 0, 0.1);
    }

    [Fact]
    public void A_deep_explosion_has_the_ray_amplitudes_of_P_and_pP()
    {
        // The area of a pulse is M g C / (4π ρ v³), times the reflection coefficient for pP (Aki and Richards 2002, eq. 5.27).
        LayeredModel surface = Model([0, 5.8, 3.46, 2.72]);
        double[] trace = Trace(Plain with { SourceModel = surface, ReceiverModel = surface, TStarPS = 0 }, new(BodyWave.P, 60), 600, Explosion, 0);
        Ray direct = SphericalModel.Ak135.Curve("P", 600).First(60)!;
        foreach (Ray ray in SphericalModel.Ak135.Arrivals(["P", "pP"], 600, 60))
        {
            double p = ray.SlownessSKm, qp = Math.Sqrt((1 / (5.8 * 5.8)) - (p * p)), qs = Math.Sqrt((1 / (3.46 * 3.46)) - (p * p));
            double bend = (qs * qs) - (p * p), rayleigh = (bend * bend) + (4 * p * p * qp * qs);
            double vertical = 2 * 5.8 * qp * bend / (3.46 * 3.46 * rayleigh);
            double reflection = ray == direct ? 1 : ((4 * p * p * qp * qs) - (bend * bend)) / rayleigh;
            Layer source = SphericalModel.Ak135.At(600).ToLayer();
            double want = 1e18 * ray.SpreadingPerM * vertical * reflection / (4 * Math.PI * source.DensityKgM3 * Math.Pow(source.VpMS, 3));
            Assert.Equal(1, trace.AsSpan(Index(ray.TimeS - direct.TimeS - 10), 400).ToArray().Sum() * DtS / want, 0.015);
        }
    }

    [Fact]
    public void Water_rings_at_its_two_way_time_with_the_sea_floor_reflection_coefficient()
    {
        LayeredModel ocean = Model([6, 1.5, 0, 1.03], [0, 6, 3.464, 2.8]);
        TeleseismicSettings settings = Plain with { SourceModel = ocean, ReceiverModel = HalfSpace, TStarPS = 0 };
        double[] trace = Trace(settings, new(BodyWave.P, 60) { Given = new GivenRay(1e-4, 5e-8) }, 18, Explosion, 0);
        double r = ((6 * 2.8) - (1.5 * 1.03)) / ((6 * 2.8) + (1.5 * 1.03)), direct = trace[Index(1)];
        Assert.Equal(-r, trace[Index(1 + 4)] / direct, 0.005);
        Assert.Equal(-(1 - (r * r)), trace[Index(1 + 4 + 8)] / direct, 0.005);
        Assert.Equal((1 - (r * r)) * r, trace[Index(1 + 4 + 16)] / direct, 0.005);
    }

    [Fact]
    public void PP_is_the_Hilbert_transform_of_a_reflected_pulse_at_its_ray_time()
    {
        // The caustic turns a pulse f into -(1/π) ∫ f(τ) / (t - τ) dτ: f's sign before its centre, and the opposite after.
        TeleseismicSettings settings = Plain with { ReceiverModel = HalfSpace, BounceModel = HalfSpace, TStarPS = 0, IncludePP = true };
        double[] trace = Trace(settings, new(BodyWave.P, 80), 69, Explosion, 0);
        double centreS = 1 + SphericalModel.Ak135.Curve("PP", 69).First(80)!.TimeS - SphericalModel.Ak135.Curve("P", 69).First(80)!.TimeS;
        double before = trace[Index(centreS - 0.7)] / trace[Index(1)], after = trace[Index(centreS + 0.7)] / trace[Index(1)];
        Assert.InRange(before, -0.5, -0.1);
        Assert.Equal(-before, after, 0.04);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(300)]
    public void ScS_is_an_unreversed_copy_of_S_scaled_by_its_ray(double depthKm)
    {
        // Mtd radiates SH as the cosine of the take-off angle.
        TeleseismicSettings settings = Plain with { ReceiverModel = HalfSpace, TStarSS = 0, IncludeScS = true };
        double[] trace = Trace(settings, new(BodyWave.SH, 70), depthKm, DipSlip, 90);
        double[] alone = Trace(settings with { IncludeScS = false }, new(BodyWave.SH, 70), depthKm, DipSlip, 90);
        (Ray s, Ray core) = (SphericalModel.Ak135.Curve("S", depthKm).First(70)!, SphericalModel.Ak135.Curve("ScS", depthKm).First(70)!);
        double want = core.SpreadingPerM / s.SpreadingPerM * double.CosPi(core.TakeoffDeg / 180) / double.CosPi(s.TakeoffDeg / 180);
        int peak = Index(1 + core.TimeS - s.TimeS);
        Assert.Equal(1, (trace[peak] - alone[peak]) / trace[Index(1)] / want, 0.06);
    }

    [Fact]
    public void Splitting_a_layer_changes_nothing_even_where_P_is_evanescent_at_high_frequency()
    {
        Gen.Select(Gen.Double[0.5, 59], Gen.Double[0.1, 69], Gen.Double[30, 90], Gen.Int[0, 2]).Sample(
            (cutKm, depthKm, distanceDeg, wave) =>
            {
                TeleseismicSettings settings = new(new FrequencyGrid(1024, 0.01), -1) { TStarPS = 0, TStarSS = 0 };
                double[] With(params double[][] rows) => Trace(
                    settings with { SourceModel = Model([[2, 1.5, 0, 1], .. rows, [0, 8.2, 4.6, 3.3]]) },
                    new((BodyWave)wave, distanceDeg), 2 + depthKm, Oblique, 30);
                double[] whole = With([60, 7.9, 4.4, 3.2]), split = With([cutKm, 7.9, 4.4, 3.2], [60 - cutKm, 7.9, 4.4, 3.2]);
                Assert.InRange(TensorPrimitives.Distance<double>(whole, split) / TensorPrimitives.Norm<double>(whole), 0, 1e-7);
            },
            seed: "0N0XIzNsQ0O2", iter: 60, threads: 1);
    }

    [Fact]
    public void A_result_depends_on_neither_threads_nor_the_band_nor_its_companions()
    {
        TeleseismicPath[] paths = [new(BodyWave.SV, 35), new(BodyWave.P, 50) { ReceiverModel = Tibet }, new(BodyWave.SH, 70), new(BodyWave.P, 50)];
        GreensFunctionSet[][] all = TeleseismicGreens.Compute(Plain, paths, [5, 300, 40], new Work { Threads = 3 });
        GreensFunctionSet alone = TeleseismicGreens.Compute(Plain with { MaxFrequencyHz = 0.3 }, [paths[3]], [40], Work.Serial)[0][0];
        Assert.Equal(all[3][2][Component.Up, Couple.RadialDown]![..124], alone[Component.Up, Couple.RadialDown]);
        Assert.Null(alone[Component.Radial, Couple.RadialDown]);
        Assert.NotEqual(all[1][2][Component.Up, Couple.RadialDown], all[3][2][Component.Up, Couple.RadialDown]);
    }

    [Theory]
    [InlineData(2, 60, "water")]
    [InlineData(900, 60, "outside 0 to 800")]
    [InlineData(600, 3, "30 to 90")]
    [InlineData(10, 3, "too fast")]
    public void Impossible_geometry_is_refused(double depthKm, double distanceDeg, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(
        () => Trace(Plain with { SourceModel = Model([4, 1.5, 0, 1], [0, 8.1, 4.6, 3.3]) }, new(BodyWave.P, distanceDeg),
            depthKm, Oblique, 0)).Message);

    private static LayeredModel Model(params double[][] rows) => new("test", rows.Select(row => Layer.FromKm(row[0], row[1], row[2], row[3])));

    private static int Index(double timeS) => (int)Math.Round((timeS - StartS) / DtS);

    private static double PeakTimeS(double[] trace, double fromS, double toS) =>
        StartS + (DtS * (Index(fromS) + TensorPrimitives.IndexOfMaxMagnitude<double>(trace.AsSpan(Index(fromS)..Index(toS)))));

    private static double[] Trace(TeleseismicSettings settings, TeleseismicPath path, double depthKm, MomentTensor tensor,
        double azimuthDeg, double durationS = 2) =>
        TeleseismicGreens.Compute(settings, [path], [depthKm], Work.Serial)[0][0]
            .Seismogram(tensor, azimuthDeg, path.Components[0], settings.Grid.SourceSpectrum(TimeFunction.Triangle(durationS)), settings.Grid.Length);
}
