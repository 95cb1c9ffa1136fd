using System.Numerics;
using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.Tests.Signal;

public class FilterTests
{
    private const double IntervalS = 0.025;

    private static readonly Butterworth[] Filters =
        [Butterworth.LowPass(5, 4), Butterworth.HighPass(2, 3), Butterworth.BandPass(1, 6, 4), Butterworth.BandPass(1, 6, 3),
            Butterworth.LowPass(9, 1)];

    // From scipy.signal.butter and sosfilt, on an impulse at sample 20 of 64.
    [Theory]
    [InlineData(0, 0.26425889716574125, 0.0007876995687813367, -0.033851613505531834)]
    [InlineData(1, -0.17967997892968818, -0.015878717093985622, -0.05663631212605567)]
    [InlineData(2, 0.1546421863337042, 0.04076965377990433, -0.09695023054229837)]
    [InlineData(3, 0.147230170479459, 0.03895807564933593, -0.08904082311274539)]
    public void Impulse_responses_match_SciPy(int filter, double causal23, double causal40, double zeroPhase15)
    {
        double[] causal = Impulse(64, 20), zeroPhase = Impulse(64, 20);
        Filters[filter].Sampled(IntervalS).Apply(causal);
        Filters[filter].Sampled(IntervalS).ApplyZeroPhase(zeroPhase);
        Assert.Equal(causal23, causal[23], 1e-13);
        Assert.Equal(causal40, causal[40], 1e-13);
        Assert.Equal(zeroPhase15, zeroPhase[15], 1e-13);
    }

    [Fact]
    public void The_damped_response_is_the_transform_of_the_impulse_response()
    {
        var omega = new Complex(2 * Math.PI * 3, -0.2);
        foreach (DigitalFilter filter in Filters.Select(design => design.Sampled(IntervalS)))
        {
            double[] causal = Impulse(2000, 1000), zeroPhase = Impulse(2000, 1000);
            filter.Apply(causal);
            filter.ApplyZeroPhase(zeroPhase);
            Assert.InRange((Transform(causal) - filter.Response(omega)).Magnitude, 0, 1e-9);
            Assert.InRange((Transform(zeroPhase) - (filter.Response(omega) * filter.Response(-omega))).Magnitude, 0, 1e-9);
        }

        Complex Transform(double[] series) => series
            .Select((value, i) => value * Complex.Exp(-Complex.ImaginaryOne * omega * (i - 1000) * IntervalS)).Aggregate(Complex.Add);
    }

    [Fact]
    public void The_analog_response_has_the_closed_form_gain_and_is_the_limit_of_fine_sampling()
    {
        foreach ((Butterworth filter, double hz) in Filters.SelectMany(filter => new[] { 0.3, 1, 4, 15 }.Select(hz => (filter, hz))))
        {
            Complex analog = filter.AnalogResponse(2 * Math.PI * hz);
            Assert.Equal(filter.Gain(hz), analog.Magnitude, 1e-12);
            Assert.InRange((analog - filter.Sampled(1e-4).Response(2 * Math.PI * hz)).Magnitude, 0, 1e-4);
        }
    }

    [Fact]
    public void A_bank_equals_its_filters_run_one_by_one()
    {
        var random = new RandomStream(1);
        double[] noise = [.. Enumerable.Range(0, 700).Select(_ => random.Gaussian())];
        DigitalFilter[] filters = [.. Filters.Concat(Filters).Select((filter, i) => filter.Sampled(IntervalS / (1 + i)))];
        double[][] outputs = [.. filters.Select(_ => new double[noise.Length])];
        new FilterBank(filters).Apply(noise, outputs);
        foreach ((DigitalFilter filter, double[] output) in filters.Zip(outputs))
        {
            double[] alone = [.. noise];
            filter.Apply(alone);
            Assert.Equal(alone, output, (a, b) => Math.Abs(a - b) < 1e-10);
        }
    }

    [Fact]
    public void Impossible_corners_are_refused()
    {
        Assert.Contains("Nyquist", Assert.Throws<InputException>(() => Butterworth.BandPass(1, 20, 4).Sampled(IntervalS)).Message);
        Assert.Throws<InputException>(() => Butterworth.BandPass(2, 1, 4));
        Assert.Throws<InputException>(() => Butterworth.HighPass(double.NaN, 4));
        Assert.Throws<InputException>(() => Butterworth.LowPass(1, 0));
    }

    private static double[] Impulse(int length, int at) => [.. Enumerable.Range(0, length).Select(i => i == at ? 1.0 : 0)];
}
