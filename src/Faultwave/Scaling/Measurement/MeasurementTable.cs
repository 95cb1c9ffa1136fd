using Faultwave.Earth;
using Faultwave.Formats.Text;

namespace Faultwave.Scaling.Measurement;

/// <summary>What one channel gives for one event.</summary>
/// <param name="Event">The earthquake.</param>
/// <param name="Station">NET.STA.</param>
/// <param name="Component">Z, N, E and so on.</param>
/// <param name="Channel">The channel's whole name.</param>
/// <param name="Location">The station's.</param>
/// <param name="DistanceKm">Hypocentral.</param>
/// <param name="IsSPicked">Whether a pick placed the S window.</param>
/// <param name="Fingerprint">A digest of the samples, the response, the windows and the bands: all that the measures depend on.</param>
/// <param name="Bands">For each wave and band.</param>
public sealed record MeasuredRecord(
    ScalingEvent Event, string Station, string Component, string Channel, GeoPoint Location, double DistanceKm, bool IsSPicked,
    string Fingerprint, IReadOnlyList<BandMeasures> Bands);

/// <summary>The table of measurements: a row for each record, wave and band.</summary>
internal static class MeasurementTable
{
    public static void Write(Stream stream, IEnumerable<MeasuredRecord> records) => CsvStream.Write(
        stream, [.. Column.All, Column.Channel, Column.Fingerprint],
        from record in records
        from band in record.Bands
        select new object?[]
        {
            record.Event.Name, record.Station, record.Component, record.DistanceKm, band.Wave, band.FrequencyHz, band.PeakMS, band.FourierM,
            band.DurationS, band.Snr, band.RvtPeakMS, band.PeakProbability,
            band.Coda?.EarlyS, band.Coda?.EarlyMS, band.Coda?.LateS, band.Coda?.LateMS,
            record.Event.KnownMw, record.Event.Epicenter?.LatitudeDeg, record.Event.Epicenter?.LongitudeDeg,
            record.Location.LatitudeDeg, record.Location.LongitudeDeg, record.Channel, record.Fingerprint,
        });

    /// <summary>The measures of an earlier run, by fingerprint.</summary>
    public static Dictionary<string, IReadOnlyList<BandMeasures>> Read(string path)
    {
        var table = DataTable.Read(path);
        var columns = Column.All.Append(Column.Fingerprint).ToDictionary(name => name, name => table.Column(name));
        BandMeasures BandOf(int row) => Band(
            table.Span(row, columns[Column.Phase]) is "P" ? Wave.P : Wave.S,
            table.Number(row, columns[Column.Frequency]),
            name => table.NumberOrNull(row, columns[name]) ?? double.NaN);
        return Enumerable.Range(0, table.RowCount).GroupBy(row => table.Text(row, columns[Column.Fingerprint]), BandOf)
            .ToDictionary(record => record.Key, IReadOnlyList<BandMeasures> (record) => [.. record]);
    }

    /// <summary>A row's measures, given its number under each heading, or NaN.</summary>
    public static BandMeasures Band(Wave wave, double frequencyHz, Func<string, double> number)
    {
        var coda = new CodaLevels(number(Column.CodaTime), number(Column.Coda), number(Column.LateCodaTime), number(Column.LateCoda));
        return new BandMeasures(
            wave, frequencyHz, number(Column.Peak), number(Column.Fourier), number(Column.Duration), number(Column.Snr), number(Column.RvtPeak),
            number(Column.PeakProbability), coda is { EarlyS: > 0, EarlyMS: > 0, LateMS: > 0 } && coda.LateS >= coda.EarlyS ? coda : null);
    }

    /// <summary>In single precision, which the table's nine digits keep exactly, so that a rerun gives the first run's result.</summary>
    public static BandMeasures Rounded(BandMeasures band) => new(
        band.Wave, band.FrequencyHz, (float)band.PeakMS, (float)band.FourierM, (float)band.DurationS, (float)band.Snr, (float)band.RvtPeakMS,
        (float)band.PeakProbability,
        band.Coda is { } coda ? new CodaLevels((float)coda.EarlyS, (float)coda.EarlyMS, (float)coda.LateS, (float)coda.LateMS) : null);
}
