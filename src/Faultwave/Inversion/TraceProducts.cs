using System.Numerics;
using System.Runtime.CompilerServices;
using Faultwave.Numerics;

namespace Faultwave.Inversion;

/// <summary>
/// All that a misfit needs of one trace at one depth: the products of its elementary seismograms (couple × pulse) with each other and with
/// the record at every lag. With them no step of the search touches a sample.
/// </summary>
internal sealed class TraceProducts
{
    private readonly int count, stride;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TraceProducts(FitTarget target, int depth, PulseTrain pulses, Complex[] scratch)
    {
        (count, stride) = (target.Count, pulses.Stride);
        int couples = target.Couples.Length, lead = (pulses.Count - 1) * stride;
        var series = new double[couples][];
        for (int c = 0; c < couples; c++)
        {
            series[c] = target.Series(target.Greens[depth][target.Trace.Component, target.Couples[c]], pulses.Spectrum(target.Grid), lead, scratch);
        }

        Gram = new double[Triangular(couples)][];
        for (int c = 0; c < couples; c++)
        {
            for (int other = 0; other <= c; other++)
            {
                double[] gram = Gram[Triangular(c) + other] = new double[Triangular(pulses.Count)];
                AddGram(series[c], series[other], pulses.Count, other == c ? 1 : 0.5, gram);
                if (other != c)
                {
                    AddGram(series[other], series[c], pulses.Count, 0.5, gram);
                }
            }
        }

        int lags = target.Lags, row = couples * lags;
        Cross = new double[pulses.Count * row];
        for (int k = 0; k < pulses.Count; k++)
        {
            for (int c = 0, at = k * row; c < couples; c++)
            {
                for (int lag = 0; lag < lags; lag++, at++)
                {
                    Cross[at] = k > 0 && lag + stride < lags
                        ? Cross[at - row + stride] + Step(target.Window, lag, series[c], lead - (k * stride))
                        : Dot(target.Window, lag, series[c], lead - (k * stride));
                }
            }
        }
    }

    /// <summary>By pair of couples and then pair of pulses, each a lower triangle row after row, and symmetrised in both.</summary>
    public double[][] Gram { get; }

    /// <summary>By pulse, couple and lag.</summary>
    public double[] Cross { get; }

    /// <summary>The elements in so many rows of a lower triangle.</summary>
    public static int Triangular(int rows) => rows * (rows + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGram(double[] a, double[] b, int pulses, double share, double[] gram)
    {
        int lead = (pulses - 1) * stride;
        for (int apart = 0; apart < pulses; apart++)
        {
            double sum = 0;
            for (int k = apart; k < pulses; k++)
            {
                int i = lead - (k * stride), j = i + (apart * stride);
                sum = k == apart ? Dot(a, i, b, j) : sum + Step(a, i, b, j);
                gram[Triangular(k) + k - apart] += share * sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Dot(double[] a, int i, double[] b, int j) => Vectors.Dot(a.AsSpan(i, count), b.AsSpan(j, count));

    /// <summary>What <see cref="Dot"/> gains when both series start one stride earlier: their heads enter and their tails leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Step(double[] a, int i, double[] b, int j)
    {
        double change = 0;
        for (int n = 0; n < stride; n++)
        {
            change += (a[i + n] * b[j + n]) - (a[i + count + n] * b[j + count + n]);
        }

        return change;
    }
}
