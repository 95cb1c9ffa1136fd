using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Tests.Sources;

public class MechanismCommandTests
{
    [Fact]
    public void Planes_axes_and_moments_agree_with_those_that_Global_CMT_prints_for_417_tensors()
    {
        string path = SharedData.Path("catalogues/tibet_yunnan.ndk");
        JsonArray found = Product.Ask("mechanism", path)["mechanisms"]!.AsArray();
        Assert.Equal(417, found.Count);
        (double Axis, double Plane, double Moment) worst = default;
        foreach ((JsonNode? ours, string[] lines) in found.Zip(File.ReadAllLines(path).Chunk(5)))
        {
            // Three times eigenvalue, plunge and azimuth; the moment; two planes.
            double[] printed =
                [.. lines[4][3..].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
            double unitNm = Math.Pow(10, int.Parse(lines[3][..2], CultureInfo.InvariantCulture) - 7);
            foreach ((int i, JsonNode? axis) in ours!["axes"]!.AsObject().Select(pair => pair.Value).Index())
            {
                Assert.Equal(printed[3 * i], axis.Number("value_Nm") / unitNm, 0.012);
                worst.Axis = Math.Max(worst.Axis, ApartDeg(
                    Direction.From(printed[(3 * i) + 2], printed[(3 * i) + 1]),
                    Direction.From(axis.Number("azimuth_deg"), axis.Number("plunge_deg"))));
            }

            NodalPlane[] planes = [.. ours["planes"]!.AsArray().Select(Plane)];
            foreach (NodalPlane plane in printed[10..].Chunk(3).Select(angles => new NodalPlane(angles[0], angles[1], angles[2])))
            {
                worst.Plane = Math.Max(
                    worst.Plane, Math.Max(plane.KaganAngleDeg(planes[0]), planes.Min(other => ApartDeg(plane.Normal, other.Normal))));
            }

            worst.Moment = Math.Max(worst.Moment, Math.Abs((ours.Number("double_couple_moment_Nm") / unitNm / printed[9]) - 1));
        }

        Assert.True(worst is { Axis: < 1.5, Plane: < 1.5, Moment: < 0.005 }, $"{worst}");
    }

    [Theory]
    [InlineData("--tensor", "0.861,-0.775,-0.085,0.764,-1.580,1.140", "--exponent", "23", "--unit", "dyne-cm")]
    [InlineData("--tensor", "-0.775e16,-0.085e16,0.861e16,-1.140e16,0.764e16,1.580e16", "--frame", "ned")]
    [InlineData("--tensor", "-0.085,-0.775,0.861,-1.140,-1.580,-0.764", "--frame", "enu", "--exponent", "16")]
    [InlineData("--plane", "153,76,115", "--moment", "2.225e23", "--unit", "dyne-cm")]
    [InlineData("--axes", "93,53,224,27", "--mw", "4.83")]
    public void Every_form_of_one_Global_CMT_solution_gives_its_plane_and_Mw(params string[] args)
    {
        JsonNode found = One([.. args, "--compare", "271,28,31"]);
        Assert.InRange(found.Number("kagan_angle_deg"), 0, 1);
        Assert.Equal(4.83, found.Number("mw"), 0.01);
        Assert.Equal("thrust", (string?)found["style"]);
    }

    [Theory]
    [InlineData("1,1,1,0,0,0", 1, 0, 0)]
    [InlineData("2,-1,-1,0,0,0", 0, 1, 0)]
    [InlineData("-2,1,1,0,0,0", 0, -1, 0)]
    [InlineData("0,0,0,1,0,0", 0, 0, 1)]
    [InlineData("3,1,1,0,0,0", 5 / 9.0, 4 / 9.0, 0)] // An opening crack in a Poisson solid.
    public void Pure_sources_decompose_exactly_and_only_a_couple_has_planes(string tensor, double isotropic, double clvd, double couple)
    {
        JsonNode found = One("--tensor", tensor, "--exponent", "17");
        Assert.Equal(isotropic, found.Number("isotropic"), 1e-9);
        Assert.Equal(clvd, found.Number("clvd"), 1e-9);
        Assert.Equal(couple, found.Number("double_couple"), 1e-9);
        Assert.Equal(2 * couple, found["planes"]!.AsArray().Count);
    }

    [Theory]
    [InlineData(45, -90, FaultingStyle.Normal)]
    [InlineData(60, -40, FaultingStyle.NormalOblique)]
    [InlineData(90, 180, FaultingStyle.StrikeSlip)]
    [InlineData(60, 40, FaultingStyle.ThrustOblique)]
    [InlineData(15, 90, FaultingStyle.Thrust)]
    [InlineData(90, 90, FaultingStyle.Unclassified)]
    public void Both_planes_have_the_style(double dip, double rake, FaultingStyle style)
    {
        var plane = new NodalPlane(30, dip, rake);
        Assert.Equal((style, style), (plane.Style(), plane.Auxiliary.Style()));
    }

    [Fact]
    public void A_plane_without_a_size_comes_first_has_no_Mw_and_is_drawn()
    {
        using var folder = new TempFolder();
        JsonNode found = One("--plane", "178,83,-122", "--svg", folder["ball.svg"]);
        Assert.Equal(new NodalPlane(178, 83, -122), Plane(found["planes"]![0]));
        Assert.Null(found["mw"]);
        Assert.Contains(XDocument.Load(folder["ball.svg"]).Descendants(), element => element.Value == "T");
    }

    [Fact]
    public void Dyne_centimetres_taken_for_newton_metres_draw_a_warning() =>
        Assert.Contains("Check --unit", Product.Succeed("mechanism", "--tensor", "0,0,0,3e25,0,0").Error);

    [Theory]
    [InlineData("give one mechanism")]
    [InlineData("give one mechanism", "--plane", "1,2,3", "--axes", "0,0,90,0")]
    [InlineData("dip must be from 0 to 90", "--plane", "53,178,-122")]
    [InlineData("six components", "--tensor", "1,2,3")]
    [InlineData("is zero", "--tensor", "0,0,0,0,0,0")]
    [InlineData("right angles", "--axes", "0,0,40,0")]
    [InlineData("its own size", "--tensor", "1,2,3,4,5,6", "--mw", "6")]
    public void A_mistake_is_refused(string message, params string[] args) => Assert.Contains(message, Product.Refusal(["mechanism", .. args]));

    private static JsonNode One(params string[] args) => Product.Ask(["mechanism", .. args])["mechanisms"]![0]!;

    private static NodalPlane Plane(JsonNode? json) => new(json.Number("strike_deg"), json.Number("dip_deg"), json.Number("rake_deg"));

    private static double ApartDeg(Direction a, Direction b) => double.RadiansToDegrees(Math.Acos(Math.Min(1, Math.Abs(a.Dot(b)))));
}
