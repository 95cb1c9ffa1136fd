using System.Text.RegularExpressions;
using Faultwave.Cli.Steps.Simulation;
using Faultwave.Cli.Studies;
using Faultwave.Formats.Text;

namespace Faultwave.Cli.Exsim;

/// <summary>Reads an EXSIM control file, of any version, as a study.</summary>
internal static partial class ControlFile
{
    /// <summary>
    /// The study, with the tables that the file names copied into it. EXSIM14 is told from 12 only by its own options, or by being named.
    /// </summary>
    public static Study Read(string path, bool isExsim14 = false)
    {
        var file = TextFile.Read(path);
        ControlLines asExsim = new(file, skipsAnyLine: true), byComments = new(file, skipsAnyLine: false);
        try
        {
            return Read(asExsim, isExsim14);
        }
        catch (InputException first)
        {
            // EXSIM needs a line between items. A file without one can still mean only one thing.
            try
            {
                return Read(byComments, isExsim14);
            }
            catch (InputException) when (byComments.Count <= asExsim.Count && asExsim.SkippedData is null)
            {
                throw new InputException(first.Message, first);
            }
        }
    }

    private static Study Read(ControlLines lines, bool isExsim14)
    {
        var draft = new StudyDraft(lines.File.Path);
        var items = new ControlItems(lines, draft);
        Item first = lines.Text("a date or a title");
        Match date = Date().Match(first.Text);
        if (!date.Success)
        {
            new Exsim12Layout(lines, draft, items, isExsim14).Read(first);
        }
        else if (date.Value == "02/18/09")
        {
            new BetaLayout(lines, draft, items).Read(first);
        }
        else
        {
            new DmbLayout(lines, draft, items).Read(first);
        }

        // The control file says whether time series are written, and they are then in EXSIM's own files.
        draft.Set(first, "simulation", ("conserve_moment", false), ("accelerograms", 0));
        if (lines.SkippedData is { } place)
        {
            draft.Warnings.Add($"{place}: this line was skipped, as EXSIM skips the line before each item whatever it holds.");
        }

        Study study = Study.Bind(lines.File.Path, draft.Root) with { EncodingNote = lines.File.EncodingNote };
        study.Find<SimulationTable>()!.Exsim!.Warnings = draft.Warnings;
        return study;
    }

    [GeneratedRegex(@"^\d\d/\d\d/\d\d(?=\s*$)")]
    private static partial Regex Date();
}
