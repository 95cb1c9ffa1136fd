using Faultwave.Earth;
using Faultwave.Formats.Text;
using Faultwave.Numerics;
using Faultwave.Synthetics.Modes;

namespace Faultwave.Inversion.SurfaceWaves;

/// <summary>The amplitude spectrum of one train's vertical displacement at its station, with the instrument removed and nothing else.</summary>
/// <param name="Id">Such as IU.ANMO.00.LHZ.R2.</param>
/// <param name="Station">The trains of one station are resampled together.</param>
/// <param name="AzimuthDeg">At which the train leaves the source.</param>
/// <param name="Path">The way that it came.</param>
/// <param name="PeriodsS">Rising.</param>
/// <param name="AmplitudesMS">|∫ u exp(-iωt) dt| in m s, at each period.</param>
public sealed record TrainSpectrum(
    string Id, string Station, double AzimuthDeg, SurfacePath Path, IReadOnlyList<double> PeriodsS, IReadOnlyList<double> AmplitudesMS)
{
    /// <summary>The station's place, where it is known.</summary>
    public GeoPoint? Place { get; init; }

    /// <summary>The record about the train, in the filter's band; null for a spectrum from a table.</summary>
    public WaveRecord? Recorded { get; init; }

    /// <summary>The same samples after the time-variable filter.</summary>
    public WaveRecord? Isolated { get; init; }

    /// <summary>The group velocities that the filter followed, at each period.</summary>
    public IReadOnlyList<double> GroupKmS { get; init; } = [];

    /// <summary>
    /// Reads rows of azimuth_deg (of take-off), distance_km (travelled), period_s and amplitude_m_s, with an optional id and station.
    /// Rows of one id, azimuth and distance are one train.
    /// </summary>
    public static IReadOnlyList<TrainSpectrum> Read(string path, Action<string> note)
    {
        DataTable table = DataTable.Read(path);
        table.Notes.ToList().ForEach(note);
        (int azimuth, int distance) = (table.Column("azimuth_deg"), table.Column("distance_km"));
        (int period, int amplitude) = (table.Column("period_s"), table.Column("amplitude_m_s"));
        (int? id, int? station) = (table.FindColumn("id"), table.FindColumn("station"));
        double Within(int row, int column, double least, double most) => table.Number(row, column) is var value && value >= least && value <= most
            ? value
            : throw table.Error(row, column, Invariant($"{value:G6} is outside {least} to {most}. Check its unit."));
        string? Text(int row, int? column) => column is { } index && table.Text(row, index) is { Length: > 0 } text ? text : null;

        var trains = new List<TrainSpectrum>();
        foreach (IGrouping<(string? Id, string? Station, double Azimuth, double Km), int> rows in Enumerable.Range(0, table.RowCount)
            .GroupBy(row => (Text(row, id), Text(row, station), Angle.Wrap360(Within(row, azimuth, -360, 720)), Within(row, distance, 1, 2e5))))
        {
            int[] sorted = [.. rows.OrderBy(row => Within(row, period, 0.01, 1000))];
            double[] periodsS = [.. sorted.Select(row => table.Number(row, period))];
            if (sorted.Skip(1).Where((_, i) => periodsS[i] == periodsS[i + 1]).ToArray() is [var repeated, ..])
            {
                throw table.Error(repeated, period, "this train already has this period. Tell trains apart with a column id.");
            }

            string name = rows.Key.Id ?? $"{rows.Key.Station} {Invariant($"az {rows.Key.Azimuth:G5}°, {rows.Key.Km:G6} km")}".Trim();
            trains.Add(new TrainSpectrum(
                name, rows.Key.Station ?? name, rows.Key.Azimuth, SurfacePath.OfLength(rows.Key.Km), periodsS,
                [.. sorted.Select(row => Within(row, amplitude, 0, 1e3))]));
        }

        return trains;
    }

    /// <summary>The part of the spectrum within a band; it may be empty.</summary>
    internal TrainSpectrum Within(Interval bandS) =>
        this with
        {
            PeriodsS = [.. PeriodsS.Where(bandS.Contains)],
            AmplitudesMS = [.. AmplitudesMS.Where((_, i) => bandS.Contains(PeriodsS[i]))],
            GroupKmS = [],
        };

    /// <summary>A table that <see cref="Read"/> takes back.</summary>
    internal static string ToCsv(IEnumerable<TrainSpectrum> trains)
    {
        var csv = new CsvWriter("id", "station", "azimuth_deg", "distance_km", "period_s", "amplitude_m_s", "group_km_s");
        foreach (TrainSpectrum train in trains)
        {
            for (int i = 0; i < train.PeriodsS.Count; i++)
            {
                double? groupKmS = i < train.GroupKmS.Count ? train.GroupKmS[i] : null;
                csv.Row(train.Id, train.Station, train.AzimuthDeg, train.Path.LengthKm, train.PeriodsS[i], train.AmplitudesMS[i], groupKmS);
            }
        }

        return csv.ToString();
    }
}

/// <summary>The trains of one earthquake.</summary>
/// <param name="Trains">Those that can be used.</param>
/// <param name="Rejected">The others, and why.</param>
public sealed record TrainSet(IReadOnlyList<TrainSpectrum> Trains, IReadOnlyList<Rejection> Rejected);
