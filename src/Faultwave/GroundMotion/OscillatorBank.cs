using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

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
        var groups = new List<OscillatorGroup>();
        int[] order = new int[periodsS.Count];
        double[] sorted = (double[])this.periodsS.Clone();
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = i;
        }

        Array.Sort(sorted, order);
        for (int first = 0, end = 1; first < order.Length; end++)
        {
            if (end == order.Length || end - first == Lanes.Count || Splits(order[end]) != Splits(order[first]))
            {
                groups.Add(new OscillatorGroup(order[first..end], sorted[first..end], damping, intervalS, Splits(order[first])));
                first = end;
            }
        }

        Groups = groups;
    }

    /// <summary>The oscillators, a vector at a time.</summary>
    public IReadOnlyList<OscillatorGroup> Groups { get; }

    /// <summary>SD: each period's largest relative displacement, in m for m/s². Only the record's own span is searched.</summary>
    public double[] PeakDisplacements(ReadOnlySpan<double> acceleration)
    {
        double[] peaks = new double[periodsS.Length];
        foreach (OscillatorGroup group in Groups)
        {
            Lanes peak = group.Peak(acceleration);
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
    private readonly Lanes a1, a2, b0, b1, b2, firstStep;

    public OscillatorGroup(int[] indices, double[] periodsS, double damping, double intervalS, int splits)
    {
        (Indices, Splits) = (indices, splits);
        double[][] lanes = Array.ConvertAll(periodsS, period => Coefficients(Math.Tau / period, damping, intervalS / splits));
        Lanes Gather(int coefficient)
        {
            Span<double> values = stackalloc double[Lanes.Count];
            for (int lane = 0; lane < values.Length; lane++)
            {
                values[lane] = lanes[Math.Min(lane, lanes.Length - 1)][coefficient];
            }

            return Vector512.Create<double>(values);
        }

        (a1, a2, b0, b1, b2, firstStep) = (Gather(0), Gather(1), Gather(2), Gather(3), Gather(4), Gather(5));
    }

    private interface IObserver
    {
        void See(Lanes displacement);
    }

    /// <summary>The period of each lane, as an index into the bank's periods. Lanes past these repeat the last.</summary>
    public IReadOnlyList<int> Indices { get; }

    /// <summary>Steps to each interval of the record.</summary>
    public int Splits { get; }

    /// <summary>How many displacements <see cref="Displacements"/> writes.</summary>
    public int Steps(int samples) => Math.Max(0, samples - 1) * Splits;

    public Lanes Peak(ReadOnlySpan<double> acceleration) => Run(acceleration, default(PeakObserver)).Peak;

    /// <summary>The relative displacement after every step.</summary>
    public void Displacements(ReadOnlySpan<double> acceleration, Span<Lanes> history) => Run(acceleration, new HistoryObserver(history));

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
        // Next and later hold the ground's part in the two coming displacements, so that each step waits for one product only.
        double before = acceleration.IsEmpty ? 0 : acceleration[0], share = 1.0 / Splits;
        Lanes next = firstStep * before, later = b2 * before, x = default, earlier = default;
        (Lanes c1, Lanes c2, Lanes d0, Lanes d1, Lanes d2) = (a1, a2, b0, b1, b2);
        int splits = Splits;
        for (int i = 1; i < acceleration.Length; i++)
        {
            double now = acceleration[i], change = share * (now - before), between = splits == 1 ? now : before + change;
            for (int left = splits; left > 0; left--, between += change)
            {
                var ground = Vector512.Create(between);
                Lanes known = Vector512.MultiplyAddEstimate(c2, earlier, Vector512.MultiplyAddEstimate(d0, ground, next));
                next = Vector512.MultiplyAddEstimate(d1, ground, later);
                later = d2 * ground;
                earlier = x;
                x = Vector512.MultiplyAddEstimate(c1, x, known);
                observer.See(x);
            }

            before = now;
        }

        return observer;
    }

    private struct PeakObserver : IObserver
    {
        public Lanes Peak;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void See(Lanes displacement) => Peak = Vector512.MaxNative(Peak, Vector512.Abs(displacement));
    }

    private ref struct HistoryObserver(Span<Lanes> history) : IObserver
    {
        private readonly Span<Lanes> history = history;
        private int count;

        public void See(Lanes displacement) => history[count++] = displacement;
    }
}
