using Faultwave.Cli.Studies;
using Faultwave.Sources;

namespace Faultwave.Cli.Inputs;

internal enum TimeFunctionShape
{
    Impulse,
    Triangle,
    Trapezoid,
    CosineRamp,
    Triangles,
}

/// <summary>{ shape = "trapezoid", rise_s = 6, duration_s = 16 }: a moment rate from the origin time.</summary>
internal class TimeFunctionTable : StudyTable
{
    [Key("The shape of the moment rate. \"triangles\" are several that overlap by half.")]
    public TimeFunctionShape Shape { get; set; } = TimeFunctionShape.Triangle;

    [Key("The whole duration. Default: from the moment, as Global CMT scales it.", Above = 0, Max = 2000)]
    public double? DurationS { get; set; }

    [Key("The time of each flank of a trapezoid or cosine ramp, at most half the duration. Default: a quarter of it.", Min = 0)]
    public double? RiseS { get; set; }

    [Key("The relative areas of overlapping triangles.", Min = 0)]
    public double[]? Weights { get; set; }

    private bool HasFlanks => Shape is TimeFunctionShape.Trapezoid or TimeFunctionShape.CosineRamp;

    public override void Validate()
    {
        string shape = Spelling.Choice(Shape);
        (string? key, string problem) = this switch
        {
            { Shape: TimeFunctionShape.Impulse, DurationS: not null } =>
                (nameof(DurationS), "an impulse has no duration. Remove it, or choose another shape."),
            { HasFlanks: false, RiseS: not null } =>
                (nameof(RiseS), $"\"{shape}\" has no rise time. Remove it, or choose \"trapezoid\" or \"cosine-ramp\"."),
            { RiseS: not null, DurationS: null } => (nameof(RiseS), "give duration_s too: the whole duration, with both flanks."),
            _ when RiseS > DurationS / 2 => (nameof(RiseS), "the two flanks cannot be longer than duration_s, which is the whole duration."),
            { Shape: not TimeFunctionShape.Triangles, Weights: not null } =>
                (nameof(Weights), $"\"{shape}\" has no weights. Choose shape = \"triangles\"."),
            _ when Weights?.Sum() == 0 => (nameof(Weights), "at least one weight must be above 0."),
            _ => ((string?)null, ""),
        };
        if (key is not null)
        {
            throw Error(key, problem);
        }
    }

    /// <summary>The function, with this duration if none was typed. What is chosen is written back.</summary>
    public TimeFunction Build(double defaultDurationS)
    {
        if (Shape == TimeFunctionShape.Impulse)
        {
            return TimeFunction.Impulse;
        }

        double durationS = DurationS ??= defaultDurationS;
        RiseS ??= HasFlanks ? durationS / 4 : null;
        return Shape switch
        {
            TimeFunctionShape.Triangle => TimeFunction.Triangle(durationS),
            TimeFunctionShape.Trapezoid => TimeFunction.Trapezoid(RiseS!.Value, durationS),
            TimeFunctionShape.CosineRamp => TimeFunction.CosineRamp(RiseS!.Value, durationS),
            _ when Weights is null => throw Error(nameof(Shape), "\"triangles\" needs weights here, such as weights = [1, 3, 2]."),
            _ => TimeFunction.OverlappingTriangles(durationS / (Weights.Length + 1), Weights),
        };
    }
}
