using System.Numerics.Tensors;
using Faultwave.Numerics;
using MathNet.Numerics.Distributions;

namespace Faultwave.Scaling.Regression;

/// <summary>
/// The delete-a-group jackknife over events (Kott 2001). Events are dealt into the same groups at every frequency, so that whatever is
/// fitted to several regressions inherits their correlation.
/// </summary>
internal sealed class Jackknife
{
    private readonly int[] groupOfEvent;

    public Jackknife(NetworkAmplitudes network, int mostGroups)
    {
        bool[] recorded = new bool[network.Events.Count];
        foreach (RecordValue record in network.Series.SelectMany(series => series.Amplitudes))
        {
            recorded[record.Event] = true;
        }

        int dealt = 0;
        Groups = Math.Clamp(recorded.Count(true), 2, mostGroups);
        groupOfEvent = Array.ConvertAll(recorded, isRecorded => isRecorded ? dealt++ % Groups : -1);
        Coverage90 = StudentT.InvCDF(0, 1, Groups - 1, 0.95);
    }

    public int Groups { get; }

    /// <summary>The standard errors in half a 90% interval.</summary>
    public double Coverage90 { get; }

    public int GroupOf(int quake) => groupOfEvent[quake];

    /// <summary>The covariance of two estimates, from their values with each group left out.</summary>
    public double Covariance(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double[] centred = new double[Groups];
        TensorPrimitives.Subtract(first, TensorPrimitives.Average(first), centred);
        return (Groups - 1.0) / Groups * Vectors.Dot(centred, second);
    }

    /// <summary>Half the 90% interval of an estimate, or of a given variance if that is larger.</summary>
    public double Margin90(ReadOnlySpan<double> replicates, double leastVariance = 0) =>
        Coverage90 * Math.Sqrt(Math.Max(Covariance(replicates, replicates), Math.Max(leastVariance, 0)));
}
