using System.Globalization;
using CsCheck;
using Faultwave.Earth;

namespace Faultwave.Tests.Earth;

public class RayTests
{
    [Theory]
    [InlineData("ak135")]
    [InlineData("iasp91")]
    public void Rays_match_TauP(string name)
    {
        SphericalModel model = SphericalModel.Named(name);
        var errors = SharedData.Rows($"teleseismic/travel-times/grid-{name}.csv").Where(row => row["branch"] == "1").Select(row =>
        {
            Ray? ray = model.Curve(row["phase"], row.Number("depth_km")).First(row.Number("distance_deg"));
            Assert.True(ray is not null, string.Join(' ', row.Values));
            return (Time: Math.Abs(ray.TimeS - row.Number("time_s")), Slowness: Math.Abs(ray.RayParameterSDeg - row.Number("ray_param_s_per_deg")),
                Takeoff: row["depth_km"] == "35" ? 0 : Math.Abs(ray.TakeoffDeg - row.Number("takeoff_deg")));
        }).ToList();

        Assert.InRange(errors.Count, 700, 1000);
        Assert.InRange(errors.Max(error => error.Time), 0, 0.03);
        Assert.InRange(errors.Max(error => error.Slowness), 0, 0.02);
        Assert.InRange(errors.Max(error => error.Takeoff), 0, 0.2);
    }

    [Fact]
    public void Core_and_local_phases_match_the_Java_TauP()
    {
        var rows = File.ReadLines(SharedData.Path("teleseismic/travel-times/published/taup-iasp91-many.txt"))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells.Length > 5 && SphericalModel.Phases.Contains(cells[2]) && cells[1] is "0.0" or "100.0")
            .Select(cells => (Phase: cells[2], Numbers: new[] { cells[0], cells[1], cells[3] }.Select(Parse).ToArray())).ToList();

        Assert.InRange(rows.Count, 50, 500);
        Assert.All(rows, row => Assert.Contains(
            SphericalModel.Iasp91.Curve(row.Phase, row.Numbers[1]).All(row.Numbers[0]), ray => Math.Abs(ray.TimeS - row.Numbers[2]) < 0.1));
    }

    [Fact]
    public void A_ray_within_the_uniform_upper_crust_is_a_chord_that_spreads_as_one_over_its_length()
    {
        const double Radius = GeoPoint.EarthRadiusKm, DepthKm = 15, DistanceDeg = 0.2;
        double chordKm = Math.Sqrt((DepthKm * DepthKm) + (4 * Radius * (Radius - DepthKm) * Math.Pow(double.SinPi(DistanceDeg / 360), 2)));
        Ray ray = SphericalModel.Ak135.Curve("p", DepthKm).First(DistanceDeg)!;
        Assert.Equal(chordKm / 5.8, ray.TimeS, 1e-5);
        Assert.Equal(1, ray.SpreadingPerM * 1e3 * chordKm, 0.03);
    }

    [Theory]
    [InlineData("ak135", "P")]
    [InlineData("ak135", "S")]
    [InlineData("iasp91", "P")]
    [InlineData("prem", "S")]
    public void Spreading_is_smooth(string model, string phase)
    {
        TravelTimeCurve curve = SphericalModel.Named(model).Curve(phase, 15);
        double[] spreading = [.. Enumerable.Range(0, 240).Select(i => curve.First(30 + (i / 4.0))!.SpreadingPerM)];
        Assert.All(spreading.Zip(spreading.Skip(1)), pair => Assert.InRange(pair.Second / pair.First, 0.96, 1.03));
    }

    [Fact]
    public void The_ray_parameter_is_the_slope_of_the_time_and_depth_phases_come_later()
    {
        Gen.Select(Gen.Double[1, 700], Gen.Double[45, 88], Gen.Bool.Select(p => p ? "P" : "S"), Gen.Int[0, 2]).Sample(
            (depthKm, distanceDeg, phase, index) =>
            {
                SphericalModel model = SphericalModel.Named(SphericalModel.Names[index]);
                TravelTimeCurve curve = model.Curve(phase, depthKm);
                Ray ray = curve.First(distanceDeg)!;
                Assert.Equal(ray.RayParameterSDeg, (curve.First(distanceDeg + 0.05)!.TimeS - curve.First(distanceDeg - 0.05)!.TimeS) / 0.1, 0.03);
                Assert.True(model.Curve("s" + phase, depthKm).First(distanceDeg)!.TimeS > ray.TimeS);
            },
            seed: "0N0XIzNsQ0O2", iter: 100, threads: 1);
    }

    [Fact]
    public void P_ends_at_the_core_shadow_where_diffraction_takes_over()
    {
        TravelTimeCurve curve = SphericalModel.Ak135.Curve("P", 10);
        Assert.Null(curve.First(110));
        Assert.Equal(SphericalModel.Ak135.Curve("Pdiff", 10).First(110)!.TimeS, curve.FirstOrDiffracted(110)!.TimeS, 1e-9);
        Assert.Null(SphericalModel.Ak135.Curve("Pdiff", 10).First(90));
    }

    [Fact]
    public void Prem_has_its_published_Q_and_the_mass_of_the_Earth()
    {
        SphericalModel prem = SphericalModel.Prem;
        Assert.Equal((600, 80, 143, 312), (prem.At(79).Qs, prem.At(80).Qs, prem.At(500).Qs, prem.At(2000).Qs));
        Assert.Equal(195, prem.At(150).Qp, 1.0);
        double massKg = Enumerable.Range(0, 6371).Sum(km => 4e12 * Math.PI * Math.Pow(6370.5 - km, 2) * prem.At(km + 0.5).DensityGCm3);
        Assert.Equal(5.974, massKg / 1e24, 0.003);
    }

    [Theory]
    [InlineData("PKKP", 10, 50, "not a known phase")]
    [InlineData("P", -1, 50, "depth")]
    [InlineData("P", double.NaN, 50, "depth")]
    [InlineData("P", 10, 5000, "Is it in km?")]
    public void Impossible_questions_are_refused(string phase, double depthKm, double distanceDeg, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => SphericalModel.Ak135.Arrivals([phase], depthKm, distanceDeg)).Message);

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
