using Faultwave.Numerics;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>Running sums of every measure, so that memory does not grow with the trials.</summary>
internal sealed class Tally
{
    /// <summary>Stands in for a measure that underflowed to 0, whose logarithm would spoil the sums.</summary>
    private const double Least = 1e-150;

    private const int Moments = 4;

    private readonly Average[] averages;

    /// <summary>For each measure, the sums of ln x, (ln x)², x and x².</summary>
    private readonly double[] sums;

    private int count;

    public Tally(SimulationSettings settings)
    {
        int frequencies = settings.FrequenciesHz.Count;
        averages =
        [
            settings.PeakAverage, settings.PeakAverage, Average.Geometric, Average.Geometric,
            .. Enumerable.Repeat(settings.PsaAverage, frequencies), .. Enumerable.Repeat(settings.FourierAverage, frequencies),
        ];
        sums = new double[Moments * averages.Length];
    }

    public Interval PgaRange { get; private set; } = new(double.PositiveInfinity, 0);

    public Motions Mean => Each((i, at) => averages[i] switch
    {
        Average.Geometric => Math.Exp(sums[at] / count),
        Average.Arithmetic => sums[at + 2] / count,
        _ => Math.Sqrt(sums[at + 3] / count),
    });

    public Motions SigmaLn => Each((_, at) => count < 2 ? 0 : Math.Sqrt(Math.Max(0, sums[at + 1] - (sums[at] * sums[at] / count)) / (count - 1)));

    public static Motions GeometricMean(SimulationSettings settings, Motions[] cases)
    {
        Tally tally = cases.Aggregate(new Tally(settings), (sum, part) => sum.Add(part));
        return cases is [var only] ? only : tally.Each((_, at) => Math.Exp(tally.sums[at] / tally.count));
    }

    public Tally Add(Motions trial)
    {
        double[] values = trial.Flat();
        for (int i = 0; i < values.Length; i++)
        {
            double value = Math.Max(values[i], Least), log = Math.Log(value);
            sums[Moments * i] += log;
            sums[(Moments * i) + 1] += log * log;
            sums[(Moments * i) + 2] += value;
            sums[(Moments * i) + 3] += value * value;
        }

        return Count(1, new Interval(trial.PgaMS2, trial.PgaMS2));
    }

    public Tally Add(Tally other)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += other.sums[i];
        }

        return Count(other.count, other.PgaRange);
    }

    private Tally Count(int trials, Interval pga)
    {
        count += trials;
        PgaRange = new Interval(Math.Min(PgaRange.Low, pga.Low), Math.Max(PgaRange.High, pga.High));
        return this;
    }

    private Motions Each(Func<int, int, double> statistic) =>
        Motions.FromFlat([.. Enumerable.Range(0, averages.Length).Select(i => statistic(i, Moments * i))]);
}
