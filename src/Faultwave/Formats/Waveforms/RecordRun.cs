using System.Buffers;
using Faultwave.Records;

namespace Faultwave.Formats.Waveforms;

/// <summary>
/// Gathers records that follow one another exactly into one piece, so that a file's samples are not held twice. Whatever is less than
/// exact starts a new piece, and is judged by <see cref="Segments"/>.
/// </summary>
internal sealed class RecordRun(List<Trace> pieces) : IDisposable
{
    private const int MostSamples = 1 << 20;
    private const double ToleranceSamples = 0.01;

    private double[] buffer = [];
    private Trace? first;
    private int count;

    public void Add(Trace header, double[] samples)
    {
        if (first is null || first.Id != header.Id || first.SampleRateHz != header.SampleRateHz || count + samples.Length > buffer.Length
            || Math.Abs(first.IndexOf(header.Start) - count) > ToleranceSamples)
        {
            Flush();
            first = header;
        }

        if (samples.Length > MostSamples)
        {
            pieces.Add(header with { Samples = samples });
            return;
        }

        buffer = buffer.Length > 0 ? buffer : ArrayPool<double>.Shared.Rent(MostSamples);
        samples.CopyTo(buffer, count);
        count += samples.Length;
    }

    public void Dispose()
    {
        Flush();
        ArrayPool<double>.Shared.Return(buffer);
        buffer = [];
    }

    private void Flush()
    {
        if (count > 0)
        {
            pieces.Add(first! with { Samples = buffer[..count] });
        }

        (first, count) = (null, 0);
    }
}
