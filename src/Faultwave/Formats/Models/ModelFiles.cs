using Faultwave.Earth;
using Faultwave.Formats.Text;

namespace Faultwave.Formats.Models;

/// <summary>Reads a layered model from a table with units in its headings, or a model96, FK, .nd or .tvel file, told apart by content.</summary>
public static class ModelFiles
{
    /// <summary>Reads a model, named after its file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="note">Is told whatever was assumed or left out in reading.</param>
    public static LayeredModel Read(string path, Action<string> note) => Read(TextFile.Read(path), note);

    /// <summary>The model as a table that <see cref="Read(string, Action{string})"/> takes back. An empty Q is elastic.</summary>
    public static string ToCsv(LayeredModel model) => "thickness_km,vp_km_s,vs_km_s,density_g_cm3,qp,qs\n" + string.Concat(
        model.Layers.Select(layer => string.Join(',', layer.RowKm().Select(value => double.IsFinite(value) ? Invariant($"{value:G15}") : "")) + "\n"));

    internal static LayeredModel Read(TextFile file, Action<string> note) =>
        Model96Format.Matches(file) ? Model96Format.Read(file, note)
        : ModelTable.Matches(file) ? ModelTable.Read(new DataTable(file), note)
        : BareModel.Read(file, note);
}
