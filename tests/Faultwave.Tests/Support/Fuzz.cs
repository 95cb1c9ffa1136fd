using Faultwave.Formats;
using Faultwave.Formats.Text;
using Faultwave.Formats.Waveforms;
using Faultwave.Numerics;
using Faultwave.Records;
using Faultwave.Signal;

namespace Faultwave.Tests.Support;

/// <summary>Damages a small file in seeded ways, and reads each result as a user's file is read.</summary>
internal static class Fuzz
{
    private const long MostAllocatedBytes = 100_000_000;

    private static readonly byte[][] Awkward =
    [
        [0xFF, 0xFF, 0xFF, 0xFF], [0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0x80, 0, 0, 0], [0, 0, 0, 0], [0x7F, 0x80, 0, 0], [0], [0xFF],
        .. new[] { "9999", "-1", "0", "1e308", "1e-320", "99999999999", "NaN", "\n", " ", "    ", "~", "<", "|", "," }
            .Select(System.Text.Encoding.ASCII.GetBytes),
    ];

    /// <summary>FUZZ_ROUNDS in the environment asks for a longer run.</summary>
    private static int Rounds => int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out int rounds) ? rounds : 300;

    /// <summary>Asserts that the sample is read, and that no mutation of it brings a crash, a hang or a huge allocation.</summary>
    public static void Survives(string name, byte[] sample)
    {
        SeismicFile sound = SeismicFiles.Scan(new SourceFile(name, sample))[0];
        Assert.True(sound is { Damage: null, Format: not null }, $"{name} is not read: {sound.Damage}");
        Survives(name, sample, bytes => Use(SeismicFiles.Scan(new SourceFile(name, bytes))));
    }

    /// <summary>The same for any reader, which may refuse a mutation only with an <see cref="InputException"/>.</summary>
    public static void SurvivesText(string name, string sample, Action<TextFile> read)
    {
        read(new TextFile(name, sample));
        Survives(name, System.Text.Encoding.UTF8.GetBytes(sample), bytes =>
        {
            Exception? error = Record.Exception(() => read(TextFile.Decode(name, bytes)));
            Assert.True(error is null or InputException, $"{error}");
        });
    }

    private static void Survives(string name, byte[] sample, Action<byte[]> read)
    {
        int round = 0;
        Task run = Task.Run(() =>
        {
            for (; round < Rounds; round++)
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                read(Mutated(sample, new RandomStream(20, round)));
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostAllocatedBytes);
            }
        });
        bool ended = Task.WaitAny([run], TimeSpan.FromSeconds(300 + Rounds)) == 0;
        Assert.True(ended && run.IsCompletedSuccessfully, $"{name}, round {round}: {run.Exception?.InnerException?.ToString() ?? "it hangs"}");
    }

    private static void Use(IReadOnlyList<SeismicFile> files)
    {
        RecordSet records = SeismicFiles.Assemble(files);
        Assert.All(records.Traces, trace => Assert.True(trace.End >= trace.Start && trace.Samples.All(double.IsFinite)));
        Trace[] probes =
            [.. records.Inventory.Channels.Select(channel => new Trace(channel.Id, default, 20, [1, 5, 2, 4]) { Response = channel.Response })];
        new Processing { Removal = new ResponseRemoval(Motion.Velocity), Frame = RotatedFrame.Zrt }.Apply([.. records.Traces, .. probes]);
        foreach (Trace trace in records.Traces)
        {
            Assert.All(
                [Record.Exception(() => SacWriter.Write(trace)), Record.Exception(() => MiniSeedWriter.Write(trace))],
                error => Assert.True(error is null or InputException, $"{error}"));
        }
    }

    private static byte[] Mutated(byte[] sample, RandomStream random)
    {
        List<byte> bytes = [.. sample];
        for (int edits = 1 + random.Index(3); edits > 0 && bytes.Count > 0; edits--)
        {
            // Half of the edits fall in the headers.
            int at = random.Index(random.Index(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 1 << (6 + random.Index(5))));
            int span = Math.Min(1 + random.Index(40), bytes.Count - at);
            byte[] awkward = Awkward[random.Index(Awkward.Length)];
            (int removed, IEnumerable<byte> added) = random.Index(10) switch
            {
                0 => (bytes.Count - at, []),
                1 => (span, []),
                2 => (0, bytes.GetRange(at, span)),
                3 => (0, awkward),
                4 or 5 => (1, [(byte)(bytes[at] ^ (1 << random.Index(8)))]),
                _ => (Math.Min(awkward.Length, bytes.Count - at), (IEnumerable<byte>)awkward),
            };
            bytes.RemoveRange(at, removed);
            bytes.InsertRange(at, added);
        }

        return [.. bytes];
    }
}
