using System.Numerics;
using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Signal;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Teleseismic;

namespace Faultwave.Inversion.BodyWaves;

/// <summary>
/// The ground displacement about one wave at one station, unfiltered. It is kept as a spectrum, so that the causal band-pass is the
/// only filter that a record ever meets, and the same one that its synthetic does.
/// </summary>
/// <param name="Id">Such as IU.ANMO.00.BHT.</param>
/// <param name="Station">Such as IU.ANMO.</param>
/// <param name="Wave">The wave.</param>
/// <param name="Path">From the epicentre.</param>
/// <param name="SpanS">The times that were recorded without a gap: after the origin, or after the pick of a prepared window.</param>
/// <param name="Grid">The frequencies of the spectrum.</param>
/// <param name="Spectrum">The discrete transform of displacement in m, from the start of the span.</param>
public sealed record BodyWaveRecord(
    string Id, string Station, BodyWave Wave, GreatCircle Path, Interval SpanS, FrequencyGrid Grid, Complex[] Spectrum)
{
    /// <summary>Up for P, radial for SV and transverse for SH, unless given.</summary>
    public Component Component { get; init; } = new TeleseismicPath(Wave, Path.DistanceDeg).Components[0];

    /// <summary>The channel's code, such as BHT; empty where there is none.</summary>
    public string Channel { get; init; } = "";

    /// <summary>Null where only distance and azimuth are known.</summary>
    public GeoPoint? Place { get; init; }

    /// <summary>The ray of a window that was picked and prepared elsewhere; null for a record.</summary>
    public GivenRay? Given { get; init; }

    /// <summary>The highest corner that its sampling supports.</summary>
    public double HighestHz => 0.2 / Grid.DtS;

    /// <summary>Whether a gap, rather than the record's end, ends the span.</summary>
    public bool EndsAtGap { get; init; }

    /// <summary>The times, on the axis of <see cref="SpanS"/>, that a quality check found spoiled.</summary>
    internal IReadOnlyList<(Interval SpanS, string Evidence)> Flaws { get; init; } = [];

    /// <summary>P or S.</summary>
    public string Phase => Wave == BodyWave.P ? "P" : "S";

    /// <summary>The station without its network.</summary>
    public string Code => Station[(Station.LastIndexOf('.') + 1)..];

    /// <summary>What a user may call it, the most particular name first.</summary>
    internal string[] Names => [Id, $"{Station}.{Wave}", $"{Code}.{Wave}", $"{Station}.{Phase}", $"{Code}.{Phase}", Station, Code];

    /// <summary>The direct ray from a depth; null where there is none.</summary>
    internal Ray? RayFrom(SphericalModel earth, double depthKm) => earth.Curve(Phase, depthKm).FirstOrDiffracted(Path.DistanceDeg);

    /// <summary>The time of the direct ray; a prepared window's is its pick.</summary>
    internal double ArrivalS(SphericalModel earth, double depthKm) => Given is null ? RayFrom(earth, depthKm)!.TimeS : 0;

    /// <summary>Filtered samples from a time on the axis of <see cref="SpanS"/>; zeros outside the span.</summary>
    internal double[] Samples(WaveFilter filter, Motion motion, double startS, double dtS, int count)
    {
        Complex[] response = filter.On(Grid, motion), product = new Complex[Grid.Bins];
        for (int bin = 0; bin < Spectrum.Length; bin++)
        {
            product[bin] = Spectrum[bin] * response[bin];
        }

        Span<double> series = Fft.InverseInPlace(product)[..((int)Math.Round(SpanS.Width / Grid.DtS) + 1)];
        return Resampling.Resample(series, Grid.DtS, dtS, startS - SpanS.Low, count);
    }

    /// <summary>The entry of a user's table that names this record.</summary>
    internal bool TryFind<T>(IReadOnlyDictionary<string, T> table, out T value)
    {
        KeyValuePair<string, T>[] found = table.Count == 0
            ? []
            : [.. Names.SelectMany(name => table.Where(entry => entry.Key.Equals(name, StringComparison.OrdinalIgnoreCase)))];
        value = found.FirstOrDefault().Value;
        return found.Length > 0;
    }
}
