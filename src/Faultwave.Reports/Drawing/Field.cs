using Faultwave.Numerics;

namespace Faultwave.Reports.Drawing;

/// <summary>Values at the nodes of a rectangular grid, which need not be even. Each node owns the cell halfway to its neighbours.</summary>
internal sealed class Field
{
    private const int MostRowsSaved = 10_000;

    private readonly double[] values;

    public Field(IEnumerable<double> xs, IEnumerable<double> ys, Func<int, int, double> valueAt)
    {
        (int Index, double Item)[] columns = Ascending(xs), rows = Ascending(ys);
        (Xs, Ys) = ([.. columns.Select(node => node.Item)], [.. rows.Select(node => node.Item)]);
        values = [.. from row in rows from column in columns select valueAt(column.Index, row.Index)];
    }

    public double[] Xs { get; }

    public double[] Ys { get; }

    public IReadOnlyList<double> Values => values;

    private double this[int column, int row] => values[(row * Xs.Length) + column];

    /// <summary>The outer edges of the first and last cells.</summary>
    public static double[] Edges(double[] nodes, bool log) => nodes switch
    {
        [] => [],
        [var only] => log ? [only / 2, only * 2] : [only - 0.5, only + 0.5],
        _ when log => [nodes[0] * Math.Sqrt(nodes[0] / nodes[1]), nodes[^1] * Math.Sqrt(nodes[^1] / nodes[^2])],
        _ => [(1.5 * nodes[0]) - (0.5 * nodes[1]), (1.5 * nodes[^1]) - (0.5 * nodes[^2])],
    };

    /// <summary>A coordinate's place among nodes, such as 2.5 for halfway from the third to the fourth; NaN beyond the outer cells.</summary>
    public static double Position(double[] nodes, double value, bool log = false)
    {
        if (nodes.Length < 2)
        {
            return Edges(nodes, log) is [var low, var high] && low <= value && value <= high ? 0 : double.NaN;
        }

        int i = Interpolation.Segment(nodes, value);
        double position = i + (log ? Math.Log(value / nodes[i]) / Math.Log(nodes[i + 1] / nodes[i]) : (value - nodes[i]) / (nodes[i + 1] - nodes[i]));
        return position >= -0.5 && position <= nodes.Length - 0.5 ? Math.Clamp(position, 0, nodes.Length - 1) : double.NaN;
    }

    /// <summary>The value at positions among the nodes: its cell's, or if smooth the bilinear one.</summary>
    public double At(double column, double row, bool smooth)
    {
        if (double.IsNaN(column + row))
        {
            return double.NaN;
        }

        double nearest = this[(int)(column + 0.5), (int)(row + 0.5)];
        if (!smooth)
        {
            return nearest;
        }

        (int left, int right, int below, int above) = ((int)column, (int)Math.Ceiling(column), (int)row, (int)Math.Ceiling(row));
        double blend = double.Lerp(
            double.Lerp(this[left, below], this[right, below], column - left),
            double.Lerp(this[left, above], this[right, above], column - left),
            row - below);
        return double.IsFinite(blend) ? blend : nearest;
    }

    /// <summary>The pieces of one contour, by marching squares.</summary>
    public IEnumerable<(double X, double Y)[]> Contour(double level)
    {
        for (int row = 0; row + 1 < Ys.Length; row++)
        {
            for (int column = 0; column + 1 < Xs.Length; column++)
            {
                (int I, int J)[] corners = [(column, row), (column + 1, row), (column + 1, row + 1), (column, row + 1), (column, row)];
                List<(double X, double Y)> crossings = [];
                for (int side = 0; side < 4; side++)
                {
                    ((int i, int j), (int k, int l)) = (corners[side], corners[side + 1]);
                    double fraction = (level - this[i, j]) / (this[k, l] - this[i, j]);
                    if (this[i, j] < level != this[k, l] < level && double.IsFinite(fraction))
                    {
                        crossings.Add((double.Lerp(Xs[i], Xs[k], fraction), double.Lerp(Ys[j], Ys[l], fraction)));
                    }
                }

                foreach ((double X, double Y)[] piece in crossings.Chunk(2).Where(pair => pair.Length == 2))
                {
                    yield return piece;
                }
            }
        }
    }

    /// <summary>Saves the nodes; of a large grid, every nth in each direction.</summary>
    public void Save(FigureData data, Axis x, Axis y, Axis value)
    {
        int stride = Math.Max(1, (int)Math.Ceiling(Math.Sqrt((double)values.Length / MostRowsSaved)));
        int[] kept = [.. Enumerable.Range(0, values.Length).Where(i => i % Xs.Length % stride == 0 && i / Xs.Length % stride == 0)];
        data.Add(
            null, kept.Length,
            FigureData.Column(x, i => Xs[kept[i] % Xs.Length]), FigureData.Column(y, i => Ys[kept[i] / Xs.Length]),
            FigureData.Column(value.Label, i => values[kept[i]], 4));
    }

    private static (int Index, double Item)[] Ascending(IEnumerable<double> nodes) =>
        [.. nodes.Index().Where(node => double.IsFinite(node.Item)).DistinctBy(node => node.Item).OrderBy(node => node.Item)];
}
