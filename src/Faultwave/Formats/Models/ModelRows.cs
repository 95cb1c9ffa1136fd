using Faultwave.Earth;

namespace Faultwave.Formats.Models;

/// <summary>A row of a model file in km, km/s and g/cm³, and its line. The first value is a thickness or a depth.</summary>
internal readonly record struct ModelRow(int Line, double Km, double Vp, double Vs, double Density, double Qp, double Qs)
{
    /// <summary>Model files write Q = 0 for no attenuation.</summary>
    public SphericalNode Node => new(Km, Vp, Vs, Density, Qp == 0 ? double.PositiveInfinity : Qp, Qs == 0 ? double.PositiveInfinity : Qs);
}

/// <summary>The three things that the first column of a model can mean.</summary>
internal static class ModelRows
{
    public static LayeredModel FromThicknesses(string path, IReadOnlyList<ModelRow> rows) =>
        Model(path, [.. rows.Select(row => (row.Node.ToLayer(row.Km), row.Line))]);

    /// <summary>For formats whose last row is the half space, whatever its thickness.</summary>
    public static LayeredModel OverHalfSpace(string path, IReadOnlyList<ModelRow> rows) =>
        FromThicknesses(path, [.. rows.Select((row, index) => index == rows.Count - 1 ? row with { Km = 0 } : row)]);

    public static LayeredModel FromTops(string path, IReadOnlyList<ModelRow> rows)
    {
        RequireDepths(path, rows);
        return OverHalfSpace(path, [.. rows.Select((row, index) => row with { Km = rows[Math.Min(index + 1, rows.Count - 1)].Km - row.Km })]);
    }

    public static LayeredModel FromNodes(string path, IReadOnlyList<ModelRow> rows, Action<string> note)
    {
        RequireDepths(path, rows);
        foreach (ModelRow row in rows.Where(row => row.Vs != 0))
        {
            // A wrong node is blamed on its own line, before it is averaged into layers.
            Model(path, [(row.Node.ToLayer(), row.Line)]);
        }

        List<(Layer Layer, int Node)> cut = DepthProfile.Cut([.. rows.Select(row => row.Node)]);
        LayeredModel model = Model(path, [.. cut.Select(piece => (piece.Layer, rows[piece.Node].Line))]);
        note(Invariant($"{path}: read as depth, vp, vs and density, linear between rows, and cut into {cut.Count - 1} layers ")
            + Invariant($"over a half space at {rows[cut[^1].Node].Km:G6} km."));
        return model;
    }

    private static LayeredModel Model(string path, (Layer Layer, int Line)[] rows) => rows.Length > 0
        ? LayeredModel.Typed(Path.GetFileName(path), rows.Select(row => row.Layer), index => Invariant($"{path}:{rows[index].Line}"))
        : throw new InputException($"{path}: the model has no layers. Give at least a half space.");

    private static void RequireDepths(string path, IReadOnlyList<ModelRow> rows)
    {
        for (int i = 0; i < rows.Count; i++)
        {
            if (i == 0 ? rows[0].Km != 0 : rows[i].Km < rows[i - 1].Km)
            {
                throw InputException.AtLine(path, rows[i].Line,
                    Invariant($"depths must start at 0 and never decrease, but this one is {rows[i].Km:G6} km. If they are thicknesses, ")
                    + "head them thickness_km.");
            }
        }
    }
}
