using Faultwave.Sources;
using Faultwave.Synthetics;

namespace Faultwave.Tests.Synthetics;

public class FrequencyGridTests
{
    [Fact]
    public void A_delayed_time_function_comes_back_from_damped_frequencies()
    {
        var grid = new FrequencyGrid(1024, 0.02, 0.2);
        var shape = TimeFunction.CosineRamp(2, 6);
        double[] series = grid.ToTime(grid.SourceSpectrum(shape, delayS: 1.5), 600);
        Assert.All(series, (value, i) => Assert.Equal(shape.RatePerS((i * 0.02) - 1.5), value, 2e-4));
    }
}
