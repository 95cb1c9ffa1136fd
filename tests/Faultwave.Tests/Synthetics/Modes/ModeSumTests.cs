using System.Numerics;
using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using Faultwave.Earth;
using Faultwave.Signal;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Modes;
using Faultwave.Synthetics.Wavenumber;
using Faultwave.Tests.Support;

namespace Faultwave.Tests.Synthetics.Modes;

public sealed class ModeSumTests
{
    private static readonly MomentTensor Tensor = new(0.7e18, -0.2e18, -0.9e18, 0.5e18, 0.8e18, -0.6e18);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SurfaceWavesAreThoseOfTheWavenumberEngine(bool water)
    {
        const double DistanceKm = 1500, DtS = 2, DepthKm = 14;
        const int Samples = 512;
        Layer[] solids =
            [Layer.FromKm(10, 5.6, 3.2, 2.6, 600, 300), Layer.FromKm(25, 6.5, 3.75, 2.9, 800, 400), Layer.FromKm(0, 8.1, 4.6, 3.3, 900, 400)];
        var model = new LayeredModel("crust", water ? [Layer.FromKm(1.5, 1.5, 0, 1.03), .. solids] : solids);
        GreensFunctionSet modes = ModeSum.Compute(new ModeSumSettings(model, DtS, Samples), [DepthKm], [DistanceKm])[0][0];
        GreensFunctionSet whole =
            WavenumberEngine.Compute(new WavenumberSettings(model, DtS, Samples), [DepthKm], [DistanceKm], Work.Default).Sets[0];
        foreach (Component component in Enum.GetValues<Component>())
        {
            double[] Late(GreensFunctionSet set)
            {
                double[] samples = set.Seismogram(Tensor, 35, component, set.Grid.SourceSpectrum(TimeFunction.Triangle(6)), Samples);
                Butterworth.BandPass(0.03, 0.1, 4).Sampled(DtS).Apply(samples);
                return samples[(int)(DistanceKm / 4 / DtS)..];
            }

            double error = TensorPrimitives.Distance<double>(Late(modes), Late(whole)) / TensorPrimitives.Norm<double>(Late(whole));
            TestContext.Current.TestOutputHelper?.WriteLine(Invariant($"{component}: {error:G2}"));
            Assert.InRange(error, 0, 0.04);
        }
    }

    [Fact]
    public void OrbitsJoinIntoTheNormalModesOfTheSphere()
    {
        // The trains interfere to peaks where a whole number l = kR - 1/2 of waves fits, but only if each pole shifts the phase rightly.
        var settings =
            new ModeSumSettings(LayeredModels.Prem, 50, 1024) { Earth = EarthShape.Spherical, HighestMode = 0, Waves = [SurfaceWave.Rayleigh] };
        Complex[] spectrum = ModeSum.Compute(settings, [20], [7000])[0][0].Spectrum(Tensor, 35, Component.Up);
        int[] peaks = [.. Enumerable.Range(450, 100)
            .Where(bin => Enumerable.Range(bin - 6, 13).All(near => spectrum[near].Magnitude <= spectrum[bin].Magnitude))];
        var atPeaks = new DispersionSettings(LayeredModels.Prem, SurfaceWave.Rayleigh, [.. peaks.Select(bin => 2048 * 50.0 / bin)])
        {
            Earth = EarthShape.Spherical,
        };
        Assert.True(peaks.Length >= 6);
        Assert.All(Dispersion.Compute(atPeaks)[0].Points, mode =>
            Assert.InRange(Math.IEEERemainder((SurfacePath.CircumferenceKm / (mode.PhaseKmS * mode.PeriodS)) - 0.5, 1), -0.15, 0.15));
    }

    [Fact]
    public void TheStepSumsModesAndRefusesTheEpicentre()
    {
        using var folder = new TempFolder();
        string Study(int km) => folder.Write("study.toml", $$"""
            [source]
            strike_deg = 30
            dip_deg = 60
            rake_deg = 70
            mw = 6
            depth_km = 10
            [synthetics]
            method = "modes"
            model = "lhasa"
            receivers = [{ name = "A", distance_km = {{km}}, azimuth_deg = 20 }]
            """);
        JsonNode result = Product.Result(folder["out"], "run", Study(600))["synthetics"]!;
        Assert.InRange(result["seismograms"]![0]!["peaks"].Number("up_m"), 1e-4, 1e-2);
        Assert.Contains("far field", Product.Refusal("check", Study(0)));
    }
}
