using System.CommandLine;
using System.Text.Json.Nodes;
using Faultwave.Cli.Inputs;
using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Synthetics.Modes;

namespace Faultwave.Cli.Commands;

internal sealed class DispersionCommand : CliCommand
{
    private readonly Argument<string> model = ModelKey.Argument();
    private readonly Option<SurfaceWave?> wave = Options.Choice<SurfaceWave>("--wave", "Default: both.");
    private readonly Option<double[]> modes = Options.Numbers("--modes", "0,1", "The modes; 0, the default, is the fundamental.", 0, 1e6);
    private readonly Option<double[]> periods = Options.Numbers(
        "--periods", "S,...", "Default: 21 from 2 to 200 s.", DispersionSettings.ShortestPeriodS, DispersionSettings.LongestPeriodS);

    private readonly Option<double[]> depths = Options.Numbers(
        "--depths", "KM,...", "Also give eigenfunctions and excitation at these depths.", 0, 3000);
    private readonly Option<bool> elastic = new("--elastic") { Description = "Ignore Q: no attenuation, and none of the dispersion that it causes." };
    private readonly Option<bool> spherical = new("--spherical") { Description = "Take the layers as shells of the Earth, by Earth flattening." };
    private readonly Option<bool> json = Options.Json();

    public override string Name => "dispersion";

    public override string Description => "Phase and group velocity, attenuation, ellipticity and eigenfunctions of Rayleigh and Love modes.";

    public override IReadOnlyList<string> Examples =>
    [
        "dispersion crust.csv --wave rayleigh --modes 0,1 --periods 5,10,20,40",
        "dispersion prem --spherical --periods 100,200 --depths 10,30 --json",
    ];

    public override IReadOnlyList<Symbol> Symbols => [model, wave, modes, periods, depths, elastic, spherical, json];

    protected override void Execute(ParseResult parsed, Terminal terminal)
    {
        LayeredModel layers = ModelKey.Read(parsed.GetValue(model)!, terminal.Note);
        double[] periodsS = parsed.GetValue(periods) is [_, ..] given
            ? [.. given.Distinct()]
            : [.. Interpolation.LogSpaced(2, 200, 21).Select(t => Math.Round(t, 1))];
        double[] numbers = parsed.GetValue(modes) is [_, ..] asked ? asked : [0], depthsKm = parsed.GetValue(depths) ?? [];
        var settings = new DispersionSettings(parsed.GetValue(elastic) ? layers.Elastic() : layers, default, periodsS)
        {
            Modes = numbers.All(double.IsInteger)
                ? [.. numbers.Select(number => (int)number).Distinct()]
                : throw new InputException("--modes must be whole numbers, such as 0,1."),
            Earth = parsed.GetValue(spherical) ? EarthShape.Spherical : EarthShape.Flat,
        };
        SurfaceWave[] waves = parsed.GetValue(wave) is { } one ? [one] : Enum.GetValues<SurfaceWave>();
        DispersionCurve[] curves = terminal.Working(
            null, work => waves.SelectMany(kind => Dispersion.Compute(settings with { Wave = kind }, work)).ToArray());
        foreach (string warning in curves.SelectMany(curve => Warnings(curve, periodsS)))
        {
            terminal.Warn(warning);
        }

        if (parsed.GetValue(json))
        {
            terminal.WriteJson(new JsonObject
            {
                ["model"] = layers.Name,
                ["earth"] = Spelling.Choice(settings.Earth),
                ["elastic"] = settings.Model.IsElastic,
                ["curves"] = Json.Array(curves.Select(curve => ToJson(curve, depthsKm))),
            });
        }
        else
        {
            Print(terminal, [.. curves.SelectMany(curve => curve.Points)], depthsKm);
        }
    }

    private static IEnumerable<string> Warnings(DispersionCurve curve, double[] periodsS)
    {
        (IEnumerable<double> Periods, string Problem)[] cases =
        [
            (periodsS.Except(curve.Points.Select(point => point.PeriodS)), "is not trapped: it would be faster than S waves in the half space"),
            (curve.Points.Where(point => point.Folds).Select(point => point.PeriodS), "folds back and has several roots; the slowest is given"),
            (curve.Points.Where(point => !point.ReachesSurface).Select(point => point.PeriodS),
                "is trapped at depth and does not move the surface; it is scaled to 1 at the interface that moves most"),
        ];
        return from item in cases
               let at = item.Periods.ToArray()
               where at.Length > 0
               let span = at.Length == 1 ? Invariant($"{at[0]} s") : Invariant($"{at.Length} periods from {at.Min()} to {at.Max()} s")
               select Invariant($"at {span}, {curve.Wave} mode {curve.Mode} {item.Problem}.");
    }

    private static JsonObject ToJson(DispersionCurve curve, double[] depthsKm)
    {
        JsonArray Column(Func<SurfaceMode, double?> value) => Json.Array(curve.Points.Select(point => (JsonNode?)value(point)));
        return new JsonObject
        {
            ["wave"] = Spelling.Choice(curve.Wave),
            ["mode"] = curve.Mode,
            ["periods_s"] = Column(point => point.PeriodS),
            ["phase_km_s"] = Column(point => point.PhaseKmS),
            ["group_km_s"] = Column(point => point.GroupKmS),
            ["attenuation_per_km"] = Column(point => point.AttenuationPerKm),
            ["q"] = Column(point => point.Q),
            ["ellipticity"] = Column(point => point.Ellipticity),
            ["energy_integrals"] = new JsonObject
            {
                ["i0_kg_m2"] = Column(point => point.Integrals.I0),
                ["i1_Pa_m"] = Column(point => point.Integrals.I1),
                ["i2_Pa"] = Column(point => point.Integrals.I2),
                ["i3_Pa_per_m"] = Column(point => point.Integrals.I3),
            },
            ["depths"] = Json.Array(depthsKm.Select(depthKm => new JsonObject(DepthColumns
                .Select(column => KeyValuePair.Create(column.Name, (JsonNode?)Column(point => column.Value(point, depthKm))))
                .Prepend(KeyValuePair.Create("depth_km", (JsonNode?)depthKm))))),
        };
    }

    private static (string Name, Func<SurfaceMode, double, double> Value)[] DepthColumns =>
    [
        ("horizontal", (point, km) => point.At(km).Horizontal),
        ("vertical", (point, km) => point.At(km).Vertical),
        ("shear_Pa_per_m", (point, km) => point.At(km).ShearPaM),
        ("normal_Pa_per_m", (point, km) => point.At(km).NormalPaM),
        ("excitation_horizontal", (point, km) => point.ExcitationAt(km).Horizontal),
        ("excitation_vertical", (point, km) => point.ExcitationAt(km).Vertical),
        ("excitation_shear", (point, km) => point.ExcitationAt(km).Shear),
    ];

    private static void Print(Terminal terminal, SurfaceMode[] points, double[] depthsKm)
    {
        static string[] Row(SurfaceMode point, params IEnumerable<double?> values) =>
        [
            Spelling.Choice(point.Wave), Invariant($"{point.Number}"), Invariant($"{point.PeriodS}"),
            .. values.Select(value => value is { } number && double.IsFinite(number) ? Invariant($"{number + 0.0:G6}") : "-"),
        ];

        terminal.Table(
            ["wave", "mode", "period_s", "phase_km_s", "group_km_s", "attenuation_per_km", "q", "ellipticity"],
            points.Select(point => Row(point, point.PhaseKmS, point.GroupKmS, point.AttenuationPerKm, point.Q, point.Ellipticity)));
        if (depthsKm.Length > 0)
        {
            terminal.Line();
            terminal.Table(
                ["wave", "mode", "period_s", "depth_km", .. DepthColumns.Select(column => column.Name)],
                points.SelectMany(
                    point => depthsKm.Select(km => Row(point, [km, .. DepthColumns.Select(column => (double?)column.Value(point, km))]))));
        }
    }
}
