using Faultwave.Cli.Inputs;
using Faultwave.Cli.Studies;
using Faultwave.Inversion;

namespace Faultwave.Cli.Steps.Fitting;

/// <summary>A time function of which whatever is not typed is fitted: the triangles' weights, or a shape's duration.</summary>
internal sealed class FittedTimeFunctionTable : TimeFunctionTable
{
    public FittedTimeFunctionTable() => Shape = TimeFunctionShape.Triangles;

    [Key("Half the base of each free triangle. Default: a quarter of the band's shortest period.", Above = 0, Max = 500)]
    public double? HalfWidthS { get; set; }

    [Key("The longest that a fitted duration may be. Default: from the magnitude, and longer if the fit fills it.", Above = 0, Max = 2000)]
    public double? MaxDurationS { get; set; }

    [Key("Whether the report compares free triangles with an impulse, a triangle, a trapezoid and a cosine ramp.")]
    public bool Compare { get; set; } = true;

    public TimeFunctionModel Model => this switch
    {
        { Shape: TimeFunctionShape.Triangles, Weights: null } => Limits with { Trim = DurationS is null },
        { Shape: not TimeFunctionShape.Impulse, DurationS: null } =>
            Limits with { Shape = durationS => new TimeFunctionTable { Shape = Shape }.Build(durationS) },
        _ => Limits with { Given = Build(0) },
    };

    private TimeFunctionModel Limits => new() { HalfWidthS = HalfWidthS, MaxDurationS = DurationS ?? MaxDurationS, CompareShapes = Compare };

    public override void Validate()
    {
        base.Validate();
        if (DurationS is not null && MaxDurationS is not null)
        {
            throw Error(nameof(MaxDurationS), "duration_s fixes the duration, so it has no limit to set. Remove one of them.");
        }

        if (Weights is not null && DurationS is null)
        {
            throw Error(nameof(Weights), "give duration_s too, or remove the weights to have them fitted.");
        }

        if (2 * HalfWidthS > (DurationS ?? MaxDurationS))
        {
            throw Error(nameof(HalfWidthS), "one triangle would outlast the whole time function. Make it at most half of the duration.");
        }
    }

    /// <summary>Writes back the limits that a step chose.</summary>
    public void Fill(TimeFunctionModel used)
    {
        HalfWidthS ??= used.HalfWidthS;
        MaxDurationS ??= DurationS is null ? used.MaxDurationS : null;
    }
}
