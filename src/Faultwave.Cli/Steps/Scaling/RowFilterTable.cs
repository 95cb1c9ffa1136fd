using Faultwave.Cli.Studies;
using Faultwave.Numerics;
using Faultwave.Scaling.Measurement;

namespace Faultwave.Cli.Steps.Scaling;

internal sealed class RowFilterTable : StudyTable
{
    [Key("The column's heading.")]
    public required string Column { get; set; }

    [Key("The text, or one of the texts, that it must hold.")]
    public OneOf<string, string[]>? Is { get; set; }

    [Key("The least number that it may hold.")]
    public double? Min { get; set; }

    [Key("The greatest number that it may hold.")]
    public double? Max { get; set; }

    public RowFilter Filter => new(
        Column, Is?.Value is string one ? [one] : Is?.Value as string[],
        (Min ?? Max) is null ? null : new Interval(Min ?? double.NegativeInfinity, Max ?? double.PositiveInfinity));

    public override void Validate()
    {
        if ((Is is null && (Min ?? Max) is null) || Min > Max)
        {
            throw Error("give is, min or max, with min not above max.");
        }
    }
}
