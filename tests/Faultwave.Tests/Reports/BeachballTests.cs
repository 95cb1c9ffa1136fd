using Faultwave.Numerics;
using Faultwave.Reports.Drawing;
using Faultwave.Sources;

namespace Faultwave.Tests.Reports;

public class BeachballTests
{
    private static readonly FocalSphere Sphere = new(new Pixel(0, 0), 100);

    [Fact]
    public void The_net_is_equal_area_with_north_up_and_east_right()
    {
        Assert.Equal(0, Sphere.Project(Direction.From(0, 0)).DistanceTo(new Pixel(0, -100)), 1e-9);
        Assert.Equal(0, Sphere.Project(Direction.From(90, 30)).DistanceTo(new Pixel(100 * Math.Sqrt(2) * Math.Sin(Math.PI / 6), 0)), 1e-9);
        Assert.Equal(0, (Sphere with { NorthDeg = 90 }).Project(Direction.From(0, 0)).DistanceTo(new Pixel(100, 0)), 1e-9);
    }

    [Fact]
    public void Colour_is_compression_for_any_tensor()
    {
        var random = new RandomStream(2);
        for (int trial = 0; trial < 300; trial++)
        {
            double Next() => random.Gaussian();
            AssertPainted(new MomentTensor(Next(), Next(), Next(), Next(), Next(), Next()), random);
        }
    }

    [Fact]
    public void Colour_is_compression_where_nodal_lines_meet_the_rim_or_vanish()
    {
        var random = new RandomStream(3);
        double[] parts = [-1, 0, 1, 2];
        IEnumerable<MomentTensor> couples =
            from strike in new[] { 0, 45, 90, 200 }
            from dip in new[] { 0, 45, 90 }
            from rake in new[] { 0, 45, 90, 180, -90 }
            select MomentTensor.DoubleCouple(new NodalPlane(strike, dip, rake), 1);
        IEnumerable<MomentTensor> diagonal = from a in parts from b in parts from c in parts select new MomentTensor(a, b, c, 0, 0, 0);
        Assert.All(couples.Concat(diagonal).Where(tensor => tensor.MomentNm > 0), tensor => AssertPainted(tensor, random));
    }

    [Fact]
    public void Stations_crowded_about_an_axis_do_not_cost_it_its_name()
    {
        var ball = new Beachball(MomentTensor.DoubleCouple(new NodalPlane(0, 45, -90), 1))
        {
            Stations = [.. Enumerable.Range(0, 36).Select(i => new FocalStation("S", 10 * i, 6))],
        };
        Assert.Contains("P", ball.ToFigure("f", "").Texts());
    }

    private static void AssertPainted(MomentTensor tensor, RandomStream random)
    {
        (bool ground, List<Pixel>[] caps) = Sphere.Radiation(tensor);
        for (int ray = 0; ray < 60; ray++)
        {
            var direction = Direction.From(random.Uniform(0, 360), random.Uniform(1, 89));
            double amplitude = tensor.Between(direction, direction) / tensor.MomentNm;
            bool painted = ground != caps.Fill(Sphere.Project(direction));
            Assert.True(Math.Abs(amplitude) < 0.02 || amplitude > 0 == painted, $"{tensor.Spherical} at {Sphere.Project(direction)}");
        }
    }
}
