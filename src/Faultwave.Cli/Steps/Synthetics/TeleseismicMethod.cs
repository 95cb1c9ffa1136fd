using Faultwave.Cli.Inputs;
using Faultwave.Cli.Studies;
using Faultwave.Earth;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Teleseismic;

namespace Faultwave.Cli.Steps.Synthetics;

internal sealed class TeleseismicMethod : SyntheticsMethod
{
    public const string MethodName = "teleseismic";
    private const double UsualDtS = 0.1;

    public override string Name => MethodName;

    public override IReadOnlyList<string> Citations =>
    [
        "Nábělek, J. (1984). Determination of earthquake source parameters from inversion of body waves. PhD thesis, MIT.",
        "Bouchon, M. (1976). Teleseismic body wave radiation from a seismic source in a layered medium. Geophys. J. R. Astron. Soc. 47, 515-530.",
    ];

    public override Func<IReadOnlyList<Seismogram>> Prepare(SyntheticsJob job)
    {
        SyntheticsTable table = job.Table;
        bool later = table.LaterPhases ??= false;
        double dtS = table.DtS ??= UsualDtS;
        int samples = table.Samples ??= (int)Math.Min(1 << 18, Math.Ceiling(TeleseismicSeismograms.WindowS(job.Source, job.Receivers, later) / dtS));
        SphericalModel earth = table.At(nameof(table.EarthModel), () => SphericalModel.Named(table.EarthModel ??= SphericalModel.Ak135.Name));
        LayeredModel? Model(StudyTable owner, string key, OneOf<StudyPath, double[][]>? value) =>
            value is null ? null : ModelKey.Read(owner, key, value, job.Context.Assume);
        TeleseismicSettings settings = table.At(nameof(table.DtS), () => TeleseismicSeismograms.SettingsFor(dtS, samples, job.Source)) with
        {
            Earth = earth,
            SourceModel = Model(table, nameof(table.Model), table.Model) ?? earth.Crust,
            ReceiverModel = Model(table, nameof(table.ReceiverModel), table.ReceiverModel) ?? earth.Crust,
            BounceModel = Model(table, nameof(table.BounceModel), table.BounceModel) ?? earth.Crust,
            TStarPS = table.TStarS?.P,
            TStarSS = table.TStarS?.S,
            IncludePP = later,
            IncludeScS = later,
        };
        TeleseismicReceiver[] receivers = [.. table.Receivers.Zip(job.Receivers, (row, receiver) => new TeleseismicReceiver(receiver)
        {
            Model = Model(row, nameof(row.Model), row.Model),
            GivenP = row.PRay?.Ray,
            GivenS = row.SRay?.Ray,
        })];
        Describe(job, settings, receivers, samples * dtS);
        return () => table.At(
            nameof(table.Method), () => TeleseismicSeismograms.Compute(job.Source, receivers, settings, samples, table.Motion, job.Context.Work));
    }

    private static void Describe(SyntheticsJob job, TeleseismicSettings settings, TeleseismicReceiver[] receivers, double windowS)
    {
        const double Nearest = TeleseismicSeismograms.NearestDeg, Farthest = TeleseismicSeismograms.FarthestDeg;
        (SyntheticsTable table, double depthKm) = (job.Table, job.Source.DepthKm);
        foreach ((int index, TeleseismicReceiver receiver) in receivers.Index()
            .Where(pair => pair.Item.Receiver.DistanceDeg is < Nearest or > Farthest))
        {
            (string name, double distanceDeg) = (receiver.Receiver.Name, receiver.Receiver.DistanceDeg);
            if (distanceDeg is < Nearest - 10 or > Farthest + 15)
            {
                throw table.Error(nameof(table.Receivers), Invariant($"{name} is at {distanceDeg:F1}°, and the teleseismic method is for 30 to 90°. ")
                    + (distanceDeg < Nearest ? "Use method = \"wavenumber\" or \"modes\"." : "Remove it."), index);
            }

            job.Context.Warn(Invariant($"{name} is at {distanceDeg:F1}°, ") + (distanceDeg < Nearest
                ? "where the upper mantle sends several rays. Only the first is computed, so the waveforms are rough."
                : "at the core's shadow, where ray theory fails. Its amplitudes are not reliable."));
        }

        if (settings.StartS + windowS < job.Source.TimeFunction.EndS)
        {
            job.Context.Warn(
                Invariant($"The seismograms end before the source of {job.Source.TimeFunction.EndS:G3} s does. Raise synthetics.samples."));
        }

        static string Layers(LayeredModel model) => model.Name.StartsWith("synthetics.", StringComparison.Ordinal) ? "those given" : model.Name;
        job.Context.Assume($"Rays follow {settings.Earth.Name}. The layers are {Layers(settings.SourceModel)} at the source and "
            + Invariant(
                $"{Layers(settings.ReceiverModel)} under the receivers; below {settings.MantleDepthKm:G4} km, {settings.Earth.Name} takes over."));
        job.Context.Assume(Invariant($"t* is {settings.TStarPS ?? 1} s for P and {settings.TStarSS ?? 4} s for S")
            + (table.TStarS is not { P: not null, S: not null } && depthKm > settings.MantleDepthKm
                ? "; a value that was not given is less by what PREM absorbs above the source"
                : "") + " (synthetics.t_star_s).");
    }
}

internal sealed partial class SyntheticsTable
{
    [Key("The layers under the receivers. Default: the crust of earth_model. " + ModelKey.Forms), ForMethod(TeleseismicMethod.MethodName)]
    public OneOf<StudyPath, double[][]>? ReceiverModel { get; set; }

    [Key("The layers where PP is reflected. Default: the crust of earth_model."), ForMethod(TeleseismicMethod.MethodName)]
    public OneOf<StudyPath, double[][]>? BounceModel { get; set; }

    [Key("The Earth that the rays cross: ak135 (the default), iasp91 or prem."), ForMethod(TeleseismicMethod.MethodName)]
    public string? EarthModel { get; set; }

    [Key("The attenuation of the direct waves. Default: { p = 1, s = 4 }, and less for a deep source."), ForMethod(TeleseismicMethod.MethodName)]
    public PhasePairTable? TStarS { get; set; }

    [Key("Whether to add PP to the P window and ScS to the transverse S. Default: false."), ForMethod(TeleseismicMethod.MethodName)]
    public bool? LaterPhases { get; set; }
}

internal sealed partial class ReceiverTable
{
    [Key("The layers under this receiver, in place of receiver_model."), ForMethod(TeleseismicMethod.MethodName)]
    public OneOf<StudyPath, double[][]>? Model { get; set; }

    [Key("A P ray in place of the spherical model's."), ForMethod(TeleseismicMethod.MethodName)]
    public RayTable? PRay { get; set; }

    [Key("An S ray in place of the spherical model's."), ForMethod(TeleseismicMethod.MethodName)]
    public RayTable? SRay { get; set; }
}

internal sealed class RayTable : StudyTable
{
    [Key("The horizontal slowness.", Above = 0, Max = 0.3)]
    public required double SlownessSKm { get; set; }

    [Key("What replaces 1/r between the two half spaces; about 5e-8.", Above = 0, Max = 1e-4)]
    public required double SpreadingPerM { get; set; }

    public GivenRay Ray => new(SlownessSKm, SpreadingPerM);
}
