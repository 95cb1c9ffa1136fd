using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Sources;
using Faultwave.Synthetics;

namespace Faultwave.Inversion.BodyWaves;

/// <summary>What is believed of an earthquake before it is fitted.</summary>
/// <param name="Mw">Its size.</param>
/// <param name="DepthKm">The depth that arrivals are timed from, and the middle of the scan.</param>
/// <param name="DelayS">How much later than that the arrivals are.</param>
/// <param name="Stretch">How many times longer than usual it may last.</param>
internal sealed record Guess(double Mw, double DepthKm, double DelayS = 0, double Stretch = 1);

/// <summary>The settings that follow from magnitude and depth, each as the user gave it or as its rule chose it.</summary>
/// <param name="BandHz">Null for prepared windows that are used as they are.</param>
/// <param name="DepthsKm">The centroid depths tried.</param>
/// <param name="WindowS">The windows' ends, before any is cut.</param>
/// <param name="CutWindows">Whether later phases cut them.</param>
/// <param name="MaxShiftS">The limits on shifts.</param>
/// <param name="HalfWidthS">Of the time function's triangles.</param>
/// <param name="MaxDurationS">The longest that it may last.</param>
/// <param name="ArrivalDepthKm">The depth that arrivals are timed from.</param>
/// <param name="DelayS">Added to those times.</param>
/// <param name="DtS">The sampling interval of the fit.</param>
public sealed record BodyWavePlan(
    Interval? BandHz, IReadOnlyList<double> DepthsKm, PerPhase<double> WindowS, bool CutWindows, PerPhase<double> MaxShiftS, double HalfWidthS,
    double MaxDurationS, double ArrivalDepthKm, double DelayS, double DtS)
{
    /// <summary>The deepest centroid tried unasked.</summary>
    internal const double DeepestKm = 700;

    /// <summary>The latest that a window ends unasked.</summary>
    internal const double LongestWindowS = 380;

    private const double LongestSourceS = 300, MostTriangles = 40;

    /// <summary>Applies the rules of docs/teleseismic.md to whatever the settings leave open.</summary>
    internal static BodyWavePlan For(BodyWaveSettings given, Guess guess, IReadOnlyList<BodyWaveRecord> records)
    {
        double usualS = SourceDuration.TypicalS(Magnitude.MomentNm(guess.Mw)), expectedS = guess.Stretch * usualS;
        bool prepared = records.All(record => record.Given is not null);

        // Only the greatest earthquakes stand above the noise at 300 s, and only they need it to show all of their moment.
        double lowestHz = Math.Clamp(0.17 / usualS, 0.003, 0.005);
        Interval? band = given.BandHz ?? (prepared
            ? null
            : new Interval(Rounded(Math.Clamp(0.1 / expectedS, lowestHz, 0.03)), Rounded(Math.Clamp(1.3 / usualS, 0.06, 0.4))));
        double highHz = given.Sets.Max(set => (set.BandHz ?? band)?.High ?? (0.1 / records.Min(record => record.Grid.DtS)));

        TimeFunctionModel function = given.Fit.TimeFunction;
        double longestS = function.MaxDurationS
            ?? Math.Ceiling(Math.Min(Math.Max(4 * expectedS, Math.Max(3 / highHz, 2 * function.HalfWidthS ?? 0)), LongestSourceS));
        double coarsestS = Math.Min(1, Rounded(0.1 / highHz, digits: 1, MidpointRounding.ToZero));
        double halfWidthS = function.HalfWidthS
            ?? Math.Round(coarsestS * Math.Max(1, Math.Round(Math.Clamp(0.25 / highHz, longestS / MostTriangles, longestS / 2) / coarsestS)), 9);

        double arrivalKm = given.ArrivalDepthKm ?? guess.DepthKm, shiftS = Rounded(2 + (0.15 * Math.Min(expectedS, LongestSourceS / 2)));
        IReadOnlyList<double> depthsKm = given.DepthsKm ?? Depths(given.Medium.SourceModel, guess.DepthKm, usualS, highHz);
        double leadS = prepared ? -records.Min(record => record.SpanS.Low) : 0;
        double EndS(string direct, string echo) =>
            Math.Min(LongestWindowS, Math.Ceiling(EchoDelayS(given.Medium.Earth, direct, echo, depthsKm[^1]) + longestS + (1 / highHz) + leadS));
        return new BodyWavePlan(
            band, depthsKm, new(given.WindowS.P ?? EndS("P", "sP"), given.WindowS.S ?? EndS("S", "sS")),
            given.CutWindows ?? given.WindowS == default, new(given.MaxShiftS.P ?? shiftS, given.MaxShiftS.S ?? Rounded((2 * shiftS) + 1)),
            halfWidthS, longestS, arrivalKm, given.DelayS ?? Math.Round(guess.DelayS, 1), halfWidthS / Math.Ceiling((halfWidthS / coarsestS) - 1e-6));
    }

    /// <summary>Whole multiples of a step between two depths, below any water.</summary>
    internal static double[] DepthsBetween(LayeredModel crust, double fromKm, double toKm, double stepKm)
    {
        int first = (int)Math.Max(Math.Ceiling(fromKm / stepKm), Math.Floor((FloorKm(crust) + 0.5) / stepKm) + 1);
        return [.. Enumerable.Range(first, Math.Max(1, (int)(Math.Min(toKm, DeepestKm) / stepKm) - first + 1)).Select(step => step * stepKm)];
    }

    /// <summary>The grid that holds the longest window and the ringing of the band-pass after it.</summary>
    internal FrequencyGrid GridFor(BodyWaveSettings given, double startS)
    {
        double ringingS = given.Sets.Max(set => 2 / (set.BandHz ?? BandHz)?.Low ?? 0),
            samples = (Math.Max(WindowS.P, WindowS.S) - startS + Math.Max(ringingS, 100)) / DtS;
        MemoryBudget.Require(
            samples * DepthsKm.Count * given.MaxStations * 100, Invariant($"Green's functions of {samples:F0} samples at {DepthsKm.Count} depths"),
            "Narrow teleseismic.band_hz, or use wider triangles or fewer depths.");
        return new FrequencyGrid(Signal.Fft.LengthFor((int)samples), DtS);
    }

    /// <summary>Whether two plans ask for the same fit.</summary>
    internal bool Matches(BodyWavePlan other) => this with { DepthsKm = other.DepthsKm } == other && DepthsKm.SequenceEqual(other.DepthsKm);

    private static double[] Depths(LayeredModel crust, double middleKm, double usualS, double highHz)
    {
        // A step delays the depth phases by about an eighth of the shortest period.
        double reachKm = 25 + (0.04 * middleKm) + (0.3 * usualS), stepKm = Math.Round(Math.Clamp(Math.Max(0.45 / highHz, middleKm / 70), 1, 3));

        // A large rupture cannot centre just under the surface, where dip slip radiates so little that any moment would fit.
        return DepthsBetween(crust, Math.Max(middleKm - reachKm, FloorKm(crust) + Math.Min(0.13 * usualS, 9)), middleKm + reachKm, stepKm);
    }

    private static double FloorKm(LayeredModel crust) => crust.HasWater ? crust.TopM(1) / 1e3 : 0;

    // The latest depth phase is latest at the farthest stations.
    private static double EchoDelayS(SphericalModel earth, string direct, string echo, double depthKm) =>
        earth.Curve(echo, depthKm).FirstOrDiffracted(90)!.TimeS - earth.Curve(direct, depthKm).FirstOrDiffracted(90)!.TimeS;

    private static double Rounded(double value, int digits = 2, MidpointRounding mode = MidpointRounding.AwayFromZero) =>
        Math.Round(value * (1 + 1e-12), Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(value)), 0, 15), mode);
}
