using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Scaling.Measurement;

/// <summary>The waves, bands and windows that are measured.</summary>
public sealed record MeasurementSettings
{
    /// <summary>The centres of the octave bands, above 0; those of Chan, Herrmann and Jiao (2002) by default.</summary>
    public IReadOnlyList<double> FrequenciesHz { get; init; } = [1, 2, 3, 4, 6, 8, 10, 12];

    /// <summary>S alone by default.</summary>
    public IReadOnlyList<Wave> Waves { get; init; } = [Wave.S];

    /// <summary>Gives the S time where there is no pick. The default, 3.6, is fast enough to open the window before Lg.</summary>
    public double SVelocityKmS { get; init; } = 3.6;

    /// <summary>The length of the S window at no distance; above 0, 10 by default.</summary>
    public double WindowS { get; init; } = 10;

    /// <summary>What each kilometre adds to it; at least 0, 0.2 by default.</summary>
    public double WindowSPerKm { get; init; } = 0.2;

    /// <summary>Which amplitudes are used.</summary>
    public AmplitudeScreen Screen { get; init; } = new();
}

/// <summary>When one event's waves reach one station, and the windows that follow, in seconds after the origin.</summary>
internal sealed record Windows(double PTimeS, double STimeS, double SLengthS, bool IsSPicked)
{
    private const double LeadS = 0.5, NoiseS = 25, LeastCodaDelayS = 10;

    public Interval P => new(PTimeS - LeadS, STimeS - LeadS);

    public Interval S => new(STimeS - LeadS, STimeS - LeadS + SLengthS);

    /// <summary>It ends early enough for an error of a tenth in the time of P.</summary>
    public Interval Noise => new((0.9 * PTimeS) - 1 - NoiseS, (0.9 * PTimeS) - 1);

    /// <summary>From twice the time of S (Rautian and Khalturin 1978).</summary>
    public Interval Coda => Math.Max(2 * STimeS, STimeS + LeastCodaDelayS) is var start
        ? new(start, start + (BandMeter.MostCodaWindows * BandMeter.CodaWindowS))
        : default;

    public static Windows For(Earthquake quake, string network, string station, double distanceKm, MeasurementSettings settings)
    {
        double sTimeS = distanceKm / settings.SVelocityKmS, pTimeS = FirstArrivalS(distanceKm, settings.SVelocityKmS);

        // A pick far from the expected time belongs to another earthquake or another phase.
        double? Picked(char wave, double expectedS) => quake.Picks
            .Where(pick => pick.Station.Equals(station, StringComparison.OrdinalIgnoreCase) && (pick.Network.Length == 0 || network.Length == 0 || pick.Network == network))
            .Where(pick => pick.Phase.ToUpperInvariant() is var phase && ((phase is [_] or [_, 'G' or 'N' or 'B' or '*' or '1'] && phase[0] == wave) || (wave == 'S' && phase == "LG")))
            .Select(pick => (double?)(pick.Time - quake.Hypocenter.Time).TotalSeconds)
            .Where(timeS => timeS > 0 && Math.Abs(timeS.Value - expectedS) < 5 + (0.4 * expectedS)).Min();

        double? pickedS = Picked('S', sTimeS);
        sTimeS = pickedS ?? sTimeS;
        return new Windows(Math.Min(Picked('P', pTimeS) ?? pTimeS, sTimeS), sTimeS, settings.WindowS + (settings.WindowSPerKm * distanceKm), pickedS is not null);
    }

    /// <summary>Pg in a Poisson solid, or Pn at 8 km/s under a crust of ordinary thickness.</summary>
    public static double FirstArrivalS(double distanceKm, double sVelocityKmS) => Math.Min(distanceKm / (Math.Sqrt(3) * sVelocityKmS), 6 + (distanceKm / 8));
}
