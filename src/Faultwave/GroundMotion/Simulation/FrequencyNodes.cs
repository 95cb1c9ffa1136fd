using System.Runtime.CompilerServices;
using Faultwave.Numerics;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>The frequencies, even in logarithm, at which the smooth parts of spectra are computed.</summary>
internal sealed class FrequencyNodes
{
    private const double LowestHz = 0.002, PerDecade = 20;

    private readonly double stepsPerLog;

    public FrequencyNodes(double nyquistHz)
    {
        double lowestHz = Math.Min(LowestHz, nyquistHz / 100);
        Hz = Interpolation.LogSpaced(lowestHz, nyquistHz, 1 + (int)Math.Ceiling(PerDecade * Math.Log10(nyquistHz / lowestHz)));
        stepsPerLog = (Count - 1) / Math.Log(nyquistHz / lowestHz);
    }

    public double[] Hz { get; }

    public int Count => Hz.Length;

    /// <summary>A frequency's place among the nodes, such as 2.5; it stops just short of the last.</summary>
    public double Position(double hz) => Math.Clamp(stepsPerLog * Math.Log(hz / Hz[0]), 0, Count - 1 - 1e-9);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Interpolate(double[] values, double position)
    {
        int below = (int)position;
        return values[below] + ((position - below) * (values[below + 1] - values[below]));
    }
}
