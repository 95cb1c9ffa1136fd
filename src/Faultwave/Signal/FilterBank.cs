using System.Numerics;
using System.Runtime.CompilerServices;

namespace Faultwave.Signal;

/// <summary>Several causal filters run over one series at once, each in a lane of a vector. Threads may share a bank.</summary>
internal sealed class FilterBank
{
    private readonly Section[][] groups;

    public FilterBank(IReadOnlyList<DigitalFilter> filters)
    {
        Count = filters.Count;
        groups = [.. filters.Chunk(Vector<double>.Count).Select(Interleave)];
    }

    public int Count { get; }

    /// <summary>Writes the output of filter k to the start of <paramref name="outputs"/>[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> samples, IReadOnlyList<double[]> outputs)
    {
        const int BlockLength = 256;
        Span<Vector<double>> block = stackalloc Vector<double>[BlockLength];
        for (int group = 0; group < groups.Length; group++)
        {
            Section[] sections = [.. groups[group]];
            int firstFilter = group * Vector<double>.Count, lanes = Math.Min(Vector<double>.Count, Count - firstFilter);
            for (int start = 0; start < samples.Length; start += BlockLength)
            {
                ReadOnlySpan<double> input = samples.Slice(start, Math.Min(BlockLength, samples.Length - start));
                for (int i = 0; i < input.Length; i++)
                {
                    var value = new Vector<double>(input[i]);
                    foreach (ref Section section in sections.AsSpan())
                    {
                        value = section.Advance(value);
                    }

                    block[i] = value;
                }

                for (int lane = 0; lane < lanes; lane++)
                {
                    Span<double> output = outputs[firstFilter + lane].AsSpan(start, input.Length);
                    for (int i = 0; i < output.Length; i++)
                    {
                        output[i] = block[i][lane];
                    }
                }
            }
        }
    }

    private static Section[] Interleave(DigitalFilter[] filters) =>
        [.. Enumerable.Range(0, filters.Max(filter => filter.Sections.Count)).Select(index =>
            new Section([.. filters.Select(filter => index < filter.Sections.Count ? filter.Sections[index] : Biquad.Identity)]))];

    /// <summary>One biquad of each filter with its state, in transposed direct form II.</summary>
    private struct Section(Biquad[] lanes)
    {
        private readonly Vector<double> b0 = Gather(lanes, s => s.B0), b1 = Gather(lanes, s => s.B1), b2 = Gather(lanes, s => s.B2);
        private readonly Vector<double> minusA1 = Gather(lanes, s => -s.A1), minusA2 = Gather(lanes, s => -s.A2);
        private Vector<double> first, second;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Advance(Vector<double> x)
        {
            Vector<double> y = Vector.MultiplyAddEstimate(b0, x, first);
            first = Vector.MultiplyAddEstimate(minusA1, y, Vector.MultiplyAddEstimate(b1, x, second));
            second = Vector.MultiplyAddEstimate(minusA2, y, b2 * x);
            return y;
        }

        private static Vector<double> Gather(Biquad[] lanes, Func<Biquad, double> coefficient) =>
            new([.. lanes.Select(coefficient), .. new double[Vector<double>.Count - lanes.Length]]);
    }
}
