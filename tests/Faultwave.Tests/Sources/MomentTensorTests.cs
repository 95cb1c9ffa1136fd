using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Tests.Sources;

public class MomentTensorTests
{
    [Fact]
    public void The_Chile_tensor_gives_the_planes_that_Global_CMT_published()
    {
        var tensor = 1e18 * MomentTensor.FromSpherical(-2.300, -0.832, 3.130, -0.179, -2.550, -0.635);
        (NodalPlane first, NodalPlane second) = tensor.Planes();
        Assert.Equal(("155/26/-115", "2/67/-78"), (first.ToString(), second.ToString()));
        Assert.Equal(6.32, tensor.Mw, 0.01);
    }

    [Fact]
    public void A_double_couple_matches_the_reference_components()
    {
        var tensor = MomentTensor.DoubleCouple(new NodalPlane(165, 90, 178), 1e18);
        Assert.Equal(-4.99695e17, tensor.Nn, 1e12);
        Assert.Equal(-8.65498e17, tensor.Ne, 1e12);
        Assert.Equal(9.03265e15, tensor.Nd, 1e12);
        Assert.Equal(3.37103e16, tensor.Ed, 1e12);
    }

    [Fact]
    public void Any_angles_survive_normalisation_and_the_round_trip_through_a_tensor()
    {
        var random = new RandomStream(1);
        for (int i = 0; i < 500; i++)
        {
            // Half of the cases fall on multiples of 45°, where planes are vertical or flat.
            double Draw() => i % 2 == 0 ? random.Uniform(-400, 400) : 45 * (random.Index(17) - 8);
            (double strike, double dip, double rake) = (Draw(), Draw(), Draw());
            Direction along = Direction.From(strike, 0), down = Direction.From(strike + 90, dip);
            (double sin, double cos) = Angle.SinCos(rake);
            var expected = MomentTensor.Symmetric(down.Cross(along), (cos * along) - (sin * down));

            foreach (NodalPlane plane in new[] { new NodalPlane(strike, dip, rake), expected.Planes().First, expected.Planes().Second })
            {
                Assert.InRange(plane.DipDeg, 0, 90);
                Assert.Equal(2, MomentTensor.DoubleCouple(plane, 1).Dot(expected), 1e-9);
            }
        }
    }

    [Fact]
    public void A_direction_can_be_printed() => Assert.Equal("(north 1, east 0, down -0.5)", new Direction(1, 0, -0.5).ToString());

    [Fact]
    public void The_Kagan_angle_of_a_turn_about_the_vertical_is_that_turn() =>
        Assert.Equal(25, new NodalPlane(10, 50, 70).KaganAngleDeg(new NodalPlane(35, 50, 70).Auxiliary), 1e-9);

    [Theory]
    [InlineData(345, 90, -178)]
    [InlineData(0, 90, 180)]
    [InlineData(30, 45, 90)]
    [InlineData(70, 90, 90)]
    public void Rounding_noise_does_not_rename_the_planes(double strikeDeg, double dipDeg, double rakeDeg)
    {
        var random = new Faultwave.Numerics.RandomStream(1);
        double Noise() => 1e-14 * random.Gaussian();
        MomentTensor exact = MomentTensor.DoubleCouple(new NodalPlane(strikeDeg, dipDeg, rakeDeg), 1);
        MomentTensor Noisy() => exact + new MomentTensor(Noise(), Noise(), Noise(), Noise(), Noise(), Noise());

        Assert.Single(Enumerable.Range(0, 50).Select(_ => $"{Noisy().Planes()}").Distinct());
    }
}
