using System.Globalization;
using Faultwave.Formats;
using Faultwave.Formats.Waveforms;
using Faultwave.Records;
using Faultwave.Records.Quality;

namespace Faultwave.Cli.Commands;

internal enum TraceFormat
{
    Sac,
    Miniseed,
    Csv,
}

/// <summary>Reads records a batch at a time, processes them, and writes a file for each gap-free trace.</summary>
internal sealed class TraceExport(InputFiles input, string folder, TraceFormat format)
{
    private const int SacCodeLength = 8;

    /// <summary>A 32-bit number holds every whole number up to this.</summary>
    private const double ExactCounts = 1 << 24;

    private readonly Lazy<HashSet<string>> inputs = new(() => input.Paths.Select(FileNames.Real).ToHashSet(StringComparer.OrdinalIgnoreCase));

    public Processing Processing { get; init; } = new();

    public ChannelEdits Edits { get; init; } = new();

    public int? Threads { get; init; }

    public void Run(Terminal terminal)
    {
        if (File.Exists(folder))
        {
            throw new InputException($"{folder}: this is a file, and -o names a folder.");
        }

        RecordBatches index = terminal.Working(Threads, work => RecordBatches.Index(input.Paths, work));
        SeismicFile[] files = [.. index.Files.SelectMany(members => members).Select(input.Noted)];
        input.Report(terminal);
        if (index.Batches.Count == 0)
        {
            throw new InputException(
                $"{input.Paths[0]}{(input.Paths.Count > 1 ? " and the rest" : "")}: there is no waveform here. See: faultwave info");
        }

        var inventory = new Inventory(files.SelectMany(file => file.Channels));
        (int Count, Processed Said)[] done = terminal.Working(
            Threads, work => work.Map("Writing traces", index.Batches.Count, i => Export(index.Batches[i], inventory)));
        Remarks.Grouped(done.SelectMany(batch => batch.Said.Notes)).ToList().ForEach(terminal.Note);
        Remarks.Grouped(done.SelectMany(batch => batch.Said.Warnings)).ToList().ForEach(terminal.Warn);
        Rejection[] leftOut = [.. done.SelectMany(batch => batch.Said.LeftOut).Distinct()];
        int written = done.Sum(batch => batch.Count);
        if (written == 0)
        {
            throw new InputException(
                string.Join('\n', Remarks.Grouped(leftOut.Select(one => $"{one.Id}: {one.Reason}")).Prepend("no trace could be written.")));
        }

        Array.ForEach(leftOut, one => terminal.Warn($"{one}"));
        terminal.Line(
            Invariant($"Wrote {written} trace{(written == 1 ? "" : "s")} to {folder}{(leftOut.Length > 0 ? $"; {leftOut.Length} left out" : "")}."));
    }

    private (int Count, Processed Said) Export(string[] paths, Inventory inventory)
    {
        var records = RecordSet.Assemble(paths.SelectMany(SeismicFiles.Scan).SelectMany(file => file.Traces), inventory, Edits);
        Processed result = Processing.Apply(records.Traces);
        result.Warnings.AddRange(records.Warnings);
        if (Processing.Removal is not null || Processing.Filter is not null)
        {
            // Once filtered, such faults look like ground motion.
            result.Warnings.AddRange(records.Traces.SelectMany(trace => SampleChecks.Examine([trace])).Select(finding => $"{finding}"));
        }

        result.Notes.AddRange(Processing.Frame is null ? [] : records.Notes);
        string[] names = FileNames.Distinct(result.Traces.Select(trace =>
            $"{trace.Id}.{trace.Start.ToString("yyyyMMdd'T'HHmmss", CultureInfo.InvariantCulture)}".TrimStart('.')));
        int written = 0;
        foreach ((Trace trace, string name) in result.Traces.Zip(names))
        {
            string path = Path.Combine(folder, name + (format == TraceFormat.Sac ? ".sac" : format == TraceFormat.Csv ? ".csv" : ".mseed"));
            if (File.Exists(path) && inputs.Value.Contains(FileNames.Real(path)))
            {
                FileNames.RefuseOverwritingInputs([path], [path]);
            }

            try
            {
                AtomicFile.Write(path, stream => Write(trace, stream));
                result.Warnings.AddRange(Losses(trace).Select(loss => $"{trace.Id}: {loss}"));
                written++;
            }
            catch (InputException error)
            {
                result.LeftOut.Add(error.AsRejection($"{trace.Id}"));
            }
        }

        return (written, result with { Traces = [] });
    }

    private void Write(Trace trace, Stream stream)
    {
        if (format == TraceFormat.Csv)
        {
            ColumnFormat.Write(trace, stream);
        }
        else
        {
            stream.Write(format == TraceFormat.Sac ? SacWriter.Write(trace) : MiniSeedWriter.Write(trace));
        }
    }

    /// <summary>What the format cannot hold.</summary>
    private IEnumerable<string> Losses(Trace trace)
    {
        if (format == TraceFormat.Miniseed && trace.Unit is { } unit)
        {
            yield return $"miniSEED cannot say that the samples are in {unit}.";
        }

        if (format == TraceFormat.Sac && trace.Unit is null && trace.Samples.Any(sample => Math.Abs(sample) > ExactCounts && (float)sample != sample))
        {
            yield return "SAC rounds counts above 16,777,216 to seven digits.";
        }

        if (format == TraceFormat.Sac && $"{trace.Id}".Split('.').Any(code => code.Length > SacCodeLength || !System.Text.Ascii.IsValid(code)))
        {
            yield return "SAC keeps only eight plain characters of each code.";
        }
    }
}
