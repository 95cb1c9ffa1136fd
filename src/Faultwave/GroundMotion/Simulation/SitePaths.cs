using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>A subfault's waves at a site.</summary>
/// <param name="Source">The subfault.</param>
/// <param name="DistanceKm">From its centre.</param>
/// <param name="ArrivalS">After the origin time.</param>
/// <param name="DurationS">Its rise time plus the path's duration.</param>
internal sealed record SubfaultPath(Subfault Source, double DistanceKm, double ArrivalS, double DurationS);

/// <summary>
/// The paths from a rupture to a site, and the part of each subfault's spectrum that is its own: moment, corner, spreading and Q.
/// These parts are smooth and much alike, so a few shapes span them all, and noise needs one transform a shape, not two a subfault.
/// </summary>
internal sealed class SitePaths
{
    /// <summary>The share of the power at any frequency that the shapes may misplace among the subfaults. None of it is lost.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>Keeps the spreading finite at a site on top of a subfault's centre.</summary>
    private const double LeastDistanceKm = 0.01;

    private const double NearSourceKm = 50;

    /// <summary>For each node, the subfaults' amplitudes as a unit vector; then what the shapes so far leave of it.</summary>
    private readonly double[][] columns;

    public SitePaths(Rupture rupture, Site site, StochasticModel model, FrequencyNodes nodes, bool nearSourceFilter)
    {
        Paths = [.. rupture.Subfaults.Where(cell => cell.MomentNm > 0).Select(cell => PathOf(cell, site, model))];
        LogLevels = new double[nodes.Count];
        columns = new double[nodes.Count][];
        double nearestKm = Paths.Min(path => path.DistanceKm), momentNm = rupture.Scenario.MomentNm;
        double[] extraKm = Array.ConvertAll(Paths, path => path.DistanceKm - nearestKm);
        double[] levels = Array.ConvertAll(Paths, path => path.Source.MomentNm / momentNm * model.Spreading.At(path.DistanceKm));
        double[] inverseCorners = Array.ConvertAll(Paths, path => 1 / (path.Source.EffectiveCornerHz * path.Source.EffectiveCornerHz));
        double[]? nearSource = nearSourceFilter ? Array.ConvertAll(Paths, NearSourceLogGain) : null;
        for (int node = 0; node < nodes.Count; node++)
        {
            // The nearest subfault's attenuation is kept apart as a logarithm, since it can underflow.
            double hz = nodes.Hz[node], attenuation = model.AttenuationPerKm(hz);
            double[] column = columns[node] = new double[Paths.Length];
            TensorPrimitives.Multiply(extraKm, -attenuation, column);
            if (nearSource is not null)
            {
                TensorPrimitives.MultiplyAdd(nearSource, Math.Clamp(1 - (1.429 * Math.Log10(hz)), 0, 1), column, column);
            }

            TensorPrimitives.Max(column, -100, column);
            TensorPrimitives.Exp(column, column);
            double norm = Normalize(column, levels, inverseCorners, hz);
            LogLevels[node] = Math.Log(norm * momentNm * rupture.LevelPerMoment) - (attenuation * nearestKm);
        }
    }

    /// <summary>Of the subfaults that slip.</summary>
    public SubfaultPath[] Paths { get; }

    /// <summary>At each node, ln of the root sum of squares of the subfaults' parts, in N m.</summary>
    public double[] LogLevels { get; }

    /// <summary>Subfault i's part at node n is exp(LogLevels[n]) times the sum over shapes of Weights[i] Gains[n].</summary>
    public IReadOnlyList<(double[] Weights, double[] Gains)> Shapes => field ??= Factorize();

    public static SubfaultPath PathOf(Subfault cell, Site site, StochasticModel model)
    {
        double distanceKm = Math.Max(LeastDistanceKm, (cell.CenterKm - site.PositionKm).Length);
        return new SubfaultPath(cell, distanceKm, cell.OnsetS + (distanceKm / model.VsKmS), cell.RiseTimeS + model.PathDuration.At(distanceKm));
    }

    /// <summary>EXSIM14's factor at and below 1 Hz: 10^0.2 above the subfault, falling to 1 at 50 km.</summary>
    private static double NearSourceLogGain(SubfaultPath path) => path.DistanceKm >= NearSourceKm
        ? 0
        : 0.2 * Math.Log(10) * double.CosPi(0.5 * (path.DistanceKm - path.Source.CenterKm.Down) / (NearSourceKm - path.Source.CenterKm.Down));

    /// <summary>Applies the levels and Brune's falloff, scales to a unit vector, and returns the length that it had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Normalize(double[] column, double[] levels, double[] inverseCorners, double hz)
    {
        for (int i = 0; i < column.Length; i++)
        {
            column[i] *= levels[i] / (1 + (hz * hz * inverseCorners[i]));
        }

        double norm = TensorPrimitives.Norm<double>(column);
        TensorPrimitives.Multiply(column, 1 / norm, column);
        return norm;
    }

    /// <summary>Gram-Schmidt with pivoting: each new shape is what is left of the worst-fitted node.</summary>
    private List<(double[] Weights, double[] Gains)> Factorize()
    {
        var shapes = new List<(double[] Weights, double[] Gains)>();
        double[] left = [.. Enumerable.Repeat(1.0, columns.Length)];
        for (int pivot = columns.Length / 2; left[pivot] > Tolerance; pivot = Array.IndexOf(left, left.Max()))
        {
            double[] weights = new double[Paths.Length], gains = new double[columns.Length];
            TensorPrimitives.Multiply(columns[pivot], 1 / TensorPrimitives.Norm<double>(columns[pivot]), weights);
            for (int node = 0; node < columns.Length; node++)
            {
                gains[node] = TensorPrimitives.Dot<double>(weights, columns[node]);
                TensorPrimitives.MultiplyAdd(weights, -gains[node], columns[node], columns[node]);
                left[node] -= gains[node] * gains[node];
            }

            shapes.Add((weights, gains));
        }

        foreach ((_, double[] gains) in shapes)
        {
            for (int node = 0; node < gains.Length; node++)
            {
                gains[node] /= Math.Sqrt(1 - left[node]);
            }
        }

        return shapes;
    }
}
