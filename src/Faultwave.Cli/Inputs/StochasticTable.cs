using Faultwave.Cli.Studies;
using Faultwave.GroundMotion;

namespace Faultwave.Cli.Inputs;

[Section("stochastic", "The model of source, path and site behind [simulation], [rvt] and [calibration]. Keys that are left out come from "
    + "the file or the preset, or else from the model that [scaling] fitted, or else from the preset active-crust.")]
internal sealed class StochasticTable : StudyTable
{
    [Key("A built-in model to start from: active-crust, lhasa or yunnan.")]
    public string? Preset { get; set; }

    [Key("A TOML file whose [stochastic] table to start from: another study, or a model that [scaling] or [calibration] wrote.")]
    public StudyPath? File { get; set; }

    [Key("Brune's stress parameter; 1 MPa is 10 bar.", Min = 0.001, Max = 1e5)]
    public double? StressBar { get; set; }

    [Key("The shear velocity at the source and along the path, in km/s.", Min = 0.1, Max = 10)]
    public double? VsKmS { get; set; }

    [Key("The density at the source, in g/cm³.", Min = 0.5, Max = 10)]
    public double? DensityGCm3 { get; set; }

    [Key("Attenuation along the path: Q = q0 f^exponent.")]
    public QTable? Q { get; set; }

    [Key("Geometrical spreading, as [from km, exponent] for each segment, such as [[1, -1.0], [40, -0.5]].", Count = 2)]
    public double[][]? Spreading { get; set; }

    [Key("EXSIM's r_ref, a factor on the spreading. 1 keeps the physical level.", Above = 0)]
    public double? SpreadingReferenceKm { get; set; }

    [Key("What the path adds to the duration.")]
    public PathDurationTable? PathDuration { get; set; }

    [Key("The site's decay, exp(-π kappa f).", Min = 0, Max = 2)]
    public double? KappaS { get; set; }

    [Key("The corner of a high cut, (1 + (f/fmax)^8)^-0.5; inf for none.", Min = 0.1, AllowInfinity = true)]
    public double? FmaxHz { get; set; }

    [Key("From the source's depth to the surface: " + AmplificationKey.Forms)]
    public OneOf<StudyPath, double[][]>? Amplification { get; set; }

    [Key("The Vs30 that the amplification stands for, which sites with their own Vs30 are scaled from. Default: the built-in table's.",
        Min = 50, Max = 5000)]
    public double? Vs30MS { get; set; }

    [Key("The mean radiation coefficient of S waves.", Above = 0, Max = 10)]
    public double? Radiation { get; set; }

    [Key("The free surface's gain.", Above = 0, Max = 10)]
    public double? FreeSurface { get; set; }

    [Key("The share of the amplitude on one component.", Above = 0, Max = 10)]
    public double? Partition { get; set; }

    /// <summary>The table that gives this model whatever it is laid over.</summary>
    public static StochasticTable Of(StochasticModel model) => new StochasticTable { TableName = "stochastic" }.Fill(model);

    /// <summary>A model as TOML, which `file` reads.</summary>
    public static string Toml(StochasticModel model) => new StudyWriter(".").Write(Of(model));

    public override void Validate()
    {
        if (Preset is not null && File is not null)
        {
            throw Error(nameof(File), "start from a preset or from a file, not both.");
        }

        if (Preset is not null && !StochasticModel.Presets.ContainsKey(Preset.ToLowerInvariant()))
        {
            throw Error(nameof(Preset), $"there is no preset \"{Preset}\". {Spelling.Suggestion(Preset, [.. StochasticModel.Presets.Keys])}");
        }

        if (Spreading is not null && Array.FindIndex(Spreading, segment => Math.Abs(segment[1]) > 5) is >= 0 and var steep)
        {
            throw Error(nameof(Spreading), "each segment is [from km, exponent], with an exponent between -5 and 5.", steep);
        }
    }

    /// <summary>A model with this table's keys laid over it.</summary>
    public StochasticModel Over(StochasticModel start, Action<string> note)
    {
        Amplification amplification = Amplification is null
            ? start.Amplification
            : AmplificationKey.Read(this, nameof(Amplification), Amplification, note);
        return start with
        {
            StressBar = StressBar ?? start.StressBar,
            VsKmS = VsKmS ?? start.VsKmS,
            DensityGCm3 = DensityGCm3 ?? start.DensityGCm3,
            Q = Q?.Over(start.Q) ?? start.Q,
            Spreading = At(nameof(Spreading), () => new Spreading(
                Spreading is null ? start.Spreading.Segments : NumberPairs.From(Spreading), SpreadingReferenceKm ?? start.Spreading.ReferenceKm)),
            PathDuration = PathDuration?.Over(start.PathDuration) ?? start.PathDuration,
            KappaS = KappaS ?? start.KappaS,
            FmaxHz = FmaxHz is double.PositiveInfinity ? null : FmaxHz ?? start.FmaxHz,
            Amplification = Vs30MS is null ? amplification : new Amplification(amplification.Rows) { Vs30MS = Vs30MS },
            Radiation = Radiation ?? start.Radiation,
            FreeSurface = FreeSurface ?? start.FreeSurface,
            Partition = Partition ?? start.Partition,
        };
    }

    /// <summary>Sets every key from a model, so that the table stands alone.</summary>
    public StochasticTable Fill(StochasticModel model)
    {
        (File, StressBar, VsKmS, DensityGCm3, KappaS) = (null, model.StressBar, model.VsKmS, model.DensityGCm3, model.KappaS);
        (Radiation, FreeSurface, Partition) = (model.Radiation, model.FreeSurface, model.Partition);
        (Spreading, SpreadingReferenceKm) = (NumberPairs.Rows(model.Spreading.Segments), model.Spreading.ReferenceKm);
        (Amplification, Vs30MS) = (AmplificationKey.Of(model.Amplification), model.Amplification.Vs30MS);
        PathDuration = new PathDurationTable { Knots = NumberPairs.Rows(model.PathDuration.Knots), SlopeSKm = model.PathDuration.SlopeSKm };
        (Q, FmaxHz) = (QTable.Of(model.Q), model.FmaxHz ?? double.PositiveInfinity);
        return this;
    }
}

internal sealed class QTable : StudyTable
{
    [Key("Q at 1 Hz.", Min = 1)]
    public double? Q0 { get; set; }

    [Key("The power of frequency.", Min = -3, Max = 3)]
    public double? Exponent { get; set; }

    [Key("A floor under Q, as EXSIM's Qmin. Default: none.", Min = 0)]
    public double? Minimum { get; set; }

    [Key("Another law at low frequencies, as in EXSIM_DMB and SMSIM. Default: none.")]
    public LowQTable? Low { get; set; }

    public static QTable Of(QualityFactor q) => new()
    {
        Q0 = q.Q0,
        Exponent = q.Exponent,
        Minimum = q.Minimum > 0 ? q.Minimum : null,
        Low = q.Low is { } low ? new LowQTable { Q0 = low.Q0, Exponent = low.Exponent, UpToHz = low.UpToHz, JoinHz = low.JoinHz } : null,
    };

    /// <summary>A whole new law drops the old one's floor and low branch.</summary>
    public QualityFactor Over(QualityFactor start)
    {
        QualityFactor law = (Q0, Exponent) is ({ } q0, { } exponent)
            ? new QualityFactor(q0, exponent)
            : start with { Q0 = Q0 ?? start.Q0, Exponent = Exponent ?? start.Exponent };
        return law with
        {
            Minimum = Minimum ?? law.Minimum,
            Low = Low is null ? law.Low : new LowFrequencyQ(Low.Q0, Low.Exponent, Low.UpToHz, Low.JoinHz),
        };
    }
}

internal sealed class LowQTable : StudyTable
{
    [Key("This law's value at 1 Hz.", Above = 0)]
    public required double Q0 { get; set; }

    [Key("Its power of frequency.", Min = -5, Max = 5)]
    public required double Exponent { get; set; }

    [Key("It holds up to here.", Above = 0)]
    public required double UpToHz { get; set; }

    [Key("The main law holds from here, and a straight line in log-log joins the two.", Above = 0)]
    public required double JoinHz { get; set; }

    public override void Validate()
    {
        if (JoinHz < UpToHz)
        {
            throw Error(nameof(JoinHz), "it cannot be below up_to_hz.");
        }
    }
}

internal sealed class PathDurationTable : StudyTable
{
    [Key("The corners of a broken line, as [km, s].", Count = 2, Min = 0)]
    public double[][]? Knots { get; set; }

    [Key("Seconds for each km past the last knot. Default: 0 if knots are given.", Min = 0, Max = 2)]
    public double? SlopeSKm { get; set; }

    public PathDuration Over(PathDuration start) => At(nameof(Knots), () => Knots is null
        ? new PathDuration(start.Knots, SlopeSKm ?? start.SlopeSKm)
        : new PathDuration(NumberPairs.From(Knots), SlopeSKm ?? 0));
}

/// <summary>Between a study's [[x, y], ...] and the library's pairs.</summary>
internal static class NumberPairs
{
    public static IReadOnlyList<(double, double)> From(double[][] rows) => Array.ConvertAll(rows, row => (row[0], row[1]));

    public static double[][] Rows(IEnumerable<(double X, double Y)> pairs) => [.. pairs.Select(pair => new[] { pair.X, pair.Y })];
}
