using Faultwave.Cli.Inputs;
using Faultwave.Earth;
using Faultwave.Formats.Models;
using Faultwave.Formats.Text;
using Faultwave.Tests.Support;

namespace Faultwave.Tests.Formats;

public sealed class ModelFileTests
{
    private const string Model96 = "MODEL.01\nA crust\nISOTROPIC\nKGS\nFLAT EARTH\n1-D\nCONSTANT VELOCITY\nLINE08\nLINE09\nLINE10\nLINE11\n"
        + "H(KM) VP(KM/S) VS(KM/S) RHO(GM/CC) QP QS ETAP ETAS FREFP FREFS\n";

    private static readonly Layer[] Crust = [Layer.FromKm(20, 6, 3.5, 2.7, 500, 250), Layer.FromKm(0, 8, 4.5, 3.3, 1000, 500)];

    [Theory]
    [InlineData("thickness_km,vp_km_s,vs_km_s,density_g_cm3,qp,qs\n20,6,3.5,2.7,500,250\n0,8,4.5,3.3,1000,500\n")]
    [InlineData("Qs;Qp;Vs (m/s);Vp (km/s);ρ (kg/m³);H (m)\n250;500;3500;6,0;2700;20000\n500;1000;4500;8,0;3300;\n")]
    [InlineData("# top_km vp_km_s vs_km_s rho_g_cm3 qp qs\n0 6 3.5 2.7 500 250\n20 8 4.5 3.3 1000 500\n")]
    [InlineData("depth_km,vp_km_s,vs_km_s,rho_g_cm3,qp,qs\n0,6,3.5,2.7,500,250\n20,6,3.5,2.7,500,250\n20,8,4.5,3.3,1000,500\n")]
    [InlineData(Model96 + "20 6 3.5 2.7 500 250 0 0 1 1\n40 8 4.5 3.3 0.001 0.002 0 0 1 1\n")]
    [InlineData("20 3.5 6 2.7 250 500\n0 4.5 8 3.3 500 1000\n")]
    [InlineData("20 3.5 6 2.7 250\n90 4.5 8 3.3 500\n")]
    [InlineData("# depth vp vs rho\n0 6 3.5 2.7 500 250\n20 6 3.5 2.7 500 250\nmantle\n20 8 4.5 3.3 1000 500\nouter-core\n20 8 0 9.9 57822 0\n")]
    public void EveryFormatGivesTheSameLayers(string text) => Assert.Equal(Crust, Read(text).Layers);

    [Fact]
    public void AGradientIsCutFinelyEnoughToKeepItsTravelTime()
    {
        LayeredModel model = Read("crust 1 - P\ncrust 1 - S\n0 4 2 2.4\n10 6 3.5 2.8\n");
        Assert.Equal(10 / 1.5 * Math.Log(3.5 / 2), model.Layers.Sum(layer => layer.ThicknessM / layer.VsMS), 1e-3);
        Assert.Equal(Layer.FromKm(0, 6, 3.5, 2.8), model.HalfSpace);
    }

    [Fact]
    public void FkDefaultsAreAppliedAndReported()
    {
        var notes = new List<string>();
        LayeredModel model = ModelFiles.Read(new TextFile("m", "20 3.5 6 100\n0 4.5 8 200\n"), notes.Add);
        Assert.Equal((2690, 200, 100), (Math.Round(model.Layers[0].DensityKgM3), model.Layers[0].Qp, model.Layers[0].Qs));
        Assert.Contains("density = 0.77 + 0.32 vp", Assert.Single(notes));
    }

    [Fact]
    public void Model96VelocitiesAreMovedToOneHertz() =>
        Assert.Equal(3500 * (1 + (Math.Log(100) / (Math.PI * 100))), Read(Model96 + "0 6 3.5 2.7 200 100 0 0 0.01 0.01\n").HalfSpace.VsMS, 1e-6);

    [Theory]
    [InlineData("thickness,vp,vs,rho\n0,6,3.5,2.7\n", "m:1: no column is headed thickness_km")]
    [InlineData("thickness_km,vp_km_s,vs_km_s,rho_g_cm3\n5,6,3.5,2.7\n\n0,8000,4500,3.3\n", "m:4: vp = 8000")]
    [InlineData("thickness_km,vp_km_s,vs_km_s,rho_g_cm3,qs\n0,6,3.5,2.7,100\n", "m:1: give both qp and qs")]
    [InlineData("thickness_km,vp_km_s,vs_km_s,rho_g_cm3\n30,2,1,2\n500,3,1.4,2.1\n0,8,4.5,3.3\n", "m:3: a layer of vp = 3 km/s reaches down")]
    [InlineData("5000 3.5 6 2.7\n0 4.5 8 3.3\n", "m:1: a layer of vp = 6 km/s reaches down to 5000 km. Are the thicknesses in m?")]
    [InlineData("5.5 3.18 1.73 2.5\n0 4.5 1.73 3.3\n", "m:1: with no headings")]
    [InlineData("0 6 3.5 2.7\n20 6 3.5 2.7\n15 8 4.5 3.3\n", "m:3: depths must start at 0")]
    [InlineData("20 3.5 6 2.7\n0 4.5 x 3.3\n", "m:2: column 3 must be a number")]
    [InlineData("2O 3.5 6\n10 3.7 6.5\n0 4.5 8\n", "m:1: column 1 must be a number")]
    [InlineData(Model96 + "20 6 3.5\n", "m:13: RHO is missing")]
    [InlineData("", "this is not a model")]
    public void AFaultNamesItsLine(string text, string message) => Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void BuiltInModelsAreAllNamedInTheHelp() => Assert.All(LayeredModels.Names, name => Assert.Contains(name, ModelKey.Forms));

    [Theory]
    [InlineData("gutenberg", "gutenberg")]
    [InlineData("lhasa", "crust6")]
    public void BuiltInTablesAreThePublishedOnes(string name, string file) => Assert.Equal(
        ModelFiles.Read(SharedData.Path($"layered-media/surface-waves/model_{file}.csv"), Assert.Fail).Elastic().Layers,
        LayeredModels.Named(name).Layers);

    private static LayeredModel Read(string text) => ModelFiles.Read(new TextFile("m", text), _ => { });
}
