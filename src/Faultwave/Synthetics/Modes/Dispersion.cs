using Faultwave.Earth;

namespace Faultwave.Synthetics.Modes;

/// <summary>Which dispersion curves to compute.</summary>
/// <param name="Model">The layers. For elastic curves, pass <see cref="LayeredModel.Elastic"/>.</param>
/// <param name="Wave">Rayleigh or Love.</param>
/// <param name="PeriodsS">In any order; from 1e-4 to 1e4 s.</param>
public sealed record DispersionSettings(LayeredModel Model, SurfaceWave Wave, IReadOnlyList<double> PeriodsS)
{
    /// <summary>The shortest period.</summary>
    public const double ShortestPeriodS = 1e-4;

    /// <summary>The longest period.</summary>
    public const double LongestPeriodS = 1e4;

    /// <summary>The modes' numbers, 0 or more; by default the fundamental alone.</summary>
    public IReadOnlyList<int> Modes { get; init; } = [0];

    /// <summary>By default flat.</summary>
    public EarthShape Earth { get; init; }
}

/// <summary>One mode, at those of the periods asked for at which it is trapped.</summary>
/// <param name="Wave">Rayleigh or Love.</param>
/// <param name="Mode">0 for the fundamental.</param>
/// <param name="Points">In the order of the periods.</param>
public sealed record DispersionCurve(SurfaceWave Wave, int Mode, IReadOnlyList<SurfaceMode> Points);

/// <summary>The modes of a layered medium.</summary>
public static class Dispersion
{
    private const int ModesPerItem = 32;

    /// <summary>A curve for each mode asked for.</summary>
    public static IReadOnlyList<DispersionCurve> Compute(DispersionSettings settings, Work? work = null)
    {
        var guide = new Waveguide(settings.Model, settings.Wave, settings.Earth);
        Check(settings, guide);
        (double, int)[][] batches = [.. settings.Modes.SelectMany(mode => settings.PeriodsS.Select(period => (period, mode))).Chunk(ModesPerItem)];
        var found = new SurfaceMode?[batches.Length][];
        (work ?? Work.Default).For(
            "Modes", batches.Length, () => new ModeFinder(guide), (batch, finder) => found[batch] = finder.Find(batches[batch]));
        return [.. found.SelectMany(batch => batch).Chunk(settings.PeriodsS.Count)
            .Zip(settings.Modes, (points, mode) => new DispersionCurve(settings.Wave, mode, [.. points.OfType<SurfaceMode>()]))];
    }

    private static void Check(DispersionSettings settings, Waveguide guide)
    {
        if (settings.PeriodsS.Count == 0 || settings.Modes.Count == 0 || settings.Modes.Min() < 0)
        {
            throw new InputException("give at least one period, and at least one mode, counted from 0.");
        }

        foreach (double periodS in settings.PeriodsS.Where(
            period => period is not (>= DispersionSettings.ShortestPeriodS and <= DispersionSettings.LongestPeriodS)))
        {
            throw new InputException(Invariant($"the period {periodS} s must be from 0.0001 to 10000 s."));
        }

        guide.RequireConstantQ(settings.PeriodsS.MaxBy(period => Math.Abs(Math.Log(period))));
        MemoryBudget.Require(
            250.0 * settings.Model.Layers.Count * settings.PeriodsS.Count * settings.Modes.Count,
            Invariant($"{settings.Modes.Count} modes at {settings.PeriodsS.Count} periods"),
            "Ask for fewer.");
    }
}
