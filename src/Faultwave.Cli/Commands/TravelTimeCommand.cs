using System.CommandLine;
using System.Text.Json.Nodes;
using Faultwave.Earth;

namespace Faultwave.Cli.Commands;

internal sealed class TravelTimeCommand : CliCommand
{
    private readonly Option<double?> depth =
        Options.Number("--depth", "KM", "The source's depth.", 0, SphericalModel.MaxSourceDepthKm, required: true);
    private readonly Option<double?> distance = Options.Number("--distance", "DEG", "The distance in degrees of arc.", 0, 180, required: true);
    private readonly Option<string> phases = new("--phases")
    {
        Description = $"Names joined by commas, from {string.Join(", ", SphericalModel.Phases)}. Default: all.",
        HelpName = "P,S",
    };

    private readonly Option<string> model =
        new("--model") { Description = "The Earth. Default: ak135.", HelpName = string.Join('|', SphericalModel.Names) };
    private readonly Option<bool> json = Options.Json();

    public override string Name => "traveltime";

    public override string Description => "Times, ray parameters, angles and spreading of rays through a spherical Earth.";

    public override IReadOnlyList<string> Examples =>
        ["traveltime --depth 12 --distance 60 --phases P,pP,sP,S", "traveltime --depth 600 --distance 85 --model prem --json"];

    public override IReadOnlyList<Symbol> Symbols => [depth, distance, phases, model, json];

    protected override void Execute(ParseResult parsed, Terminal terminal)
    {
        SphericalModel earth = SphericalModel.Named(parsed.GetValue(model) ?? SphericalModel.Ak135.Name);
        (double depthKm, double distanceDeg) = (parsed.GetValue(depth)!.Value, parsed.GetValue(distance)!.Value);
        string[]? asked = parsed.GetValue(phases)?.Split(',', StringSplitOptions.TrimEntries);
        IReadOnlyList<Ray> rays = earth.Arrivals(asked ?? SphericalModel.Phases, depthKm, distanceDeg);
        foreach (string absent in (asked ?? []).Except(rays.Select(ray => ray.Phase)))
        {
            terminal.Warn(
                Invariant($"{earth.Name} has no {absent} ray from {depthKm} km to {distanceDeg}°. Leave out --phases to see what arrives."));
        }

        if (parsed.GetValue(json))
        {
            terminal.WriteJson(new JsonObject
            {
                ["model"] = earth.Name,
                ["depth_km"] = depthKm,
                ["distance_deg"] = distanceDeg,
                ["arrivals"] = Json.Array(rays.Select(ToJson)),
            });
            return;
        }

        terminal.Table(["phase", "time_s", "ray_parameter_s_deg", "takeoff_deg", "incidence_deg", "spreading_per_m"], rays.Select(ray => new[]
        {
            ray.Phase, Invariant($"{ray.TimeS,7:F2}"), Invariant($"{ray.RayParameterSDeg,6:F3}"), Invariant($"{ray.TakeoffDeg,5:F1}"),
            Invariant($"{ray.IncidenceDeg,4:F1}"), ray.SpreadingPerM > 0 ? Invariant($"{ray.SpreadingPerM:0.00e0}") : "-",
        }));
    }

    private static JsonObject ToJson(Ray ray) => new()
    {
        ["phase"] = ray.Phase,
        ["time_s"] = ray.TimeS,
        ["ray_parameter_s_deg"] = ray.RayParameterSDeg,
        ["takeoff_deg"] = ray.TakeoffDeg,
        ["incidence_deg"] = ray.IncidenceDeg,
        ["spreading_per_m"] = ray.SpreadingPerM > 0 ? ray.SpreadingPerM : null,
    };
}
