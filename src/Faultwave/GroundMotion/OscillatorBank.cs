using System.Numerics;
using System.Runtime.CompilerServices;

namespace Faultwave.GroundMotion;

/// <summary>
/// Damped oscillators, at rest at the first sample and exact for acceleration that is linear between samples (Nigam and Jennings 1969).
/// Each vector lane is one period. Immutable, so threads may share it.
/// </summary>
internal sealed class OscillatorBank
{
    private readonly double[] periodsS;

    /// <param name="periodsS">Above 0, in any order.</param>
    /// <param name="damping">A fraction of critical, from 0 to below 1.</param>
    /// <param name="intervalS">The record's sampling interval.</param>
    /// <param name="stepsPerPeriod">Intervals are split until a period holds this many steps, so that no peak falls between them; 0 never splits.</param>
    public OscillatorBank(IReadOnlyList<double> periodsS, double damping, double intervalS, int stepsPerPeriod = 10)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(Require.NotNegative(damping, nameof(damping)), 1, nameof(damping));
        this.periodsS = [.. periodsS.Select(period => Require.Positive(period, nameof(periodsS)))];

        // An oscillator faster than the samples only follows them, and its peak lies on one.
        int Splits(int index) => Math.Max(1, (int)Math.Ceiling((stepsPerPeriod * Math.Min(1, intervalS / periodsS[index])) - 0.01));
        Groups =
        [
            .. from alike in Enumerable.Range(0, periodsS.Count).GroupBy(Splits)
               from indices in alike.Chunk(Vector<double>.Count)
               select new OscillatorGroup(indices, [.. indices.Select(index => periodsS[index])], damping, intervalS, alike.Key),
        ];
    }

    /// <summary>The oscillators, a vector at a time.</summary>
    public IReadOnlyList<OscillatorGroup> Groups { get; }

    /// <summary>SD: each period's largest relative displacement, in m for m/s². Only the record's own span is searched.</summary>
    public double[] PeakDisplacements(ReadOnlySpan<double> acceleration)
    {
        double[] peaks = new double[periodsS.Length];
        foreach (OscillatorGroup group in Groups)
        {
            Vector<double> peak = group.Peak(acceleration);
            for (int lane = 0; lane < group.Indices.Count; lane++)
            {
                peaks[group.Indices[lane]] = peak[lane];
            }
        }

        return peaks;
    }

    /// <summary>PSA = ω² SD, in the record's unit.</summary>
    public double[] PseudoAccelerations(ReadOnlySpan<double> acceleration)
    {
        double[] peaks = PeakDisplacements(acceleration);
        for (int i = 0; i < peaks.Length; i++)
        {
            peaks[i] *= Math.Tau * Math.Tau / (periodsS[i] * periodsS[i]);
        }

        return peaks;
    }
}

/// <summary>One vector of oscillators, as the recurrence x[n] = a1 x[n-1] + a2 x[n-2] + b0 g[n] + b1 g[n-1] + b2 g[n-2].</summary>
internal sealed class OscillatorGroup
{
    private readonly Vector<double> a1, a2, b0, b1, b2, firstStep;

    public OscillatorGroup(int[] indices, double[] periodsS, double damping, double intervalS, int splits)
    {
        (Indices, Splits) = (indices, splits);
        double[][] lanes = Array.ConvertAll(periodsS, period => Coefficients(Math.Tau / period, damping, intervalS / splits));
        Vector<double> Gather(int coefficient)
        {
            Span<double> values = stackalloc double[Vector<double>.Count];
            for (int lane = 0; lane < values.Length; lane++)
            {
                values[lane] = lanes[Math.Min(lane, lanes.Length - 1)][coefficient];
            }

            return new Vector<double>(values);
        }

        (a1, a2, b0, b1, b2, firstStep) = (Gather(0), Gather(1), Gather(2), Gather(3), Gather(4), Gather(5));
    }

    private interface IObserver
    {
        void See(Vector<double> displacement);
    }

    /// <summary>The period of each lane, as an index into the bank's periods. Lanes past these repeat the last.</summary>
    public IReadOnlyList<int> Indices { get; }

    /// <summary>Steps to each interval of the record.</summary>
    public int Splits { get; }

    /// <summary>How many displacements <see cref="Displacements"/> writes.</summary>
    public int Steps(int samples) => Math.Max(0, samples - 1) * Splits;

    public Vector<double> Peak(ReadOnlySpan<double> acceleration) => Run(acceleration, default(PeakObserver)).Peak;

    /// <summary>The relative displacement after every step.</summary>
    public void Displacements(ReadOnlySpan<double> acceleration, Span<Vector<double>> history) => Run(acceleration, new HistoryObserver(history));

    /// <summary>a1, a2, b0, b1, b2, and the weight of the first sample in the first step.</summary>
    private static double[] Coefficients(double omega, double damping, double stepS)
    {
        // With the pole s, x = Im(z)/ω_d where z' = s z - g. Over a step z gains -h ((φ1 - φ2) g_old + φ2 g_new).
        double damped = omega * Math.Sqrt(1 - (damping * damping));
        Complex sh = new Complex(-damping * omega, damped) * stepS, pole = Complex.Exp(sh), phi2 = (pole - 1 - sh) / (sh * sh);
        if (omega * stepS < 0.01)
        {
            phi2 = (1 + (sh / 3 * (1 + (sh / 4 * (1 + (sh / 5 * (1 + (sh / 6)))))))) / 2;
        }

        Complex fresh = -stepS / damped * phi2, old = -stepS / damped * (1 + (sh * phi2) - phi2), mirror = Complex.Conjugate(pole);
        return
        [
            2 * pole.Real, -Math.Exp(2 * sh.Real), fresh.Imaginary, (old - (mirror * fresh)).Imaginary, -(mirror * old).Imaginary, old.Imaginary,
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TObserver Run<TObserver>(ReadOnlySpan<double> acceleration, TObserver observer)
        where TObserver : struct, IObserver, allows ref struct
    {
        // Transposed direct form: next and later hold what is already known of the two coming displacements.
        double start = acceleration.IsEmpty ? 0 : acceleration[0], share = 1.0 / Splits;
        Vector<double> next = firstStep * start, later = b2 * start, x = default;
        (Vector<double> c1, Vector<double> c2, Vector<double> d0, Vector<double> d1, Vector<double> d2) = (a1, a2, b0, b1, b2);
        int splits = Splits;
        for (int i = 1; i < acceleration.Length; i++)
        {
            Vector<double> ground = new(acceleration[i]);
            for (int left = splits - 1; left > 0; left--)
            {
                Vector<double> between = ground - new Vector<double>(left * share * (acceleration[i] - acceleration[i - 1]));
                Step(between, c1, c2, d0, d1, d2, ref x, ref next, ref later);
                observer.See(x);
            }

            Step(ground, c1, c2, d0, d1, d2, ref x, ref next, ref later);
            observer.See(x);
        }

        return observer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(
        Vector<double> ground, Vector<double> a1, Vector<double> a2, Vector<double> b0, Vector<double> b1, Vector<double> b2,
        ref Vector<double> x, ref Vector<double> next, ref Vector<double> later)
    {
        Vector<double> known = Vector.MultiplyAddEstimate(b0, ground, next);
        next = Vector.MultiplyAddEstimate(a2, x, Vector.MultiplyAddEstimate(b1, ground, later));
        later = b2 * ground;
        x = Vector.MultiplyAddEstimate(a1, x, known);
    }

    private struct PeakObserver : IObserver
    {
        public Vector<double> Peak;

        public void See(Vector<double> displacement) => Peak = Vector.MaxNative(Peak, Vector.Abs(displacement));
    }

    private ref struct HistoryObserver(Span<Vector<double>> history) : IObserver
    {
        private readonly Span<Vector<double>> history = history;
        private int count;

        public void See(Vector<double> displacement) => history[count++] = displacement;
    }
}
