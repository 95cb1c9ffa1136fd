using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Synthetics.Modes;

namespace Faultwave.Tests.Synthetics.Modes;

/// <summary>Against closed forms, and against finite elements, whose sorted eigenvalues cannot skip a mode.</summary>
public sealed class ModeCountingTests
{
    [Theory]
    [InlineData(SurfaceWave.Rayleigh)]
    [InlineData(SurfaceWave.Love)]
    public void ModeNIsTheNthEigenvalueOfRandomModelsWithLowVelocityZones(SurfaceWave wave)
    {
        int checkedModes = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new RandomStream(8, seed);
            LayeredModel model = RandomModel(random, water: false);
            double periodS = random.Uniform(1.5, 6);
            foreach (SurfaceMode mode in AllModes(model, wave, periodS).Where(mode => mode.PhaseKmS < 0.98e-3 * model.HalfSpace.VsMS))
            {
                double omega = Math.Tau / periodS, k = omega / (1e3 * mode.PhaseKmS);
                Assert.True(ElementModesUnder(model, wave, k, omega * 0.999) <= mode.Number,
                    $"Model {seed} has a mode under {mode.Number} that was skipped.");
                Assert.True(ElementModesUnder(model, wave, k, omega * 1.001) > mode.Number, $"Model {seed} has no mode {mode.Number} there.");
                checkedModes++;
            }
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{checkedModes} modes");
        Assert.InRange(checkedModes, 200, 2000);
    }

    [Theory]
    [InlineData(SurfaceWave.Rayleigh)]
    [InlineData(SurfaceWave.Love)]
    public void EveryModeBalancesItsEnergyAndMovesAtTheSlopeOfItsCurve(SurfaceWave wave)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new RandomStream(9, seed);
            LayeredModel model = RandomModel(random, water: seed % 2 == 0);
            double periodS = Math.Exp(random.Uniform(-1.5, 4)), omega = Math.Tau / periodS;
            foreach ((SurfaceMode mode, SurfaceMode near) in AllModes(model, wave, periodS).Zip(AllModes(model, wave, periodS * (1 - 1e-7))))
            {
                (double i0, double i1, double i2, double i3) = mode.Integrals;
                double k = omega / (1e3 * mode.PhaseKmS), nearOmega = Math.Tau / near.PeriodS;
                Assert.Equal(1, ((k * k * i1) + (2 * k * i2) + i3) / (omega * omega * i0), 1e-6);
                Assert.Equal(1, (nearOmega - omega) / ((nearOmega / near.PhaseKmS) - (omega / mode.PhaseKmS)) / mode.GroupKmS, 1e-3);
            }
        }
    }

    [Fact]
    public void AHalfSpaceHasOneRayleighWaveAndNoLoveWave()
    {
        SurfaceMode mode = Assert.Single(AllModes(LayeredModels.HalfSpace, SurfaceWave.Rayleigh, 7));
        Assert.Equal(6 / Math.Sqrt(3) * Math.Sqrt(2 - (2 / Math.Sqrt(3))), mode.PhaseKmS, 1e-10);
        Assert.Equal(mode.PhaseKmS, mode.GroupKmS, 1e-9);
        Assert.Equal(0.68125, mode.Ellipticity!.Value, 1e-5);
        Assert.Empty(AllModes(LayeredModels.HalfSpace, SurfaceWave.Love, 7));
    }

    [Fact]
    public void HundredsOfLoveModesOfOneLayerSolveItsPeriodEquation()
    {
        const double PeriodS = 0.02, Omega = Math.Tau / PeriodS;
        SurfaceMode[] modes = AllModes(
            new LayeredModel("layer", [Layer.FromKm(30, 6, 3.5, 2.7), Layer.FromKm(0, 8, 4.5, 3.3)]), SurfaceWave.Love, PeriodS);
        Assert.Equal((int)(Omega * 30 * Math.Sqrt((1 / 12.25) - (1 / 20.25)) / Math.PI) + 1, modes.Length);
        Assert.All(modes, mode =>
        {
            double slowness2 = 1 / (mode.PhaseKmS * mode.PhaseKmS), inLayer = Math.Sqrt((1 / 12.25) - slowness2),
                below = Math.Sqrt(slowness2 - (1 / 20.25));
            Assert.Equal(Math.Atan(3.3 * 20.25 * below / (2.7 * 12.25 * inLayer)) + (mode.Number * Math.PI), Omega * 30 * inLayer, 1e-5);
        });
    }

    [Fact]
    public void ModesUnderWaterSolveStoneleysEquation()
    {
        const double Omega = Math.Tau / 0.8;
        SurfaceMode[] modes = AllModes(
            new LayeredModel("sea", [Layer.FromKm(4, 1.5, 0, 1.03), Layer.FromKm(0, 5.2, 3, 2.5)]), SurfaceWave.Rayleigh, 0.8);
        static double Secular(double c)
        {
            double a = Math.Sqrt(1 - (c * c / 27.04)), b = Math.Sqrt(1 - (c * c / 9));
            var w = System.Numerics.Complex.Sqrt((c * c / 2.25) - 1);
            var phase = Omega / c * 4 * w;
            return ((System.Numerics.Complex.Sin(phase) / w * 1.03 / 2.5 * Math.Pow(c / 3, 4) * a)
                - (System.Numerics.Complex.Cos(phase) * ((4 * a * b) - Math.Pow(2 - (c * c / 9), 2)))).Real;
        }

        double[] grid = Interpolation.LinearSpaced(1.2, 2.9999, 20000);
        double[] roots = [.. grid.Zip(grid.Skip(1), (low, high) => Search.Root(Secular, low, high)).OfType<double>()];
        Assert.True(roots.Length > 4);
        Assert.Equal(roots, modes.Select(mode => mode.PhaseKmS), (want, got) => Math.Abs(want - got) < 1e-9);
    }

    [Fact]
    public void TwinChannelsGiveTwoModesHoweverCloseTheyAre()
    {
        Layer fast = Layer.FromKm(20, 7, 4, 3), slow = Layer.FromKm(5, 5, 2.8, 2.6);
        SurfaceMode[] twins = AllModes(new LayeredModel("twins", [fast, slow, fast, slow, fast with { ThicknessM = 0 }]), SurfaceWave.Rayleigh, 0.5);
        SurfaceMode[] alone = AllModes(new LayeredModel("alone", [fast, slow, fast with { ThicknessM = 0 }]), SurfaceWave.Rayleigh, 0.5);
        Assert.All(Enumerable.Range(0, 4), n => Assert.Equal(alone[n / 2].PhaseKmS, twins[n].PhaseKmS, 1e-9));
        Assert.All(Enumerable.Range(0, 4), n => Assert.Equal(alone[n / 2].GroupKmS, twins[n].GroupKmS, 1e-6));
        Assert.Null(alone[0].Ellipticity);
    }

    [Fact]
    public void ABranchThatFoldsIsReported()
    {
        var soil = new LayeredModel("soil", [Layer.FromKm(0.05, 0.4, 0.2, 1.8), Layer.FromKm(0, 5.2, 3, 2.7)]);
        IReadOnlyList<DispersionCurve> curves =
            Dispersion.Compute(new DispersionSettings(soil, SurfaceWave.Rayleigh, Interpolation.LogSpaced(0.3, 0.7, 200)) { Modes = [0, 1] });
        Assert.Contains(curves[1].Points, mode => mode.Folds);
        Assert.All(curves.SelectMany(curve => curve.Points), mode => Assert.True(mode.GroupKmS > 0));
    }

    private static SurfaceMode[] AllModes(LayeredModel model, SurfaceWave wave, double periodS)
    {
        int count = new ModeFinder(new Waveguide(model, wave, EarthShape.Flat)).Count(periodS);
        var settings = new DispersionSettings(model, wave, [periodS]) { Modes = [.. Enumerable.Range(0, count + 2)] };
        return [.. Dispersion.Compute(settings, Work.Serial).SelectMany(curve => curve.Points)];
    }

    private static LayeredModel RandomModel(RandomStream random, bool water)
    {
        Layer Solid(double thicknessKm, double vs) => Layer.FromKm(thicknessKm, vs * random.Uniform(1.5, 2.6), vs, random.Uniform(1.8, 3.4));
        IEnumerable<Layer> layers = Enumerable.Range(0, 2 + random.Index(7)).Select(_ => Solid(random.Uniform(0.2, 8), random.Uniform(1, 5)));
        return new LayeredModel(
            "random", [.. water ? [Layer.FromKm(random.Uniform(0.1, 5), 1.5, 0, 1.03)] : Array.Empty<Layer>(), .. layers, Solid(0, 4.6)]);
    }

    /// <summary>The eigenfrequencies under ω of linear finite elements on a rigid base far down, by Sylvester's law of inertia.</summary>
    private static int ElementModesUnder(LayeredModel model, SurfaceWave wave, double k, double omega)
    {
        (double a, double b, double c, int count) = (0, 0, 0, 0);
        foreach (Layer layer in model.Layers)
        {
            double thicknessM = layer.ThicknessM > 0 ? layer.ThicknessM : 40 / k, mu = layer.RigidityPa;
            double modulus = layer.DensityKgM3 * layer.VpMS * layer.VpMS, lambda = modulus - (2 * mu), inertia = layer.DensityKgM3 * omega * omega;
            int elements = (int)(thicknessM * Math.Max(k, omega / layer.VsMS) / 0.03) + 1;
            double h = thicknessM / elements, massU = ((wave == SurfaceWave.Love ? mu : modulus) * k * k) - inertia, massW = (mu * k * k) - inertia;
            (double uu, double uv, double ww, double wv) =
                ((mu / h) + (massU * h / 3), (massU * h / 6) - (mu / h), (modulus / h) + (massW * h / 3), (massW * h / 6) - (modulus / h));
            (double same, double across) = wave == SurfaceWave.Love ? (0, 0) : (k * (lambda - mu) / 2, k * (lambda + mu) / 2);
            (ww, wv) = wave == SurfaceWave.Love ? (mu / h, 0) : (ww, wv);
            for (int element = 0; element < elements; element++)
            {
                // The upper node is eliminated; its coupling to the lower is [[uv, -across], [across, wv]].
                (a, b, c) = (a + uu, b + same, c + ww);
                double det = (a * c) - (b * b);
                count += det < 0 ? 1 : a < 0 ? 2 : 0;
                double Form(double x1, double y1, double x2, double y2) => ((c * x1 * x2) - (b * ((x1 * y2) + (y1 * x2))) + (a * y1 * y2)) / det;
                (a, b, c) = (uu - Form(uv, across, uv, across), -same - Form(uv, across, -across, wv), ww - Form(-across, wv, -across, wv));
            }
        }

        return count;
    }
}
