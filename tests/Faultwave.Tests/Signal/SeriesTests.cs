using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.Tests.Signal;

public class SeriesTests
{
    [Theory]
    [InlineData(1.0)]
    [InlineData(0.37)]
    [InlineData(2.0)]
    [InlineData(3.3)]
    [InlineData(20.0)]
    [InlineData(97.31)]
    public void Resampling_keeps_the_pass_band_in_time_and_removes_what_would_alias(double step)
    {
        double kept = 0.39 / Math.Max(step, 1), start = 40.37 * Math.Max(step, 1);
        double Wanted(double t) => 1e3 + Math.Sin(2 * Math.PI * kept * t);
        double Aliasing(double t) => step > 1.5 ? Math.Sin(2 * Math.PI * 0.51 / step * t) + Math.Cos(2 * Math.PI * 0.43 * t) : 0;
        double[] series = Series((int)(200 * Math.Max(step, 1)), i => Wanted(i) + Aliasing(i));
        double[] resampled = Resampling.Resample(series, 0.01, 0.01 * step, 0.01 * start, 100);
        AssertClose(Series(100, i => Wanted(start + (i * step))), resampled, 1e-4);
    }

    [Fact]
    public void Resampling_to_the_same_instants_changes_nothing_and_gives_zero_outside()
    {
        AssertClose([0, 0, 3, -1, 4, 0], Resampling.Resample([3, -1, 4], 0.1, 0.1, -0.2, 6), 1e-12);
        AssertClose(Series(11, _ => 7), Resampling.Resample(Series(1001, _ => 7), 0.01, 1), 1e-12);
    }

    [Fact]
    public void Detrending_leaves_what_is_orthogonal_to_a_line()
    {
        double[] series = Series(11, i => 5 - (2 * i) + Math.Pow(i - 5, 2));
        Detrend.Linear(series);
        AssertClose(Series(11, i => Math.Pow(i - 5, 2) - 10), series, 1e-12);
    }

    [Fact]
    public void Tapers_are_half_cosines()
    {
        double[] series = Series(8, _ => 2);
        Taper.Cosine(series, 0.25);
        AssertClose([0, 1, 2, 2, 2, 2, 1, 0], series, 1e-15);
        AssertClose([0, 0, 0.5, 1, 1, 0.75, 0.25, 0, 0], Series(9, x => Taper.FourCorner(x, 1, 3, 4, 7)), 1e-15);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(400)]
    public void Correlation_finds_a_fractional_delay(int maxLag)
    {
        double[] late = Series(300, i => Pulse(i - 107.3)), early = Series(250, i => 3 * Pulse(i - 100));
        AssertClose(Series((2 * maxLag) + 1, i => Correlation.AtLag(late, early, i - maxLag)), Correlation.Cross(late, early, maxLag), 1e-11);
        (double lag, double coefficient) = Correlation.Best(late, early, maxLag);
        Assert.Equal(7.3, lag, 0.01);
        Assert.Equal(Pulse(0.3 / Math.Sqrt(2)), coefficient, 1e-9);
    }

    [Fact]
    public void Calculus_is_exact_for_a_parabola()
    {
        AssertClose([0, 0.25, 1, 2.25], Calculus.Integrate([0, 1, 2, 3], 0.5), 1e-15);
        AssertClose([0.5, 1, 2, 2.5], Calculus.Differentiate([0, 0.25, 1, 2.25], 0.5), 1e-15);
    }

    [Fact]
    public void The_analytic_signal_of_a_wave_packet_has_its_envelope_and_phase()
    {
        double[] packet = Series(200, i => Pulse(i - 100) * Math.Cos(i));
        AssertClose(Series(200, i => Pulse(i - 100)), AnalyticSignal.Envelope(packet), 1e-9);
        Assert.Equal(Math.Sin(100), AnalyticSignal.Of(packet)[100].Imaginary, 1e-9);
    }

    [Theory]
    [InlineData(5.0)]
    [InlineData(3.14)]
    public void Konno_Ohmachi_smoothing_follows_its_definition(double centreHz)
    {
        var random = new RandomStream(2);
        double[] hz = Series(200, i => i / 10.0), amplitudes = Series(200, _ => random.Uniform());
        double[] weights =
            [.. hz.Select(f => 40 * Math.Log10(f / centreHz)).Select((x, i) => i == 0 ? 0 : x == 0 ? 1 : Math.Pow(Math.Sin(x) / x, 4))];
        double expected = weights.Zip(amplitudes, (weight, amplitude) => weight * amplitude).Sum() / weights.Sum();
        Assert.Equal(expected, KonnoOhmachi.Smooth(hz, amplitudes, [centreHz])[0], 1e-10);
    }

    private static double Pulse(double offset) => Math.Exp(-offset * offset / 200);

    private static double[] Series(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    private static void AssertClose(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
