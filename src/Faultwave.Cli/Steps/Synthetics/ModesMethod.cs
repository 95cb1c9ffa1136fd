using Faultwave.Cli.Inputs;
using Faultwave.Cli.Studies;
using Faultwave.Earth;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Modes;

namespace Faultwave.Cli.Steps.Synthetics;

internal sealed class ModesMethod : SyntheticsMethod
{
    public const string MethodName = "modes";

    private const double SphericalFromKm = 2000, UsualSamples = 1024, LeastDepthsAway = 5;

    public override string Name => MethodName;

    public override IReadOnlyList<string> Citations =>
    [
        "Aki, K. and Richards, P. G. (2002). Quantitative Seismology, 2nd edition, chapter 7. University Science Books.",
        "Wittrick, W. H. and Williams, F. W. (1971). A general algorithm for computing natural frequencies of elastic structures. "
            + "Q. J. Mech. Appl. Math. 24, 263-284.",
    ];

    public override Func<IReadOnlyList<Seismogram>> Prepare(SyntheticsJob job)
    {
        SyntheticsTable table = job.Table;
        double farthestKm = job.Receivers.Max(receiver => receiver.DistanceKm);
        bool distant = farthestKm > SphericalFromKm;
        table.Model ??= ModelKey.Of(distant ? LayeredModels.Prem : SphericalModel.Ak135.Crust);
        LayeredModel model = ModelKey.Read(table, nameof(table.Model), table.Model, job.Context.Assume);

        // Group velocity seldom falls under three quarters of the S velocity of the top layer.
        double windowS = job.Source.TimeFunction.EndS + (1e3 * farthestKm / (0.75 * model.Layers.First(layer => !layer.IsFluid).VsMS)) + 20;
        double dtS = table.DtS ??= Math.Pow(2, Math.Ceiling(Math.Log2(windowS / UsualSamples)));
        var settings = new ModeSumSettings(model, dtS, table.Samples ??= (int)Math.Clamp(Math.Ceiling(windowS / dtS), 2, 1 << 18))
        {
            Earth = table.Earth ??= distant ? EarthShape.Spherical : EarthShape.Flat,
            HighestMode = table.HighestMode ?? int.MaxValue,
            Waves = table.Waves ??= [SurfaceWave.Rayleigh, SurfaceWave.Love],
        };
        int modes = table.At(nameof(table.Method), () => ModeSum.Check(settings, [job.Source.DepthKm], ModeSum.DistancesKm(settings, job.Receivers)));
        job.Details["most_modes"] = modes;
        job.Context.Assume(Invariant($"Up to {modes} modes of each wave are summed in {model.Name}, on a {Spelling.Choice(settings.Earth)} Earth. ")
            + Invariant($"They hold no wave faster than {model.HalfSpace.VsMS / 1e3:G3} km/s, the S velocity of its half space, and no near field."));
        if (model.IsElastic)
        {
            job.Context.Warn($"{model.Name} has no Q, so the waves lose no energy on their way. Give a model with qp and qs, such as prem.");
        }

        foreach (Receiver near in job.Receivers.Where(receiver => receiver.DistanceKm < LeastDepthsAway * job.Source.DepthKm))
        {
            job.Context.Warn($"{near.Name} is within five source depths, where modes miss most of the motion. Use method = \"wavenumber\".");
        }

        return () => ModeSum.Seismograms(job.Source, job.Receivers, settings, table.Motion, job.Context.Work);
    }
}

internal sealed partial class SyntheticsTable
{
    [Key("Default: spherical, with later orbits and the model prem, if a receiver is beyond 2000 km; else flat."), ForMethod(ModesMethod.MethodName)]
    public EarthShape? Earth { get; set; }

    [Key("The highest mode summed; 0 is the fundamental. Default: every trapped mode.", Min = 0), ForMethod(ModesMethod.MethodName)]
    public int? HighestMode { get; set; }

    [Key("The waves summed. Default: both."), ForMethod(ModesMethod.MethodName)]
    public SurfaceWave[]? Waves { get; set; }
}
