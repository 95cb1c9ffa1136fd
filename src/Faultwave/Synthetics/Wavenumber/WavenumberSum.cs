using System.Numerics;
using System.Runtime.CompilerServices;
using static Faultwave.Synthetics.Wavenumber.LaneMath;

namespace Faultwave.Synthetics.Wavenumber;

/// <summary>One thread's sum over wavenumbers (Bouchon 1981), a frequency at a time, for every depth and distance together.</summary>
internal sealed class WavenumberSum(WavenumberPlan plan)
{
    private readonly LayerStack below = Stack(plan, isAbove: false), above = Stack(plan, isAbove: true);
    private readonly IntegrandBlock[] blocks = [.. plan.DepthsM.Select(_ => new IntegrandBlock())];

    /// <summary>By path, in km, s and g/cm³, for an impulse of moment.</summary>
    public HankelSums[] Sums { get; } = new HankelSums[plan.DistanceOfPath.Length];

    /// <summary>The arithmetic of the last frequency, where two operations in single precision count as one.</summary>
    public long Operations { get; private set; }

    /// <summary>Fills <see cref="Sums"/>, and returns the number of wavenumbers that it took.</summary>
    [MethodImpl(Hot)]
    public int Evaluate(Complex omega)
    {
        const int OperationsPerTerm = 24;
        Array.Clear(Sums);
        Operations = 0;
        below.SetFrequency(omega);
        above.SetFrequency(omega);
        int slowest = plan.SlowestWaveVector(omega), end = slowest + plan.LongestTail, vector = 0;
        while (vector < end)
        {
            int first = vector;
            for (; vector < Math.Min(end, first + IntegrandBlock.Capacity); vector++)
            {
                if (!AppendIntegrands(vector))
                {
                    end = vector;
                    break;
                }
            }

            for (int depth = 0; depth < blocks.Length; depth++)
            {
                IntegrandBlock block = blocks[depth];
                foreach (int path in block.Count > 0 ? plan.PathsOfDepth[depth] : [])
                {
                    int distance = plan.DistanceOfPath[path];
                    ReadOnlySpan<Vector<float>> taper = plan.Taper(distance, first - slowest);
                    if (!taper.IsEmpty)
                    {
                        block.AddTo(ref Sums[path], plan.Bessels[distance].From(first), taper);
                        Operations += OperationsPerTerm * Vector<double>.Count * Math.Min(block.Count, taper.Length);
                    }
                }

                block.Clear();
            }
        }

        return end * Vector<double>.Count;
    }

    private static LayerStack Stack(WavenumberPlan plan, bool isAbove) =>
        new(plan.Settings.Model, plan.Settings.ReceiverLevelM, plan.DepthsM, isAbove, plan.NegligibleDecay);

    /// <summary>Solves for unit forces at the receiver, at one vector of wavenumbers. False once they reach no source.</summary>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    private bool AppendIntegrands(int vector)
    {
        const int VectorsPerReach = 4, OperationsAtReceiver = 240;
        double step = plan.StepPerKm;
        WavenumberNodes.OfVector(vector, out Vector<double> nodes, out Vector<double> weight);
        Vector<double> k = step * nodes;
        if (vector % VectorsPerReach == 0 && !(below.Reach(k[0]) | above.Reach(k[0])))
        {
            return false;
        }

        Operations += Vector<double>.Count * (OperationsAtReceiver + below.Operations + above.Operations);
        below.Impedance(k, out LayerMatrix impedance);
        if (!above.IsVacuum)
        {
            above.Impedance(k, out LayerMatrix mirrored);
            impedance.M00 += mirrored.M00;
            impedance.M01 -= mirrored.M01;
            impedance.M10 -= mirrored.M10;
            impedance.M11 += mirrored.M11;
            impedance.Sh += mirrored.Sh;
        }

        // The forces carry the sum's weight, k dk / 2π.
        impedance.Invert(-step * step / Math.Tau, out LayerMatrix displacement);
        displacement.M00 = weight * displacement.M00;
        displacement.M01 = weight * displacement.M01;
        displacement.M10 = weight * displacement.M10;
        displacement.M11 = weight * displacement.M11;
        displacement.Sh = weight * displacement.Sh;
        below.Radiate(k, displacement, blocks);
        if (!above.IsVacuum)
        {
            displacement.M00 = -displacement.M00;
            displacement.M01 = -displacement.M01;
            above.Radiate(k, displacement, blocks);
        }

        return true;
    }
}
