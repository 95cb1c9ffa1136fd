using Faultwave.Numerics;

namespace Faultwave.GroundMotion;

/// <summary>The linear site term of Bayless and Abrahamson (2019), a model of Fourier spectra in California: (Vs30 / reference)^c8(f).</summary>
internal static class Vs30Scaling
{
    /// <summary>The model's range. Faster sites count as the fastest.</summary>
    public const double SlowestMS = 180, FastestMS = 1000;

    /// <summary>Every tenth of the published coefficients, and the last.</summary>
    private static readonly double[] Exponents =
    [
        -0.743, -0.806, -0.869, -0.933, -0.996, -1.053, -1.103, -1.139, -1.153, -1.145, -1.118, -1.072, -1.005, -0.922, -0.825, -0.716, -0.601,
        -0.485, -0.361, -0.226, -0.083, 0.070, 0.222, 0.377, 0.501,
    ];

    private static readonly double[] FrequenciesHz = [.. Interpolation.LogSpaced(0.1, Math.Pow(10, 1.3), 24), 24];

    public static Amplification Between(double referenceMS, double vs30MS)
    {
        double ratio = Math.Min(vs30MS, FastestMS) / Math.Min(referenceMS, FastestMS);
        return new Amplification([.. FrequenciesHz.Select((hz, i) => (hz, Math.Pow(ratio, Exponents[i])))]) { Vs30MS = vs30MS };
    }
}
