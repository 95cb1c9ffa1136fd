using Faultwave.Earth;

namespace Faultwave.Tests.Earth;

public class LayeredModelTests
{
    private static readonly Layer Mantle = Layer.FromKm(0, 8.1, 4.68, 3.3);

    [Theory]
    [InlineData(5, 3, 6, 2.7, "swapped")]
    [InlineData(-5, 6, 3.5, 2.7, "negative")]
    [InlineData(5, 6000, 3500, 2.7, "m/s and km/s")]
    [InlineData(15000, 6, 3.5, 2.7, "in m?")]
    [InlineData(5, 6, 3.5, 2700, "kg/m3")]
    [InlineData(5, 1.5, 0, 1.03, "top layer")]
    [InlineData(0, 6, 3.5, 2.7, "last row")]
    public void An_unphysical_layer_is_refused_with_its_row(double thickness, double vp, double vs, double density, string cause)
    {
        var error = Assert.Throws<InputException>(() =>
            new LayeredModel("crust", [Layer.FromKm(1, 5, 2.9, 2.5), Layer.FromKm(thickness, vp, vs, density), Mantle]));
        Assert.StartsWith("crust: row 2: ", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void An_interface_belongs_to_the_layer_below()
    {
        var model = new LayeredModel("crust", [Layer.FromKm(0.1, 5, 2.9, 2.5), Layer.FromKm(0.2, 6, 3.5, 2.7), Mantle]);
        Assert.Equal([0, 1, 1, 2, 2], new[] { 0, 100, 299.9, 300, 1e6 }.Select(model.IndexAt));
    }
}
