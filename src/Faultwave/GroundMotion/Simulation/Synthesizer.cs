using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Faultwave.Numerics;
using Faultwave.Signal;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>Makes and measures one trial after another, in buffers that it keeps. Each thread has its own.</summary>
internal sealed class Synthesizer(SimulationSettings settings, OscillatorBank oscillators)
{
    private const int SmoothedBins = 5;

    private readonly WindowedNoise noise = new(settings.Window);
    private float[] streams = [];
    private double[] transform = [];
    private Complex[] spectrum = [];

    /// <summary>One trial's measures, and its acceleration in m/s², which lasts until the next trial.</summary>
    public Motions Run(RecordPlan plan, RandomStream random, out Span<double> acceleration)
    {
        if (spectrum.Length <= plan.Length / 2)
        {
            (spectrum, transform) = (new Complex[(plan.Length / 2) + 1], new double[plan.Length + 2]);
        }

        Span<Complex> bins = spectrum.AsSpan(0, (plan.Length / 2) + 1);
        MixNoise(plan, random);
        Filter(plan, bins);
        Perturb(plan, random, bins);
        double[] fourier = FourierAmplitudes(plan, bins);

        acceleration = Fft.InverseInPlace(bins)[..plan.Length];
        Span<double> used = acceleration[..plan.Used];
        var peaks = IntensityMeasures.Of(used, settings.IntervalS, transform);
        return new Motions(peaks.PgaMS2, peaks.PgvMS, peaks.AriasMS, peaks.Duration5To75S, oscillators.PseudoAccelerations(used), fourier);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddFiltered(ReadOnlySpan<Complex> white, double[] gains, Span<Complex> bins)
    {
        ReadOnlySpan<Vector128<double>> from = MemoryMarshal.Cast<Complex, Vector128<double>>(white);
        Span<Vector128<double>> to = MemoryMarshal.Cast<Complex, Vector128<double>>(bins);
        for (int bin = 0; bin < to.Length; bin++)
        {
            to[bin] += from[bin] * gains[bin];
        }
    }

    /// <summary>Moves a stream into the transform's buffer, and leaves it silent for the next trial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Take(Span<float> stream, Span<double> samples)
    {
        Span<Vector128<float>> from = MemoryMarshal.Cast<float, Vector128<float>>(stream);
        Span<Vector128<double>> to = MemoryMarshal.Cast<double, Vector128<double>>(samples);
        for (int i = 0; i < from.Length; i++)
        {
            (to[2 * i], to[(2 * i) + 1], from[i]) = (Vector128.WidenLower(from[i]), Vector128.WidenUpper(from[i]), default);
        }
    }

    /// <summary>The empirical filter's scatter, and then the pulse, which takes its share of each amplitude from the noise.</summary>
    private static void Perturb(RecordPlan plan, RandomStream random, Span<Complex> bins)
    {
        for (int bin = 0; plan.SigmasLn is not null && bin < bins.Length; bin++)
        {
            bins[bin] *= Math.Exp(plan.SigmasLn[bin] * random.Gaussian());
        }

        for (int bin = 1; plan.Pulse is not null && bin < bins.Length; bin++)
        {
            double amplitude = bins[bin].Magnitude;
            bins[bin] = plan.Pulse[bin] + (amplitude > 0 ? bins[bin] / amplitude * Math.Abs(amplitude - plan.Pulse[bin].Magnitude) : 0);
        }
    }

    /// <summary>Adds each subfault's own noise, at its delay, to the stream of every shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MixNoise(RecordPlan plan, RandomStream random)
    {
        SharedShape[] shapes = plan.Paths.Shapes;
        if (streams.Length < (shapes.Length * plan.Length) + WindowedNoise.Lanes)
        {
            streams = new float[(shapes.Length * plan.Length) + WindowedNoise.Lanes];
        }

        SubfaultPath[] paths = plan.Paths.Paths;
        for (int i = 0; i < paths.Length; i++)
        {
            double delayS = paths[i].ArrivalS - plan.FirstArrivalS + (random.Uniform() * paths[i].Source.RiseTimeS);
            int start = plan.Lead + (int)(delayS / settings.IntervalS);
            (int body, int ramp) = settings.Window.Samples(paths[i].DurationS, settings.IntervalS);
            Span<float> burst = noise.Next(random, body, ramp, out float energy);
            ReadOnlySpan<Vector512<float>> from = MemoryMarshal.Cast<float, Vector512<float>>(burst);
            for (int k = 0; energy > 0 && k < shapes.Length; k++)
            {
                // By Parseval's theorem, unit energy is a spectrum of unit mean square (Boore 2003).
                var factor = Vector512.Create((float)shapes[k].Weights[i] / MathF.Sqrt(energy));
                Span<Vector512<float>> to = MemoryMarshal.Cast<float, Vector512<float>>(streams.AsSpan((k * plan.Length) + start, burst.Length));
                for (int j = 0; j < to.Length; j++)
                {
                    to[j] = Vector512.MultiplyAddEstimate(from[j], factor, to[j]);
                }
            }
        }
    }

    private void Filter(RecordPlan plan, Span<Complex> bins)
    {
        bins.Clear();
        for (int k = 0; k < plan.Filters.Length; k++)
        {
            Take(streams.AsSpan(k * plan.Length, plan.Length), transform);
            AddFiltered(Fft.ForwardInPlace(transform.AsSpan(0, plan.Length + 2)), plan.Filters[k], bins);
        }
    }

    /// <summary>The root mean square of the nearest five bins, taken relative to the smooth level so that its slope adds no bias.</summary>
    private double[] FourierAmplitudes(RecordPlan plan, ReadOnlySpan<Complex> bins)
    {
        double[] amplitudes = new double[plan.OutputLevels.Length];
        for (int i = 0; i < amplitudes.Length; i++)
        {
            int nearest = (int)Math.Round(settings.FrequenciesHz[i] * plan.Length * settings.IntervalS);
            int first = Math.Clamp(nearest - (SmoothedBins / 2), 1, bins.Length - SmoothedBins);
            double power = 0;
            for (int bin = first; bin < first + SmoothedBins; bin++)
            {
                Complex white = plan.Levels[bin] > 0 ? bins[bin] / plan.Levels[bin] : 1 / settings.IntervalS;
                power += (white.Real * white.Real) + (white.Imaginary * white.Imaginary);
            }

            amplitudes[i] = plan.OutputLevels[i] * settings.IntervalS * Math.Sqrt(power / SmoothedBins);
        }

        return amplitudes;
    }
}
