using System.Numerics;
using Faultwave.Sources;

namespace Faultwave.Tests.Sources;

public class TimeFunctionTests
{
    [Theory]
    [InlineData(1e-4, 0)]
    [InlineData(0.011, -0.001)]
    [InlineData(2.7, -0.05)]
    [InlineData(60, -0.1)]
    public void A_triangle_has_the_squared_sinc_spectrum(double real, double imaginary)
    {
        var omega = new Complex(real, imaginary);
        Complex sinc = Complex.Sin(omega * 0.4) / (omega * 0.4);
        Complex expected = sinc * sinc * Complex.Exp(-Complex.ImaginaryOne * omega * 0.8);
        Assert.InRange((TimeFunction.Triangle(1.6).Spectrum(omega) - expected).Magnitude, 0, 1e-12);
    }

    [Fact]
    public void A_triangle_has_its_rate_at_its_peak() => Assert.Equal(1, TimeFunction.Triangle(2).RatePerS(1));

    [Fact]
    public void Shapes_have_unit_area_and_their_centroid()
    {
        TimeFunction[] shapes = [TimeFunction.Trapezoid(0, 8), TimeFunction.CosineRamp(3, 8), TimeFunction.OverlappingTriangles(2, [1, 5, 1])];
        foreach (TimeFunction shape in shapes)
        {
            Assert.Equal(1, shape.Spectrum(0).Real, 1e-12);
            Assert.Equal(4, shape.CentroidS, 1e-12);
        }
    }
}
