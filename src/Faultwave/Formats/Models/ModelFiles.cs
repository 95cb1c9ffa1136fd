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

    internal static LayeredModel Read(TextFile file, Action<string> note) =>
        Model96Format.Matches(file) ? Model96Format.Read(file, note)
        : ModelTable.Matches(file) ? ModelTable.Read(new DataTable(file), note)
        : BareModel.Read(file, note);
}
