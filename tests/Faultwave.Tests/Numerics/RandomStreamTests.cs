using Faultwave.Numerics;

namespace Faultwave.Tests.Numerics;

public class RandomStreamTests
{
    [Fact]
    public void Gaussian_numbers_have_the_normal_quantiles()
    {
        var random = new RandomStream(7);
        double[] values = [.. Enumerable.Range(0, 100_000).Select(_ => random.Gaussian())];
        Assert.Equal(-1.645, Statistics.Interval90(values).Low, 0.03);
        Assert.Equal(1.645, Statistics.Interval90(values).High, 0.03);
        Assert.Equal(1, Statistics.StandardDeviation(values), 0.01);
        Assert.Equal(1, Statistics.RobustDeviation(values), 0.02);
    }

    [Fact]
    public void Each_seed_and_index_names_its_own_stream()
    {
        ulong[] firsts = [.. from seed in Enumerable.Range(0, 20) from i in Enumerable.Range(0, 20) from j in Enumerable.Range(0, 20)
                             select new RandomStream(seed, i, j).NextBits()];
        Assert.Equal(firsts.Length, firsts.Distinct().Count());
        Assert.Equal(firsts[0], new RandomStream(0, 0, 0).NextBits());
    }
}
