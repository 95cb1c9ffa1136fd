using Faultwave.Cli.Commands;
using Faultwave.Cli.Steps.Simulation;
using Faultwave.Cli.Studies;
using Faultwave.Formats;

namespace Faultwave.Cli.Exsim;

/// <summary>Turns EXSIM control files into studies that stand alone and give the same results.</summary>
internal sealed class StudyConversion : Conversion
{
    public override string Target => "study";

    public override void Convert(InputFiles input, string folder, Terminal terminal)
    {
        Study[] studies = [.. input.Paths.Select(path => ControlFile.Read(path))];
        string[] outputs =
            [.. FileNames.Distinct(input.Paths.Select(Path.GetFileNameWithoutExtension)!).Select(name => Path.Combine(folder, $"{name}.toml"))];
        FileNames.RefuseOverwritingInputs(outputs, input.Paths);
        string[] texts = Array.ConvertAll(studies, new StudyWriter(folder).Write);

        // A study is there to be edited, so one that differs is not replaced.
        if (outputs.Where((output, i) => File.Exists(output) && File.ReadAllText(output) != texts[i]).FirstOrDefault() is { } edited)
        {
            throw new InputException($"{edited}: this study is already there, and differs. Move it, or give another folder with -o.");
        }

        foreach ((Study study, string output, string text) in studies.Zip(outputs, texts))
        {
            study.Find<SimulationTable>()!.Exsim!.Warnings.ToList().ForEach(terminal.Warn);
            if (study.EncodingNote is { } note)
            {
                terminal.Note(note);
            }

            AtomicFile.WriteText(output, text);
            terminal.Line($"Wrote {output}. Run it with: faultwave run {output}");
        }
    }
}
