using Faultwave.Numerics;

namespace Faultwave.GroundMotion.StrongMotion;

/// <summary>The smoothed acceleration spectrum of the S waves, in m/s, and what was fitted to it.</summary>
/// <param name="Name">"horizontal" (their root mean square) or "vertical".</param>
/// <param name="FrequenciesHz">Twenty a decade, up to 0.8 of Nyquist.</param>
/// <param name="Signal">Of the S window.</param>
/// <param name="Noise">Of the record before P, scaled to the same length; null with under 2 s of it.</param>
/// <param name="UsableHz">The band about the best ratio of signal to noise in which that ratio suffices; null if it does nowhere.</param>
public sealed record ShakingSpectrum(string Name, double[] FrequenciesHz, double[] Signal, double[]? Noise, Interval? UsableHz)
{
    private const double LeastNoiseS = 2, LeastWindowS = 4, TaperFraction = 0.05, LeastKappaWidthHz = 8, LeastCycles = 2.5;

    /// <summary>The corner frequency and fmax; null when the usable band is under a decade wide.</summary>
    public SpectralShape? Shape { get; init; }

    /// <summary>Null when its band is too narrow.</summary>
    public KappaFit? Kappa { get; init; }

    /// <summary>The S window: from just before the onset, so that the taper spares it, to the end of the shaking.</summary>
    internal static Interval WindowS(Onsets onsets, double lengthS)
    {
        double endS = Math.Min(lengthS, Math.Max(onsets.EndS, onsets.SS + LeastWindowS));
        return new(Math.Max(0, Math.Min(onsets.SS - (0.06 * (endS - onsets.SS)), endS - LeastWindowS)), endS);
    }

    internal static ShakingSpectrum Measure(
        string name, IReadOnlyList<double[]> components, double intervalS, Onsets onsets, StrongMotionSettings settings)
    {
        double lengthS = components[0].Length * intervalS, noiseS = 0.9 * (onsets.PS ?? 0);
        FourierSpectrum Of(Interval windowS) => FourierSpectrum.RootMeanSquare([.. components.Select(samples => FourierSpectrum.OfWindow(
            samples.AsSpan((int)(windowS.Low / intervalS)..(int)(windowS.High / intervalS)), intervalS, TaperFraction, samples.Length))]);

        Interval windowS = WindowS(onsets, lengthS);
        double[] hz = FourierSpectrum.Centres(1 / windowS.Width, 0.4 / intervalS);
        FourierSpectrum raw = Of(windowS);
        double[] signal = raw.Smoothed(hz);
        double[]? noise = noiseS < LeastNoiseS
            ? null
            : [.. Of(new(0, noiseS)).Smoothed(hz).Select(level => level * Math.Sqrt(windowS.Width / noiseS))];
        if (Usable(signal, noise, settings.MinSnr) is not { } usable)
        {
            return new(name, hz, signal, noise, null);
        }

        var band = new Interval(hz[usable][0], hz[usable][^1]);

        // With fewer cycles in the window, leakage would pull the corner down.
        int[] fitted = [.. Enumerable.Range(0, hz.Length).Take(usable).Where(i => hz[i] * windowS.Width >= LeastCycles)];
        SpectralShape? shape = SpectralShape.Fit([.. fitted.Select(i => hz[i])], [.. fitted.Select(i => signal[i])]);
        double topHz = Math.Min(25, band.High), decayHz = Math.Min(shape?.FmaxHz ?? 0, topHz - LeastKappaWidthHz);
        Interval kappaHz = settings.KappaBandHz ?? new(Math.Max(Math.Max(5, decayHz), 2 * (shape?.CornerHz ?? 0)), topHz);
        kappaHz = new(Math.Max(kappaHz.Low, band.Low), Math.Min(kappaHz.High, band.High));
        bool isWide = settings.KappaBandHz is not null || kappaHz.Width >= LeastKappaWidthHz - 1e-9;
        return new(name, hz, signal, noise, band)
        {
            Shape = shape,
            Kappa = isWide ? KappaFit.Fit(raw.FrequenciesHz, raw.Amplitudes, kappaHz, windowS.Width) : null,
        };
    }

    /// <summary>Where the signal also stays within 1e-3 of its peak: below that, a record's own filters shape signal and noise alike.</summary>
    private static Range? Usable(double[] signal, double[]? noise, double minSnr)
    {
        double floor = 1e-3 * signal.DefaultIfEmpty().Max();
        bool Good(int i) => i >= 0 && i < signal.Length && signal[i] > floor && signal[i] >= minSnr * (noise?[i] ?? 0);
        int first = Enumerable.Range(0, signal.Length).Where(Good).OrderByDescending(i => signal[i] / (noise?[i] ?? 1)).FirstOrDefault(-1),
            last = first;
        while (Good(first - 1))
        {
            first--;
        }

        while (last >= 0 && Good(last + 1))
        {
            last++;
        }

        return first < 0 ? null : first..(last + 1);
    }
}
