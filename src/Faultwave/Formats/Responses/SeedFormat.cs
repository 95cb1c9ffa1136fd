using System.Globalization;
using System.Text;
using Faultwave.Formats.Waveforms;

namespace Faultwave.Formats.Responses;

/// <summary>A SEED volume, full or dataless: control records of text blockettes, and any data records (SEED manual 2.4).</summary>
internal sealed class SeedFormat : SeismicFormat
{
    private const int RecordHeadBytes = 8, BlocketteHeadBytes = 7, NearlyLongest = 9900;

    /// <summary>
    /// The fields from the third on: a width, V for text that ends with a tilde, or NxW for rows of N, counted by the field before.
    /// </summary>
    private static readonly Dictionary<int, string[]> Layouts = new Dictionary<int, string>
    {
        [34] = "3 V",
        [41] = "4 V 1 3 3 4 1x14",
        [42] = "4 V 1 3",
        [43] = "4 V 1 3 3 12 12 3 4x12 3 4x12",
        [44] = "4 V 1 3 3 4 2x12 4 2x12",
        [45] = "4 V 3 3 4 5x12",
        [46] = "4 V",
        [47] = "4 V 10 5 5 11 11",
        [48] = "4 V 12 12",
        [50] = "5 10 11 7 4 3 V 3 4 2 V V 1 2",
        [52] = "2 3 4 3 V 3 3 10 11 7 5 5 5 4 2 10 10 4 V V V",
        [53] = "1 2 3 3 12 12 3 4x12 3 4x12",
        [54] = "1 2 3 3 4 2x12 4 2x12",
        [55] = "2 3 3 4 5x12",
        [57] = "2 10 5 5 11 11",
        [58] = "2 12 12",
        [60] = "2",
        [61] = "2 V 1 3 3 4 1x14",
        [62] = "1 2 3",
    }.ToDictionary(pair => pair.Key, pair => pair.Value.Split(' '));

    public override string Name => "SEED";

    public override int Rank => 0;

    public override bool Matches(SourceFile file) => IsControl(file.Start) && file.Start[6] == 'V' && RecordBytes(file.Start) is not null;

    public override void Read(SourceFile file, FileContents contents)
    {
        int recordBytes = RecordBytes(file.Start)!.Value;
        using var data = new MiniSeedReader(file, contents);
        var runs = new List<List<int>>();
        for (int at = 0; at < file.Bytes.Length;)
        {
            ReadOnlySpan<byte> rest = file.Bytes.AsSpan(at);
            if (!IsControl(rest))
            {
                at += data.ReadOne(at);
                continue;
            }

            if (rest.Length < recordBytes)
            {
                throw file.Error(at, "the file is cut short inside this record. Get it again.");
            }

            recordBytes = rest[6] == 'V' && rest[7] != '*' && RecordBytes(rest) is { } stated && stated != recordBytes
                ? throw file.Error(at, "volumes of different record lengths are joined here. Give them as separate files.")
                : recordBytes;
            if (rest[6] is (byte)'A' or (byte)'S')
            {
                runs.AddRange(rest[7] == '*' && runs.Count > 0 ? [] : [[]]);
                runs[^1].Add(at);
            }

            at += recordBytes;
        }

        var metadata = new SeedMetadata(contents);
        foreach (SeedBlockette blockette in runs.SelectMany(run => Blockettes(file, run, recordBytes - RecordHeadBytes)))
        {
            metadata.Add(blockette);
        }

        metadata.Finish();
    }

    private static bool IsControl(ReadOnlySpan<byte> bytes) =>
        MiniSeed2Record.HasSequenceNumber(bytes) && bytes[6] is (byte)'V' or (byte)'A' or (byte)'S' or (byte)'T'
            && bytes[7] is (byte)' ' or (byte)'*';

    /// <summary>From the volume's identifier (blockette 5, 8 or 10), which an index may precede.</summary>
    private static int? RecordBytes(ReadOnlySpan<byte> bytes)
    {
        string text = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, 4096)]);
        for (int at = RecordHeadBytes; Whole(text, at + 3, 4) is >= BlocketteHeadBytes and var length; at += length)
        {
            if (Whole(text, at, 3) is 5 or 8 or 10)
            {
                return Whole(text, at + 11, 2) is >= 8 and <= 16 and var exponent ? 1 << exponent : null;
            }
        }

        return null;
    }

    private static int? Whole(string text, int at, int width) =>
        at + width <= text.Length && int.TryParse(text.AsSpan(at, width), NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
            ? value
            : null;

    /// <summary>The blockettes of a record and its continuations.</summary>
    private static IEnumerable<SeedBlockette> Blockettes(SourceFile file, List<int> records, int payload)
    {
        string text = string.Concat(records.Select(record => Encoding.Latin1.GetString(file.Bytes, record + RecordHeadBytes, payload)));
        for (int at = 0; at < text.Length;)
        {
            int left = payload - (at % payload), offset = records[at / payload] + RecordHeadBytes + (at % payload);
            if (!text.AsSpan(at, Math.Min(left, BlocketteHeadBytes)).ContainsAnyExcept(" \0\n"))
            {
                at += left;
                continue;
            }

            if (Whole(text, at, 3) is not { } type || Whole(text, at + 3, 4) is not (>= BlocketteHeadBytes and var length)
                || at + length > text.Length)
            {
                throw file.Error(offset, "a control blockette is damaged or cut short. Get the file again.");
            }

            if (Layouts.TryGetValue(type, out string[]? layout))
            {
                yield return Parse(new SeedBlockette(type, problem => file.Error(offset, problem)), layout, text.Substring(at, length));
            }

            at += length;
        }
    }

    private static SeedBlockette Parse(SeedBlockette blockette, string[] layout, string text)
    {
        int at = BlocketteHeadBytes, field = 3;

        // Older versions end a blockette before the fields that were added later.
        string Take(int width) => text[Math.Min(at, text.Length)..Math.Min(at += width, text.Length)];
        int Count(int width) => Whole(Take(width), 0, width) ?? throw blockette.Error("a count is missing.");
        foreach (string item in layout)
        {
            if (item.Split('x') is [var cellsText, var widthText])
            {
                (int cells, int width) = (Whole(cellsText, 0, 1)!.Value, Whole(widthText, 0, 2)!.Value);
                List<string[]> rows = blockette.Group(field);
                while (rows.Count < blockette.Number(field - 1) && at + (cells * width) <= text.Length)
                {
                    rows.Add([.. Enumerable.Range(0, cells).Select(_ => Take(width))]);
                }

                // Some writers give each part of a split filter the count of the whole.
                blockette[field - 1] = blockette.Type is 41 or 61 && blockette.Number(field - 1) * width > NearlyLongest
                    ? Invariant($"{rows.Count}")
                    : blockette[field - 1];
                field += cells;
            }
            else
            {
                blockette[field++] = item == "V"
                    ? Take((text.IndexOf('~', Math.Min(at, text.Length)) is >= 0 and var end ? end : Math.Max(text.Length, at)) - at + 1).TrimEnd('~')
                    : Take(Whole(item, 0, item.Length)!.Value);
            }
        }

        for (int stage = 0; blockette.Type == 60 && stage < blockette.Number(3); stage++)
        {
            string number = Take(2);
            blockette.Group(6).AddRange(Enumerable.Range(0, Math.Max(Count(2), 0)).Select(_ => new[] { number, Take(4) }));
        }

        return blockette;
    }
}
