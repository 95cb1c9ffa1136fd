using System.Collections.Concurrent;
using Faultwave.Cli.Inputs;
using Faultwave.Cli.Running;
using Faultwave.Cli.Studies;
using Faultwave.Formats.Events;
using Faultwave.Scaling;
using Faultwave.Scaling.Measurement;
using Faultwave.Sources;

namespace Faultwave.Cli.Steps.Scaling;

/// <summary>The data that [scaling] names: a table, or [records] and their events.</summary>
internal sealed class ScalingInput(ScalingTable table, RunContext context)
{
    private static readonly MeasurementSettings Defaults = new();
    private readonly ConcurrentDictionary<string, bool> usedExclusions = new();

    public MeasurementSettings Measurement => new()
    {
        FrequenciesHz = table.FrequenciesHz ?? Defaults.FrequenciesHz,
        Waves = table.Phases ?? Defaults.Waves,
        SVelocityKmS = table.SVelocityKmS ?? Defaults.SVelocityKmS,
        WindowS = table.WindowS ?? Defaults.WindowS,
        WindowSPerKm = table.WindowSPerKm ?? Defaults.WindowSPerKm,
        Quality = context.Study.Find<RecordsTable>()?.Quality ?? Defaults.Quality,
        Screen = Screen,
    };

    private AmplitudeScreen Screen => new()
    {
        MinSnr = table.MinSnr,
        PeakTolerance = table.PeakTolerance,
        Components = table.Components,
        IsExcluded = IsExcluded,
    };

    public NetworkFiles Files()
    {
        RecordsTable records = context.Study.Require<RecordsTable>(table, "the waveforms, or else the key table with a table of amplitudes");
        string[] others = [.. records.Responses?.Files() ?? [], .. table.Events?.Files() ?? []];
        return new NetworkFiles([.. records.Files.Files().Except(others)], records.LoadInventory(context), Events()) { Edits = records.Edits };
    }

    /// <summary>Writes the measurement's defaults into the study's table.</summary>
    public void FillDefaults()
    {
        MeasurementSettings used = Measurement;
        (table.FrequenciesHz, table.Phases) = ([.. used.FrequenciesHz], [.. used.Waves]);
        (table.SVelocityKmS, table.WindowS, table.WindowSPerKm) = (used.SVelocityKmS, used.WindowS, used.WindowSPerKm);
    }

    /// <summary>The amplitudes of some measurements or else of the table, with a warning for each name in the study that fits nothing.</summary>
    public NetworkAmplitudes Amplitudes(MeasuredNetwork? measured)
    {
        NetworkAmplitudes network = measured?.Amplitudes(Screen) ?? AmplitudeTable.Read(table.Table!.File(), table.Layout, Screen);
        Dictionary<string, double> known = table.KnownMw ?? [];
        IEnumerable<string> idleSites =
            (table.ReferenceSites?.Value as string[] ?? []).Where(name => !network.Sites.Any(site => ScalingTable.Names(name, site)));
        string[] idle =
        [
            .. table.Exclude.Except(usedExclusions.Keys).Select(name => $"scaling.exclude: \"{name}\""),
            .. known.Keys.Except(network.Events.Select(quake => quake.Name)).Select(name => $"scaling.known_mw: \"{name}\""),
            .. idleSites.Select(name => $"scaling.reference_sites: \"{name}\""),
        ];
        string examples = $"Events are named like {network.Events[0].Name}, and stations like {network.Sites[0].Station}.";
        return network with
        {
            Events = [.. network.Events.Select(quake => known.TryGetValue(quake.Name, out double mw) ? quake with { KnownMw = mw } : quake)],
            Warnings = [.. network.Warnings, .. idle.Select(key => $"{key} names nothing in the data. {examples}")],
        };
    }

    private bool IsExcluded(string name)
    {
        string[] matching = Array.FindAll(table.Exclude, pattern => ScalingTable.Names(pattern, name));
        Array.ForEach(matching, pattern => usedExclusions[pattern] = true);
        return matching.Length > 0;
    }

    private IReadOnlyList<Earthquake> Events()
    {
        if (table.Events is null)
        {
            context.Assume("The events are those of the records' own files and headers (scaling.events).");
            return [];
        }

        TimeZoneInfo? zone = table.TimeZone is null ? null : table.At(nameof(table.TimeZone), () => TimeZones.Parse(table.TimeZone));
        var read = CatalogFiles.Read(table.Events.Files(), zone, table.EventColumns ?? []);
        read.Warnings.ToList().ForEach(context.Warn);
        read.LeftOut.ToList().ForEach(context.LeaveOut);
        read.Readings.Take(read.Readings.Count == 1 ? 1 : 0).ToList().ForEach(context.Assume);
        return read.Events.Count > 0 ? read.Events : throw table.Error(nameof(table.Events), "these files hold no located event.");
    }
}
