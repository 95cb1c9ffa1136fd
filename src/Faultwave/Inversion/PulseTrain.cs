using System.Collections.Concurrent;
using System.Numerics;
using Faultwave.Sources;
using Faultwave.Synthetics;

namespace Faultwave.Inversion;

/// <summary>The basis of a time function: copies of one pulse, a whole number of samples apart.</summary>
internal sealed class PulseTrain
{
    private readonly TimeFunction pulse;
    private readonly ConcurrentDictionary<FrequencyGrid, Complex[]> spectra = [];

    /// <summary>One pulse.</summary>
    public PulseTrain(TimeFunction pulse) => this.pulse = pulse;

    /// <summary>Triangles that overlap by half.</summary>
    public PulseTrain(double halfWidthS, double durationS, double dtS)
    {
        Stride = Math.Max(1, (int)Math.Round(halfWidthS / dtS));
        Count = Math.Max(1, (int)Math.Round(durationS / (Stride * dtS)) - 1);
        pulse = TimeFunction.Triangle(2 * Stride * dtS);
    }

    public int Count { get; } = 1;

    /// <summary>The samples from one pulse to the next.</summary>
    public int Stride { get; } = 1;

    public Complex[] Spectrum(FrequencyGrid grid) => spectra.GetOrAdd(grid, _ => grid.SourceSpectrum(pulse));

    /// <summary>The moment rate of pulses with these shares of the moment, without the empty ones at either end.</summary>
    public TimeFunction Sum(double[] shares)
    {
        int first = Array.FindIndex(shares, share => share > 0), last = Array.FindLastIndex(shares, share => share > 0);
        return Count == 1 ? pulse : TimeFunction.OverlappingTriangles(pulse.EndS / 2, shares[first..(last + 1)], first * pulse.EndS / 2);
    }
}
