namespace Faultwave.Earth;

/// <summary>The built-in layered models. Only <see cref="Prem"/> has Q.</summary>
public static class LayeredModels
{
    private static readonly OrderedDictionary<string, Func<LayeredModel>> ByName = new(StringComparer.OrdinalIgnoreCase)
    {
        ["ak135"] = () => Ak135,
        ["gutenberg"] = () => Gutenberg,
        ["half-space"] = () => HalfSpace,
        ["iasp91"] = () => Iasp91,
        ["jeffreys-bullen"] = () => JeffreysBullen,
        ["lhasa"] = () => Lhasa,
        ["prem"] = () => Prem,
    };

    /// <summary>What <see cref="Named"/> accepts.</summary>
    public static IReadOnlyList<string> Names => ByName.Keys;

    /// <summary>The 33 km Jeffreys-Bullen crust over its mantle (Ciren 2011, table 4.3).</summary>
    public static LayeredModel JeffreysBullen =>
        field ??= FromKm("jeffreys-bullen", [(15, 5.57, 3.36, 2.65), (18, 6.50, 3.74, 2.87), (0, 8.10, 4.68, 3.30)]);

    /// <summary>A Poisson solid of 6 km/s and 2.8 g/cm³ (Li 1991, chapter 2).</summary>
    public static LayeredModel HalfSpace => field ??= FromKm("half-space", [(0, 6, 6 / Math.Sqrt(3), 2.8)]);

    /// <summary>The crust of the Lhasa block (Ciren 2011, table 4.4). Its half space is lower crust: it has no Moho.</summary>
    public static LayeredModel Lhasa => field ??= FromKm("lhasa",
    [
        (5, 5.00, 2.89, 2.57), (15, 6.00, 3.47, 2.71), (15, 6.25, 3.61, 2.80), (10, 6.50, 3.76, 2.93), (10, 6.73, 3.89, 3.03), (0, 7.10, 4.10, 3.14),
    ]);

    /// <summary>Gutenberg's continental Earth to 900 km.</summary>
    public static LayeredModel Gutenberg => field ??= FromKm("gutenberg",
    [
        (19, 6.14, 3.55, 2.74), (19, 6.58, 3.80, 3.00), (12, 8.20, 4.65, 3.32), (10, 8.17, 4.62, 3.34), (10, 8.14, 4.57, 3.35),
        (10, 8.10, 4.51, 3.36), (10, 8.07, 4.46, 3.37), (10, 8.02, 4.41, 3.38), (25, 7.93, 4.37, 3.39), (25, 7.85, 4.35, 3.41),
        (25, 7.89, 4.36, 3.43), (25, 7.98, 4.38, 3.46), (25, 8.10, 4.42, 3.48), (25, 8.21, 4.46, 3.50), (50, 8.38, 4.54, 3.53),
        (50, 8.62, 4.68, 3.58), (50, 8.87, 4.85, 3.62), (50, 9.15, 5.04, 3.69), (50, 9.45, 5.21, 3.82), (100, 9.88, 5.45, 4.01),
        (100, 10.30, 5.76, 4.21), (100, 10.71, 6.03, 4.40), (100, 11.10, 6.23, 4.56), (0, 11.35, 6.32, 4.63),
    ]);

    /// <summary>The top 2000 km of <see cref="SphericalModel.Prem"/>, cut into layers and not flattened.</summary>
    public static LayeredModel Prem => field ??= Cut(SphericalModel.Prem);

    /// <summary>The top 2000 km of <see cref="SphericalModel.Ak135"/>, cut into layers and not flattened.</summary>
    public static LayeredModel Ak135 => field ??= Cut(SphericalModel.Ak135);

    /// <summary>The top 2000 km of <see cref="SphericalModel.Iasp91"/>, cut into layers and not flattened.</summary>
    public static LayeredModel Iasp91 => field ??= Cut(SphericalModel.Iasp91);

    /// <summary>The model of a name, in any case.</summary>
    public static LayeredModel Named(string name) => ByName.TryGetValue(name, out Func<LayeredModel>? model)
        ? model()
        : throw new InputException($"\"{name}\" is not a built-in model. Choose one of {string.Join(", ", Names)}.");

    private static LayeredModel Cut(SphericalModel earth) => new(earth.Name, DepthProfile.Cut(earth.Nodes).Select(cut => cut.Layer));

    private static LayeredModel FromKm(string name, (double Thickness, double Vp, double Vs, double Density)[] rows) =>
        new(name, rows.Select(row => Layer.FromKm(row.Thickness, row.Vp, row.Vs, row.Density)));
}
