using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Faultwave.Formats.Waveforms;

/// <summary>
/// Steim compression: first differences packed into frames of 16 words, the first of which gives two bits for each (SEED manual, appendix B).
/// </summary>
internal static class Steim
{
    public const int FrameBytes = 64;

    /// <summary>The largest difference that Steim-2 holds.</summary>
    public const int LargestDifference = (1 << 29) - 1;

    /// <summary>The ways to fill a Steim-2 word, densest first, with their code in the frame's first word and in the word's own top bits.</summary>
    private static readonly (int Count, int Bits, int Code, int Top)[] Packings =
        [(7, 4, 3, 2), (6, 5, 3, 1), (5, 6, 3, 0), (4, 8, 1, 0), (3, 10, 2, 3), (2, 15, 2, 2), (1, 30, 2, 1)];

    /// <summary>Fills the samples. False if the frames do not hold them; true with a problem if they fail their own check.</summary>
    public static bool Decode(ByteView frames, bool second, Span<double> samples, out string? problem)
    {
        int done = 0, value = 0;
        for (int frame = 0; frame + FrameBytes <= frames.Bytes.Length && done < samples.Length; frame += FrameBytes)
        {
            int codes = frames.Int32(frame);
            for (int index = frame == 0 ? 3 : 1; index < 16 && done < samples.Length; index++)
            {
                int at = frame + (4 * index), code = (codes >> (30 - (2 * index))) & 3, word = frames.Int32(at);
                (int count, int bits) = Layout(code, word >>> 30, second);
                if (!frames.BigEndian && bits is 8 or 16)
                {
                    // Bytes and half words keep their order in a little-endian word.
                    word = bits == 8 ? BinaryPrimitives.ReverseEndianness(word) : int.RotateLeft(word, 16);
                }

                if (count < 0)
                {
                    problem = "its Steim frames hold an impossible code";
                    return false;
                }

                for (int shift = 32 - (count * bits); shift < 32 && done < samples.Length; shift += bits)
                {
                    // The first difference is from the record before; the first sample is stated.
                    value = done == 0 ? frames.Int32(4) : value + ((word << shift) >> (32 - bits));
                    samples[done++] = value;
                }
            }
        }

        problem = done < samples.Length ? Invariant($"it promises {samples.Length} samples and its Steim frames hold {done}")
            : done > 0 && value != frames.Int32(8) ? "its samples fail the Steim check of the last value, and may be corrupt"
            : null;
        return done == samples.Length;
    }

    /// <summary>Packs as many whole-number samples as fit into big-endian Steim-2 frames, which must be zeroed, and returns how many.</summary>
    public static int Encode(ReadOnlySpan<double> samples, double previous, Span<byte> frames)
    {
        int done = 0;
        Span<int> differences = stackalloc int[Packings[0].Count];
        for (int frame = 0; frame < frames.Length && done < samples.Length; frame += FrameBytes)
        {
            int codes = 0;
            for (int index = frame == 0 ? 3 : 1; index < 16 && done < samples.Length; index++)
            {
                int ahead = Math.Min(differences.Length, samples.Length - done);
                for (int i = 0; i < ahead; i++)
                {
                    differences[i] = (int)(samples[done + i] - (done + i == 0 ? previous : samples[done + i - 1]));
                }

                (int count, int bits, int code, int top) = Densest(differences[..ahead]);
                int word = 0;
                foreach (int difference in differences[..count])
                {
                    word = (word << bits) | (difference & ((1 << bits) - 1));
                }

                BinaryPrimitives.WriteInt32BigEndian(frames[(frame + (4 * index))..], word | (top << 30));
                codes |= code << (30 - (2 * index));
                done += count;
            }

            BinaryPrimitives.WriteInt32BigEndian(frames[frame..], codes);
        }

        BinaryPrimitives.WriteInt32BigEndian(frames[4..], (int)samples[0]);
        BinaryPrimitives.WriteInt32BigEndian(frames[8..], (int)samples[done - 1]);
        return done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Count, int Bits) Layout(int code, int top, bool second) => code switch
    {
        0 => (0, 0),
        1 => (4, 8),
        2 when !second => (2, 16),
        _ when !second => (1, 32),
        2 => top switch { 1 => (1, 30), 2 => (2, 15), 3 => (3, 10), _ => (-1, 0) },
        _ => top switch { 0 => (5, 6), 1 => (6, 5), 2 => (7, 4), _ => (-1, 0) },
    };

    private static (int Count, int Bits, int Code, int Top) Densest(ReadOnlySpan<int> differences)
    {
        foreach ((int Count, int Bits, int Code, int Top) packing in Packings.AsSpan(..^1))
        {
            int half = 1 << (packing.Bits - 1);
            if (packing.Count <= differences.Length && !differences[..packing.Count].ContainsAnyExceptInRange(-half, half - 1))
            {
                return packing;
            }
        }

        return Packings[^1];
    }
}
