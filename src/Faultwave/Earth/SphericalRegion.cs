using System.Globalization;

namespace Faultwave.Earth;

/// <summary>A shell of a spherical model within which the material varies continuously.</summary>
internal sealed record SphericalRegion(string Name, SphericalNode[] Nodes)
{
    /// <summary>Reads Data/NAME.earth: a "[region]" line, then "quantity: values" lines that may run on.</summary>
    public static List<SphericalRegion> ReadEmbedded(string model)
    {
        using var reader = new StreamReader(typeof(SphericalRegion).Assembly.GetManifestResourceStream($"{model}.earth")!);
        return [.. reader.ReadToEnd().Split("\n[").Skip(1).Select(block => block.Split(']')).Select(parts => Parse(parts[0], parts[1]))];
    }

    private static SphericalRegion Parse(string name, string text)
    {
        var columns = new Dictionary<string, List<double>>();
        List<double> current = [];
        foreach (string word in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (word.EndsWith(':'))
            {
                columns[word[..^1]] = current = [];
            }
            else
            {
                current.Add(double.Parse(word, CultureInfo.InvariantCulture));
            }
        }

        SphericalNode Node(double depthKm, int row)
        {
            double Value(string key) =>
                columns.TryGetValue(key, out List<double>? values) ? values[values.Count == 1 ? 0 : row] : double.PositiveInfinity;

            // 1/Qp = L/Qμ + (1 - L)/Qκ with L = (4/3)(vs/vp)² (Dziewonski and Anderson 1981).
            double vp = Value("vp_km_s"), vs = Value("vs_km_s"), shearShare = 4 * vs * vs / (3 * vp * vp);
            double qp = 1 / ((shearShare / Value("q_mu")) + ((1 - shearShare) / Value("q_kappa")));
            return new SphericalNode(depthKm, vp, vs, Value("density_g_cm3"), qp, Value("q_mu"));
        }

        return new SphericalRegion(name, [.. columns["depth_km"].Select(Node)]);
    }
}
