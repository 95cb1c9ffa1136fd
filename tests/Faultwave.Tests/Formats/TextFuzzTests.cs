using Faultwave.Cli.Exsim;
using Faultwave.Cli.Studies;
using Faultwave.Formats;
using Faultwave.Formats.Events;
using Faultwave.Formats.Models;
using Faultwave.Scaling;
using Faultwave.Scaling.Measurement;
using Faultwave.Scaling.Regression;

namespace Faultwave.Tests.Formats;

/// <summary>The parsers that <see cref="SeismicFiles"/> does not reach.</summary>
public sealed class TextFuzzTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Qs;Qp;Vs (m/s);Vp (km/s);ρ (kg/m³);H (m)\n250;500;3500;6,0;2700;20000\n500;1000;4500;8,0;3300;\n")]
    [InlineData("MODEL.01\nA\nISOTROPIC\nKGS\nFLAT EARTH\n1-D\nCONSTANT VELOCITY\n8\n9\n10\n11\nH(KM) VP VS RHO QP QS ETAP ETAS FREFP FREFS\n"
        + "20 6 3.5 2.7 500 250 0 0 1 1\n40 8 4.5 3.3 0.001 0.002 0 0 1 1\n")]
    [InlineData("20 3.5 6 2.7 250 500\n0 4.5 8 3.3 500 1000\n")]
    [InlineData("0 6 3.5 2.7 500 250\n20 6.5 3.7 2.7 500 250\nmantle\n20 8 4.5 3.3 1000 500\nouter-core\n20 8 0 9.9 57822 0\n")]
    [InlineData("crust 1 - P\ncrust 1 - S\n0 4 2 2.4\n10 6 3.5 2.8\n")]
    public void Layered_models(string sample) => Fuzz.SurvivesText("model", sample, file => ModelFiles.Read(file, _ => { }));

    [Theory]
    [InlineData("> one\n100 25\n101 26\n> two\n102 27\n103 27\n")]
    [InlineData("""{"type":"FeatureCollection","features":[{"geometry":{"type":"MultiLineString","coordinates":[[[100,25],[101,26]]]}}]}""")]
    public void Map_lines(string sample) => Fuzz.SurvivesText("lines", sample, file => MapLines.Read(file));

    [Fact]
    public void Catalogue_tables() => Fuzz.SurvivesText(
        "events.csv",
        "year;month;day;hour;minute;second;lat;lon;depth_km;ML\n2020;3;4;5;6;7,5;25,1;100,2;10;3,2\n2020;3;14;5;6;7,5;25,3;100,4;12;2,2\n",
        file => CatalogFiles.Read([folder.Write(file.Path, file.Text)], TimeZoneInfo.Utc, new Dictionary<string, string>()));

    [Fact]
    public void Amplitude_tables() => Fuzz.SurvivesText(
        "amplitudes.csv",
        "event,station,distance_km,amplitude\n"
            + string.Concat(Enumerable.Range(0, 24).Select(i => Invariant($"E{i / 4},S{i % 4},{10 + (i * i % 7 * 15)},{1 + (i % 5)}\n"))),
        file => RegionalScaling.Analyze(
            AmplitudeTable.Read(folder.Write(file.Path, file.Text), new AmplitudeTableLayout(), new AmplitudeScreen()),
            new RegressionSettings(), null, Work.Serial));

    [Fact]
    public void Studies() => Fuzz.SurvivesText(
        "study.toml",
        """
        title = "A \"study\""
        [event]
        time = 2020-03-04T05:06:07Z
        latitude = 25.5
        longitude = 100
        depth_km = 1e1
        [stochastic]
        preset = 'yunnan'
        q = { q0 = 200, exponent = 0.49 }
        [rvt]
        magnitudes = [4, 5.5] # Mw
        distances_km = [10, 20]
        """,
        file => Study.Parse(file));

    [Theory]
    [InlineData("exsim-beta-thesis.params")]
    [InlineData("dmb-sichuan-2024/exsim_dmb.params")]
    [InlineData("exsim12-example/Example_EXSIM12.par")]
    public void Exsim_control_files(string name)
    {
        string path = SharedData.Path($"ground-motion/control-files/{name}");
        foreach (string table in Directory.GetFiles(Path.GetDirectoryName(path)!))
        {
            folder.Write(Path.GetFileName(table), File.ReadAllBytes(table));
        }

        // Comments are most of these files, and would take most of the damage.
        string brief = string.Concat(File.ReadLines(path).Select(line => line.StartsWith('!') ? "!\n" : line + "\n"));
        Fuzz.SurvivesText("control", brief, file => ControlFile.Read(folder.Write(file.Path, file.Text)));
    }
}
