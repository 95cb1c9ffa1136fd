namespace Faultwave.Earth;

/// <summary>One-way passages of a model's mantle and core on one grid of ray parameters, from which every phase is added up.</summary>
internal sealed class RayTables
{
    private const int RaysPerShell = 2;

    public RayTables(SphericalModel model)
    {
        ShellStack mantleP = new(model, WaveType.P, 0, model.CoreKm), mantleS = new(model, WaveType.S, 0, model.CoreKm);
        ShellStack outerCore = new(model, WaveType.P, model.CoreKm, model.InnerCoreKm);
        ShellStack innerCore = new(model, WaveType.P, model.InnerCoreKm, GeoPoint.EarthRadiusKm);
        double[] etas = [.. new[] { mantleP, mantleS, outerCore, innerCore }.SelectMany(stack => stack.Etas).Distinct().Order()];
        RayParametersS = [.. etas.Zip(etas.Skip(1)).SelectMany(Between), etas[^1]];
        (MantleP, MantleS, OuterCore, InnerCore) = (Tabulate(mantleP), Tabulate(mantleS), Tabulate(outerCore), Tabulate(innerCore));
    }

    /// <summary>Ascending, in s/rad.</summary>
    public double[] RayParametersS { get; }

    public Passage MantleP { get; }

    public Passage MantleS { get; }

    public Passage OuterCore { get; }

    public Passage InnerCore { get; }

    public Passage Mantle(WaveType wave) => wave == WaveType.P ? MantleP : MantleS;

    // Distance goes as the square root of η - p below a boundary, so the rays crowd towards it.
    private static IEnumerable<double> Between((double Low, double High) etas) => Enumerable.Range(0, RaysPerShell)
        .Select(i => i == 0 ? etas.Low : double.Lerp(etas.High, etas.Low, Math.Pow(1 - ((double)i / RaysPerShell), 2)));

    private Passage Tabulate(ShellStack stack) => new(stack, Array.ConvertAll(RayParametersS, stack.Descend));

    /// <summary>A depth range and its legs at <see cref="RayParametersS"/>.</summary>
    internal sealed record Passage(ShellStack Shells, RayLeg[] Legs);
}
