using Faultwave.Cli.Studies;

namespace Faultwave.Cli.Inputs;

/// <summary>{ p = 1, s = 4 }: one value for each kind of wave. Either may be left to the program.</summary>
internal sealed class PhasePairTable : StudyTable
{
    [Key("For P.", Min = 0)]
    public double? P { get; set; }

    [Key("For S.", Min = 0)]
    public double? S { get; set; }
}
