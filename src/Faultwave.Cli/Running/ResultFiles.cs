using System.Text.Json.Nodes;
using Faultwave.Cli.Studies;
using Faultwave.Formats;
using Faultwave.Reports;

namespace Faultwave.Cli.Running;

/// <summary>Writes what every run folder holds: the result, the report, its figures, and the study as it ran.</summary>
internal static class ResultFiles
{
    /// <summary>The version of result.json and of the run folder's layout.</summary>
    public const int FormatVersion = 1;

    public static void Write(RunFolder folder, Study study, IReadOnlyList<(string Name, StepResult Result)> steps)
    {
        var json = new JsonObject { ["format_version"] = FormatVersion };
        foreach ((string step, (JsonObject fields, ReportSection section)) in steps)
        {
            fields.TryAdd("warnings", Json.Array(section.Warnings));
            json[step] = fields;
            string[] names = FileNames.Distinct(section.Figures.Select(figure => $"{step}-{figure.Name}"));
            foreach ((Figure figure, string name) in section.Figures.Zip(names))
            {
                AtomicFile.WriteText(folder.Staged($"figures/{name}.svg"), figure.Svg);
                AtomicFile.WriteText(folder.Staged($"figures/{name}.csv"), figure.Csv);
            }
        }

        string toml = new StudyWriter(folder.Path).Write(study);
        var report = new Report(study.Title, [.. steps.Select(step => step.Result.Section)], toml, App.Version) { Notice = study.Notice };
        AtomicFile.WriteText(folder.Staged(RunFolder.StudyFile), toml);
        AtomicFile.WriteText(folder.Staged(RunFolder.ReportFile), ReportHtml.Render(report));
        AtomicFile.WriteText(folder.Staged(RunFolder.ResultFile), Json.Text(json));
    }
}
