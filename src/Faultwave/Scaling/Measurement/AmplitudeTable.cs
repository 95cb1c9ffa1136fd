using Faultwave.Earth;
using Faultwave.Formats.Text;

namespace Faultwave.Scaling.Measurement;

/// <summary>Reads amplitudes from a user's table, or from the table of measurements that an earlier run wrote.</summary>
public sealed class AmplitudeTable
{
    private readonly DataTable table;
    private readonly AmplitudeTableLayout layout;
    private readonly AmplitudeScreen screen;
    private readonly AmplitudeCollector collector;
    private readonly Dictionary<string, int[]> columns = [];
    private readonly OrderedDictionary<string, (int Count, int FirstRow)> skipped = [];
    private readonly double[] missingValues;
    private readonly double factor;

    private AmplitudeTable(DataTable table, AmplitudeTableLayout layout, AmplitudeScreen screen)
    {
        (this.table, this.layout, this.screen, collector) = (table, layout, screen, new AmplitudeCollector(screen));
        (missingValues, factor) = ([.. layout.MissingValues], layout.Conversion().Factor);
        bool namesMeasures = layout.Columns.Keys.Any(Column.Measures.Contains);
        foreach (string name in Column.All.Append(Column.Amplitude))
        {
            columns[name] = layout.Columns.GetValueOrDefault(name) is { } headings ? [.. headings.Select(heading => table.Column(heading))]
                : table.FindColumn(name) is { } usual && !(namesMeasures && Column.Measures.Contains(name)) ? [usual]
                : [];
        }
    }

    private bool HasBands => Has(Column.Peak) || Has(Column.Fourier);

    /// <summary>The table's amplitudes that pass the filters and the screen, with a reason for the rest.</summary>
    public static NetworkAmplitudes Read(string path, AmplitudeTableLayout layout, AmplitudeScreen screen) =>
        new AmplitudeTable(DataTable.Read(path), layout, screen).Read();

    private NetworkAmplitudes Read()
    {
        RequireColumns();
        (string unit, string unitNote) = UnitInWords();
        (RowFilter Filter, int Column)[] filters = [.. layout.Filters.Select(filter => (filter, table.Column(filter.Column)))];
        for (int row = 0; row < table.RowCount; row++)
        {
            if ((Failed(filters, row) ?? Add(row)) is { } reason)
            {
                Skip(row, reason);
            }
        }

        Rejection[] leftOut = [.. skipped.Select(entry => new Rejection(
            Invariant($"{entry.Value.Count} of {table.RowCount} rows, from line {table.Line(entry.Value.FirstRow)}"), entry.Key))];
        string used = string.Join(", ", columns.Where(column => column.Value.Length > 0)
            .Select(column => $"{column.Key} = {string.Join(" + ", column.Value.Select(index => table.Headings[index]))}"));
        string[] notes = [.. table.Notes, $"Columns used: {used}.", .. Has(Column.Amplitude) ? new[] { unitNote } : []];
        NetworkAmplitudes network = collector.Build(unit, Has(Column.Snr), leftOut, [], notes);
        return network.Series.Count > 0
            ? network with { Warnings = [.. network.Warnings, .. Repeats(network)] }
            : throw new InputException($"{table.Path}: no row gives a usable amplitude. {string.Join(". ", network.LeftOut.Take(5))}");
    }

    /// <summary>Rows that differ only in a column which was not named, such as frequency, would be pooled unseen.</summary>
    private static IEnumerable<string> Repeats(NetworkAmplitudes network)
    {
        IReadOnlyList<RecordValue> records = network.Series.MaxBy(series => series.Amplitudes.Count)!.Amplitudes;
        long[] pairs = [.. records.Select(record => ((long)record.Event * network.Sites.Count) + record.Site)];
        Array.Sort(pairs);
        if (Enumerable.Range(1, pairs.Length - 1).Count(i => pairs[i] == pairs[i - 1]) is > 0 and var repeats)
        {
            yield return Invariant($"{repeats} of {pairs.Length} rows repeat another's event and station, and count as separate records. ")
                + "If they differ in frequency, component or phase, name that column in scaling.columns.";
        }
    }

    private void RequireColumns()
    {
        string? absent = new[] { Column.Event, Column.Station, Column.Distance }.FirstOrDefault(name => !Has(name))
            ?? (!HasBands && !Has(Column.Amplitude) ? Column.Amplitude
            : HasBands && !Has(Column.Frequency) && layout.FrequenciesHz is not [_] ? Column.Frequency
            : screen.Components is not null && !Has(Column.Component) ? Column.Component
            : null);
        if (absent is not null)
        {
            throw table.HeadingError(
                $"no column is headed \"{absent}\". Name it with scaling.columns.{absent}. "
                    + $"The headings are: {string.Join(", ", table.Headings.Take(60))}.");
        }

        int measures = columns[Column.Amplitude].Length;
        if (!Has(Column.Frequency) && measures > 0 && layout.FrequenciesHz is { } given && given.Count != measures)
        {
            throw table.HeadingError(Invariant(
                $"scaling.frequencies_hz has {given.Count} values for {measures} columns of amplitudes. Give one for each, ")
                    + "or name a column of frequencies.");
        }
    }

    private (string Unit, string Note) UnitInWords()
    {
        string? siUnit = layout.Conversion().SiUnit;
        if (HasBands && (siUnit, layout.Gain, layout.PeakToPeak) is not (null, 1, false))
        {
            throw table.HeadingError("peak_m_s and fourier_m hold ground motion in SI. A unit, "
                + "a gain or peak-to-peak applies to columns.amplitude only.");
        }

        string from =
            Invariant($"{layout.Unit ?? "an unstated unit"}, {(layout.PeakToPeak ? "peak-to-peak" : "zero-to-peak")}, gain {layout.Gain:G6}");
        return siUnit is not null || factor != 1
            ? ($"{siUnit ?? "unit not stated"}, zero-to-peak", $"Amplitudes were converted to zero-to-peak ground motion from {from}.")
            : ("not stated", "Amplitudes and excitation terms are on the table's own scale. To get ground motion, state scaling.unit, "
                + "gain and peak_to_peak.");
    }

    private string? Failed((RowFilter Filter, int Column)[] filters, int row)
    {
        foreach ((RowFilter filter, int column) in filters)
        {
            bool Matches(string value) => table.Span(row, column).Equals(value, StringComparison.OrdinalIgnoreCase)
                || (TextValue.TryNumber(value, out double wanted) && table.TryNumber(row, column, out double number) && number == wanted);
            if (filter.Values?.Any(Matches) == false || filter.Range?.Contains(Number(row, column)) == false)
            {
                return $"the filter on {table.Headings[column]} (scaling.where)";
            }
        }

        return null;
    }

    /// <summary>Adds a row's amplitudes, or says why it has none.</summary>
    private string? Add(int row)
    {
        (string quake, string station) = (Text(row, Column.Event), Text(row, Column.Station));
        string component = AmplitudeCollector.ComponentOf(Text(row, Column.Component));
        Wave wave = Text(row, Column.Phase) is ['P' or 'p', ..] ? Wave.P : Wave.S;
        (double distanceKm, double hz) = (Number(row, Column.Distance), Number(row, Column.Frequency));
        string? reason = true switch
        {
            _ when quake.Length == 0 || station.Length == 0 => "the event or the station is missing",
            _ when screen.IsExcluded(quake) || screen.IsExcluded(station) => "named in scaling.exclude",
            _ when !screen.Uses(component) => "another component (scaling.components)",
            _ when layout.Waves?.Contains(wave) == false => "another phase (scaling.phases)",
            _ when !(distanceKm > 0) => "the distance is missing or not above 0",
            _ when distanceKm > Math.PI * GeoPoint.EarthRadiusKm =>
                throw table.Error(
                    row, columns[Column.Distance][0], Invariant($"{distanceKm:G6} km is more than half the Earth's girth. Is it in m?")),
            _ when Has(Column.Frequency) && !(hz > 0) => "the frequency is missing or not above 0",
            _ when Has(Column.Frequency) && layout.FrequenciesHz?.Any(wanted => Math.Abs(hz / wanted - 1) < 1e-3) == false =>
                "another frequency (scaling.frequencies_hz)",
            _ => null,
        };
        if (reason is null)
        {
            var described = new ScalingEvent(
                quake, Number(row, Column.Mw) is > -5 and < 10 and var mw ? mw : null, Place(row, Column.EventLatitude, Column.EventLongitude));
            GeoPoint? location = Place(row, Column.StationLatitude, Column.StationLongitude);
            AddAmplitudes(row, collector.Record(described, station, component, location, distanceKm), wave, hz);
        }

        return reason;
    }

    private void AddAmplitudes(int row, RecordValue record, Wave wave, double hz)
    {
        double snr = Number(row, Column.Snr);
        double Amplitude(int column)
        {
            double value = Number(row, column);
            if (!(value > 0))
            {
                Skip(row, $"{table.Headings[column]} is missing, a placeholder (scaling.missing) or not above 0");
            }

            return factor * value;
        }

        foreach ((int index, int column) in columns[Column.Amplitude].Index())
        {
            double? frequencyHz = Has(Column.Frequency) ? hz : layout.FrequenciesHz?[index];
            collector.Add(record with { Value = Amplitude(column) }, wave, table.Headings[column], frequencyHz, snr);
        }

        if (HasBands)
        {
            collector.Add(record, MeasurementTable.Band(wave, Has(Column.Frequency) ? hz : layout.FrequenciesHz![0], name =>
                name is Column.Peak or Column.Fourier && Has(name) ? Amplitude(columns[name][0]) : Number(row, name)));
        }
    }

    private void Skip(int row, string reason) =>
        skipped[reason] = skipped.TryGetValue(reason, out (int Count, int FirstRow) entry) ? (entry.Count + 1, entry.FirstRow) : (1, row);

    private bool Has(string name) => columns[name].Length > 0;

    private string Text(int row, string name) => columns[name] switch
    {
        [] => "",
        [var only] => table.Text(row, only),
        var several => string.Join('.', several.Select(column => table.Text(row, column)).Where(part => part.Length > 0)),
    };

    private double Number(int row, string name) => columns[name] is [var column, ..] ? Number(row, column) : double.NaN;

    private double Number(int row, int column) => table.NumberOrNull(row, column) is { } value && !missingValues.Contains(value) ? value : double.NaN;

    private GeoPoint? Place(int row, string latitude, string longitude) =>
        (Number(row, latitude), Number(row, longitude)) is ( >= -90 and <= 90 and var north, >= -360 and <= 360 and var east)
            ? new GeoPoint(north, east)
            : null;
}
