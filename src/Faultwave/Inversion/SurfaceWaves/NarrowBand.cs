using System.Numerics;
using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.Inversion.SurfaceWaves;

/// <summary>How a record is split into periods.</summary>
public enum GroupVelocityMethod
{
    /// <summary>The multiple filter exp(-α ((f - f0)/f0)²) of Dziewonski, Bloch and Landisman (1969).</summary>
    Gaussian,

    /// <summary>The moving cos² window of Landisman, Dziewonski and Satô (1969).</summary>
    MovingWindow,
}

/// <summary>A maximum of the envelope in one band.</summary>
/// <param name="FilterPeriodS">The band's centre.</param>
/// <param name="PeriodS">The instantaneous period, to which the time belongs.</param>
/// <param name="TimeS">After the origin.</param>
/// <param name="Amplitude">Of the envelope.</param>
/// <param name="SignalToNoise">The amplitude over the band's noise.</param>
internal readonly record struct GroupArrival(double FilterPeriodS, double PeriodS, double TimeS, double Amplitude, double SignalToNoise);

/// <summary>The analytic signal of a record in a narrow band.</summary>
internal sealed class NarrowBand
{
    /// <summary>The lower quartile of the envelope of noise, over its root mean square: √(-ln 0.75).</summary>
    private const double QuartileOfNoise = 0.5364;

    private readonly Complex[] signal;
    private readonly double noise;

    private NarrowBand(WaveRecord record, double periodS, Complex[] spectrum)
    {
        (PeriodS, signal) = (periodS, AnalyticSignal.FromSpectrum(spectrum)[..record.Samples.Length]);
        Envelope = record with { Samples = Array.ConvertAll(signal, value => value.Magnitude) };
        noise = Statistics.Quantile(Envelope.Samples, 0.25) / QuartileOfNoise;
    }

    public double PeriodS { get; }

    public WaveRecord Envelope { get; }

    /// <summary>The bands of a record. The width is α for the Gaussian filter, and the window's length in periods for the moving window.</summary>
    public static NarrowBand[] Split(WaveRecord record, IReadOnlyList<double> periodsS, GroupVelocityMethod method, double width)
    {
        double reachS = periodsS.Max() * (method == GroupVelocityMethod.Gaussian ? Math.Sqrt(width) : width);
        int length = Fft.LengthFor(record.Samples.Length + (int)(reachS / record.IntervalS) + 2);
        Complex[] spectrum = Fft.Forward(record.Samples, length);
        return [.. periodsS.Select(periodS =>
        {
            double centerBin = length * record.IntervalS / periodS;
            Complex[] band = method == GroupVelocityMethod.Gaussian
                ? [.. spectrum.Select(
                    (value, bin) => width * Math.Pow((bin / centerBin) - 1, 2) is < 40 and var power ? value * Math.Exp(-power) : 0)]
                : [.. spectrum.Zip(MovingWindow(periodS / record.IntervalS, width, length), (value, gain) => value * gain)];
            return new NarrowBand(record, periodS, band);
        })];
    }

    /// <summary>The envelope at a time; NaN outside the record.</summary>
    public double EnvelopeAt(double timeS)
    {
        double position = (timeS - Envelope.StartS) / Envelope.IntervalS;
        return position >= 0 && position < signal.Length - 1
            ? double.Lerp(Envelope.Samples[(int)position], Envelope.Samples[(int)position + 1], position % 1)
            : double.NaN;
    }

    /// <summary>The envelope's maxima between two times, placed between samples by a parabola.</summary>
    public IEnumerable<GroupArrival> Peaks(double fromS, double toS)
    {
        (double[] size, (int first, int end)) = (Envelope.Samples, Envelope.Indices(fromS, toS));
        for (int i = Math.Max(1, first); i < Math.Min(end, size.Length - 1); i++)
        {
            if (size[i] > size[i - 1] && size[i] >= size[i + 1])
            {
                double offset = Search.Vertex((-1, size[i - 1]), (0, size[i]), (1, size[i + 1]));
                double turn = double.Lerp((signal[i] / signal[i - 1]).Phase, (signal[i + 1] / signal[i]).Phase, offset + 0.5);
                if (turn > 0)
                {
                    yield return new GroupArrival(
                        PeriodS, Math.Tau * Envelope.IntervalS / turn, Envelope.TimeS(i + offset), size[i], size[i] / noise);
                }
            }
        }
    }

    /// <summary>
    /// Detrending, a cosine taper, both again, and one Fourier coefficient (Li 1991, section 3.2.1) are linear in the record. Done in
    /// reverse order to the sinusoid they give one filter, which moves the window by every sample at once.
    /// </summary>
    private static IEnumerable<Complex> MovingWindow(double samplesPerPeriod, double periods, int length)
    {
        double halfLength = periods * samplesPerPeriod / 2;
        int reach = (int)halfLength;
        Complex[] Transform(Func<double, double> sinusoid)
        {
            double[] kernel = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(i => sinusoid(2 * i / samplesPerPeriod))],
                centered = new double[length];
            for (int stage = 0; stage < 2; stage++)
            {
                kernel = [.. kernel.Select((value, i) => value * double.CosPi((i - reach) / (2 * halfLength)))];
                Detrend.Linear(kernel);
            }

            kernel.AsSpan(reach).CopyTo(centered);
            kernel.AsSpan(0, reach).CopyTo(centered.AsSpan(length - reach));
            return Fft.Forward(centered, length);
        }

        return Transform(double.CosPi).Zip(Transform(double.SinPi), (even, odd) => (even + (Complex.ImaginaryOne * odd)) / halfLength);
    }
}
