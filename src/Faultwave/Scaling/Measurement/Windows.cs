using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Sources;

namespace Faultwave.Scaling.Measurement;

/// <summary>When one event's waves reach one station, and the windows that follow, in seconds after the origin.</summary>
internal sealed record Windows(double PTimeS, double STimeS, double SLengthS, bool IsSPicked)
{
    private const double LeadS = 0.5, NoiseS = 25, LeastCodaDelayS = 10;
    private static readonly string[] PPhases = ["P", "Pg", "Pb", "Pn", "P*", "P1"], SPhases = ["S", "Sg", "Sb", "Sn", "S*", "S1", "Lg"];

    public Interval P => new(PTimeS - LeadS, STimeS - LeadS);

    public Interval S => new(STimeS - LeadS, STimeS - LeadS + SLengthS);

    /// <summary>It ends early enough for an error of a tenth in the time of P.</summary>
    public Interval Noise => new((0.9 * PTimeS) - 1 - NoiseS, (0.9 * PTimeS) - 1);

    /// <summary>From twice the time of S (Rautian and Khalturin 1978).</summary>
    public Interval Coda => new(CodaStartS, CodaStartS + (BandMeter.MostCodaWindows * BandMeter.CodaWindowS));

    private double CodaStartS => Math.Max(2 * STimeS, STimeS + LeastCodaDelayS);

    /// <summary>From the picks of the event and of the trace's header where there are any, and from the distance where not.</summary>
    public static Windows For(Earthquake quake, Trace trace, double distanceKm, MeasurementSettings settings)
    {
        double sTimeS = distanceKm / settings.SVelocityKmS, pTimeS = FirstArrivalS(distanceKm, settings.SVelocityKmS);
        Pick[] picks = [.. quake.Picks.Where(pick => IsAt(pick, trace.Id)), .. trace.Picks];

        // A pick far from the expected time belongs to another earthquake or another phase.
        double? Picked(string[] phases, double expectedS) => picks
            .Where(pick => phases.Contains(pick.Phase, StringComparer.OrdinalIgnoreCase))
            .Select(pick => (pick.Time - quake.Hypocenter.Time).TotalSeconds)
            .Where(timeS => timeS > 0 && Math.Abs(timeS - expectedS) < 5 + (0.4 * expectedS)).Min(timeS => (double?)timeS);

        double? pickedS = Picked(SPhases, sTimeS);
        sTimeS = pickedS ?? sTimeS;
        double lengthS = settings.WindowS + (settings.WindowSPerKm * distanceKm);
        return new Windows(Math.Min(Picked(PPhases, pTimeS) ?? pTimeS, sTimeS), sTimeS, lengthS, pickedS is not null);
    }

    /// <summary>Pg in a Poisson solid, or Pn at 8 km/s under a crust of ordinary thickness.</summary>
    public static double FirstArrivalS(double distanceKm, double sVelocityKmS) =>
        Math.Min(distanceKm / (Math.Sqrt(3) * sVelocityKmS), 6 + (distanceKm / 8));

    private static bool IsAt(Pick pick, ChannelId id) => pick.Station.Equals(id.Station, StringComparison.OrdinalIgnoreCase)
        && (pick.Network.Length == 0 || id.Network.Length == 0 || pick.Network.Equals(id.Network, StringComparison.OrdinalIgnoreCase));
}
