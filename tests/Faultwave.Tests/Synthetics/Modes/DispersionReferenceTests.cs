using System.Numerics;
using System.Text.Json.Nodes;
using Faultwave.Earth;
using Faultwave.Formats.Models;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Modes;
using Faultwave.Tests.Support;
using Row = System.Collections.Generic.Dictionary<string, string>;

namespace Faultwave.Tests.Synthetics.Modes;

/// <summary>Against Computer Programs in Seismology and MINEOS.</summary>
public sealed class DispersionReferenceTests
{
    private const string Folder = "layered-media/surface-waves";

    [Theory]
    [InlineData("gutenberg", "flat", 2e-6)]
    [InlineData("crust6", "flat", 2e-6)]
    [InlineData("prem", "flat", 2e-6)]
    [InlineData("ak135", "flat", 2e-6)]
    [InlineData("gutenberg", "spherical", 5e-4)]
    [InlineData("prem", "spherical", 5e-5)]
    [InlineData("ak135", "spherical", 5e-5)]
    public void TheCommandGivesTheSameModesAndVelocities(string model, string earth, double tolerance)
    {
        List<Row> rows = SharedData.Rows($"{Folder}/dispersion_{model}_{earth}.csv");
        JsonNode answer = Product.Ask(
        [
            "dispersion", SharedData.Path($"{Folder}/model_{model}.csv"), "--modes", "0,1", "--elastic", "--periods",
            string.Join(',', rows.Select(row => row["period_s"]).Distinct()), .. earth == "spherical" ? ["--spherical"] : Array.Empty<string>(),
        ]);
        foreach (JsonNode? curve in answer["curves"]!.AsArray())
        {
            Row[] want = [.. rows.Where(row => row["wave"] == (string)curve!["wave"]! && row.Number("mode") == (int)curve["mode"]!)];
            Assert.Equal(want.Select(row => row.Number("period_s")), curve.Numbers("periods_s"));
            Within(tolerance, "c", want.Zip(curve.Numbers("phase_km_s"), (row, got) => (1e3 * got, row.Number("c_m_s"))));
            Within(tolerance, "U", want.Zip(curve.Numbers("group_km_s"), (row, got) => (1e3 * got, row.Number("u_m_s"))));
        }
    }

    [Theory]
    [InlineData("gutenberg")]
    [InlineData("crust6")]
    [InlineData("prem")]
    public void IntegralsEllipticityAndAttenuationAgree(string name)
    {
        LayeredModel model = Model(name);
        Row[] rows = [.. SharedData.Rows($"{Folder}/dispersion_{name}_flat.csv").Where(row => row["mode"] == "0")];
        (Row Row, SurfaceMode Mode)[] elastic = [.. rows.Select(row => (row, Mode(model.Elastic(), row["wave"], row)))];
        Within(1e-4, "I0", elastic.Select(pair => (pair.Mode.Integrals.I0, pair.Row.Number("i0"))));
        Within(1e-4, "I1", elastic.Select(pair => (pair.Mode.Integrals.I1, pair.Row.Number("i1"))));
        Within(1e-4, "I3", elastic.Select(pair => (pair.Mode.Integrals.I3, pair.Row.Number("i3"))));
        elastic = [.. elastic.Where(pair => pair.Mode.Wave == SurfaceWave.Rayleigh)];
        Within(1e-4, "I2", elastic.Select(pair => (pair.Mode.Integrals.I2, pair.Row.Number("i2"))));
        Within(1e-5, "ellipticity", elastic.Select(pair => (pair.Mode.Ellipticity!.Value, pair.Row.Number("ellipticity"))));

        // The reference perturbs the 1 Hz model to first order, where we solve the model at each period.
        (Row Row, SurfaceMode Mode)[] lossy = [.. rows.Select(row => (row, Mode(model, row["wave"], row)))];
        Within(1e-3, "anelastic c", lossy.Select(pair => (1e3 * pair.Mode.PhaseKmS, pair.Row.Number("c_anelastic_m_s"))));
        Within(0.1, "gamma", lossy.Select(pair => (pair.Mode.AttenuationPerKm / 1e3, pair.Row.Number("gamma_1_m"))));

        // With a thousand times the Q, the second order vanishes.
        var weak = new LayeredModel(name, model.Layers.Select(layer => layer with { Qp = 1e3 * layer.Qp, Qs = 1e3 * layer.Qs }));
        Within(1e-3, "weak gamma", rows.Select(row => (Mode(weak, row["wave"], row).AttenuationPerKm, row.Number("gamma_1_m"))));
    }

    [Theory]
    [InlineData("rayleigh", "gutenberg")]
    [InlineData("rayleigh", "crust6")]
    [InlineData("love", "gutenberg")]
    [InlineData("love", "prem")]
    public void EigenfunctionsAgree(string wave, string name)
    {
        LayeredModel model = Model(name).Elastic();
        (string Column, Func<Eigenfunction, double> Value)[] columns = wave == "love"
            ? [("ut", at => at.Horizontal), ("tt_pa_m", at => at.ShearPaM)]
            : [("ur", at => at.Horizontal), ("uz", at => at.Vertical), ("tr_pa_m", at => at.ShearPaM), ("tz_pa_m", at => at.NormalPaM)];
        foreach (IGrouping<(string, string), Row> rows in SharedData.Rows($"{Folder}/eigen_{wave}_{name}.csv")
            .GroupBy(row => (row["mode"], row["period_s"])))
        {
            SurfaceMode mode = Mode(model, wave, rows.First());
            foreach ((string column, Func<Eigenfunction, double> value) in columns)
            {
                double scale = rows.Max(row => Math.Abs(row.Number(column)));
                Assert.All(rows, row => Assert.Equal(row.Number(column), value(mode.At(row.Number("depth_m") / 1e3)), 1e-4 * scale));
            }
        }
    }

    [Fact]
    public void ExcitationGivesTheSpectraOfSpulse96()
    {
        MomentTensor tensor = MomentTensor.DoubleCouple(new NodalPlane(154, 86, 181), 4.6e19);
        Within(5e-4, "spectrum", SharedData.Rows($"{Folder}/rayleigh_spectra_gutenberg.csv").Select(row =>
        {
            (double horizontal, double vertical, double shear) = Mode(LayeredModels.Gutenberg, "rayleigh", row).ExcitationAt(10);
            double[] m = GreensFunctionSet.Weights(tensor, row.Number("azimuth_deg"));
            return (new Complex((horizontal * m[0]) + (vertical * m[2]), shear * m[3]).Magnitude / Math.Sqrt(4e6), row.Number("amp_elastic_m_s"));
        }));
    }

    [Theory]
    [InlineData("rayleigh")]
    [InlineData("love")]
    public void BuiltInPremIsCloseToItsNormalModes(string wave)
    {
        (Row Row, SurfaceMode Mode)[] pairs = [.. SharedData.Rows($"{Folder}/prem_normal_modes.csv")
            .Where(row => row["model"] == "prem_isotropic" && row["wave"] == wave)
            .Select(row => (row, Mode(LayeredModels.Prem, wave, row, EarthShape.Spherical)))];
        Within(2e-3, "c", pairs.Select(pair => (1e3 * pair.Mode.PhaseKmS, pair.Row.Number("c_m_s"))));
        Within(1e-2, "U", pairs.Select(pair => (1e3 * pair.Mode.GroupKmS, pair.Row.Number("u_m_s"))));
        Within(3e-2, "gamma", pairs.Select(pair => (pair.Mode.AttenuationPerKm / 1e3, pair.Row.Number("gamma_1_m"))));
    }

    private static LayeredModel Model(string name) => ModelFiles.Read(SharedData.Path($"{Folder}/model_{name}.csv"), Assert.Fail);

    private static SurfaceMode Mode(LayeredModel model, string wave, Row row, EarthShape earth = EarthShape.Flat) => Dispersion.Compute(
        new DispersionSettings(model, Enum.Parse<SurfaceWave>(wave, ignoreCase: true), [row.Number("period_s")])
        {
            Modes = [row.ContainsKey("mode") ? (int)row.Number("mode") : 0],
            Earth = earth,
        },
        Work.Serial)[0].Points[0];

    private static void Within(double tolerance, string what, IEnumerable<(double Got, double Want)> pairs)
    {
        double worst = pairs.Max(pair => double.IsFinite(pair.Got) ? Math.Abs((pair.Got / pair.Want) - 1) : double.PositiveInfinity);
        TestContext.Current.TestOutputHelper?.WriteLine(Invariant($"{what}: {worst:G2}"));
        Assert.True(worst <= tolerance, Invariant($"{what} is off by {worst:G3}."));
    }
}
