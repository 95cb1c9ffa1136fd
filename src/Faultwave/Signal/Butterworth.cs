using System.Numerics;

namespace Faultwave.Signal;

/// <summary>
/// A Butterworth filter, 3 dB down at its corners. The band-pass is the transformed low-pass prototype, with <see cref="Poles"/>
/// poles at each corner, as in SAC, SciPy and ObsPy. Run in both directions, a filter has the square of its gain.
/// </summary>
internal sealed record Butterworth
{
    private const int MostPoles = 20;

    private Butterworth(double? lowHz, double? highHz, int poles)
    {
        if (poles is < 1 or > MostPoles)
        {
            throw new InputException(Invariant($"a Butterworth filter has 1 to {MostPoles} poles, not {poles}."));
        }

        if (lowHz is not (null or (> 0 and < double.PositiveInfinity)) || highHz is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new InputException("a filter's corner must be a frequency above 0 Hz.");
        }

        if (lowHz >= highHz)
        {
            throw new InputException(Invariant($"the band {lowHz:G6} to {highHz:G6} Hz is empty. Give the lower frequency first."));
        }

        (LowHz, HighHz, Poles) = (lowHz, highHz, poles);
    }

    /// <summary>The lower edge of the pass band; null for a low-pass.</summary>
    public double? LowHz { get; }

    /// <summary>The upper edge of the pass band; null for a high-pass.</summary>
    public double? HighHz { get; }

    public int Poles { get; }

    public static Butterworth LowPass(double cornerHz, int poles) => new(null, cornerHz, poles);

    public static Butterworth HighPass(double cornerHz, int poles) => new(cornerHz, null, poles);

    public static Butterworth BandPass(double lowHz, double highHz, int poles) => new(lowHz, highHz, poles);

    /// <summary>The recursive filter for a sampling interval: the bilinear transform with prewarped corners.</summary>
    public DigitalFilter Sampled(double intervalS)
    {
        double topHz = HighHz ?? LowHz!.Value, nyquistHz = 0.5 / intervalS;
        if (!(topHz < nyquistHz))
        {
            throw new InputException(Invariant(
                $"the filter corner {topHz:G6} Hz is not below the Nyquist frequency of {nyquistHz:G6} Hz. Lower it, or use faster sampling."));
        }

        return new DigitalFilter([.. Sections(hz => Math.Tan(Math.PI * hz * intervalS)).Select(section => section.Bilinear())], intervalS);
    }

    /// <summary>The response of the continuous, causal filter, at an angular frequency ω - iσ that may carry damping.</summary>
    public Complex AnalogResponse(Complex angularFrequency) => Sections(hz => 2 * Math.PI * hz)
        .Aggregate(Complex.One, (product, section) => product * section.At(Complex.ImaginaryOne * angularFrequency));

    /// <summary>The magnitude of <see cref="AnalogResponse"/>, in closed form.</summary>
    public double Gain(double frequencyHz)
    {
        double prototype = (LowHz, HighHz) switch
        {
            ({ } low, { } high) => (frequencyHz - (low * high / frequencyHz)) / (high - low),
            ({ } low, _) => low / frequencyHz,
            _ => frequencyHz / HighHz!.Value,
        };
        return 1 / Math.Sqrt(1 + Math.Pow(prototype, 2 * Poles));
    }

    private IEnumerable<AnalogSection> Sections(Func<double, double> toAngular)
    {
        double low = toAngular(LowHz ?? 0), high = toAngular(HighHz ?? 0), width = high - low;
        for (int k = 0; k < Poles / 2; k++)
        {
            (double sin, double cos) = double.SinCosPi((k + 0.5) / Poles);
            if (LowHz is null)
            {
                yield return new(0, 0, high * high, 1, 2 * sin * high, high * high);
            }
            else if (HighHz is null)
            {
                yield return new(1, 0, 0, 1, 2 * sin * low, low * low);
            }
            else
            {
                Complex half = new Complex(-sin, cos) * width / 2, root = Complex.Sqrt((half * half) - (low * high));
                foreach (Complex pole in new[] { half + root, half - root })
                {
                    yield return new(0, width, 0, 1, -2 * pole.Real, pole.Magnitude * pole.Magnitude);
                }
            }
        }

        if (Poles % 2 == 1)
        {
            yield return LowHz is null ? new(0, 0, high, 0, 1, high)
                : HighHz is null ? new(0, 1, 0, 0, 1, low)
                : new(0, width, 0, 1, width, low * high);
        }
    }

    /// <summary>(N2 s² + N1 s + N0) / (D2 s² + D1 s + D0).</summary>
    private readonly record struct AnalogSection(double N2, double N1, double N0, double D2, double D1, double D0)
    {
        public Complex At(Complex s) => ((((N2 * s) + N1) * s) + N0) / ((((D2 * s) + D1) * s) + D0);

        /// <summary>Substitutes s = (1 - 1/z) / (1 + 1/z).</summary>
        public Biquad Bilinear()
        {
            double norm = D2 + D1 + D0;
            return D2 == 0
                ? new((N1 + N0) / norm, (N0 - N1) / norm, 0, (D0 - D1) / norm, 0)
                : new((N2 + N1 + N0) / norm, 2 * (N0 - N2) / norm, (N2 - N1 + N0) / norm, 2 * (D0 - D2) / norm, (D2 - D1 + D0) / norm);
        }
    }
}
