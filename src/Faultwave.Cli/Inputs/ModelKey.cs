using System.CommandLine;
using Faultwave.Cli.Studies;
using Faultwave.Earth;
using Faultwave.Formats.Models;
using Faultwave.Formats.Text;

namespace Faultwave.Cli.Inputs;

/// <summary>A key or a command's argument that holds a layered model: a built-in name, rows, or a file.</summary>
internal static class ModelKey
{
    public const string Forms = $"{NamesOrFile} Or rows [[thickness_km, vp_km_s, vs_km_s, density_g_cm3, qp, qs], ...], where Q is optional "
        + "and thickness 0 is the half space.";

    private const string NamesOrFile = "Built in: ak135, gutenberg, half-space, iasp91, jeffreys-bullen, lhasa, prem. "
        + "Or a file: CSV with units in its headings, model96, FK, .nd or .tvel.";

    public static Argument<string> Argument() => new("MODEL") { Description = $"The layered model. {NamesOrFile}" };

    /// <summary>The key's value for a built-in model.</summary>
    public static OneOf<StudyPath, double[][]> Named(string name) => StudyPath.Named(name);

    /// <summary>The key's value for any model, to write a chosen one back.</summary>
    public static OneOf<StudyPath, double[][]> Of(LayeredModel model) =>
        LayeredModels.Names.Contains(model.Name) && LayeredModels.Named(model.Name).Layers.SequenceEqual(model.Layers)
            ? Named(model.Name)
            : model.Layers.Select(layer => model.IsElastic ? layer.RowKm()[..4] : [.. layer.RowKm().Select(Finite)]).ToArray();

    public static LayeredModel Read(StudyTable table, string property, OneOf<StudyPath, double[][]> key, Action<string> note)
    {
        if (key.Value is StudyPath path)
        {
            return Read(path, note);
        }

        string Place(int row) => Invariant($"{table.PlaceOf(property, row)}: {table.KeyName(property)}, row {row + 1}");
        static double Quality(double q) => q == 0 ? double.PositiveInfinity : q;
        Layer[] layers = [.. ((double[][])key.Value).Select((row, index) => row switch
        {
            [var thickness, var vp, var vs, var density] => Layer.FromKm(thickness, vp, vs, density),
            [var thickness, var vp, var vs, var density, var qp, var qs] => Layer.FromKm(thickness, vp, vs, density, Quality(qp), Quality(qs)),
            _ => throw new InputException(
                $"{Place(index)}: a layer is [thickness_km, vp_km_s, vs_km_s, density_g_cm3], then both qp and qs or neither."),
        })];
        return LayeredModel.Typed(table.KeyName(property), layers, Place);
    }

    public static LayeredModel Read(string argument, Action<string> note) => Read(StudyPath.FromArgument(argument), note);

    public static LayeredModel Read(StudyPath path, Action<string> note) =>
        path.AsName(LayeredModels.Names) is { } name ? LayeredModels.Named(name)
        : File.Exists(path.FullPath) ? ModelFiles.Read(TextFile.Read(path.File()), note)
        : throw path.Error($"is neither a file nor a built-in model. {Spelling.Suggestion(path.Text, [.. LayeredModels.Names])}");

    private static double Finite(double value) => double.IsFinite(value) ? value : 0;
}
