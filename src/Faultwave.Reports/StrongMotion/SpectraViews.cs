using Faultwave.Formats.Text;
using Faultwave.GroundMotion;
using Faultwave.Reports.Drawing;
using static Faultwave.Reports.Numbers;

namespace Faultwave.Reports.StrongMotion;

/// <summary>Records' spectra as tables, CSV and figures.</summary>
internal static class SpectraViews
{
    public static IEnumerable<Table> Tables(RecordSpectra spectra)
    {
        static string Text(double value) => Invariant($"{value:G4}");
        IReadOnlyList<string>[] peaks =
        [
            .. spectra.Components.Select(one => new[]
            {
                one.Id, Text(one.Measures.PgaMS2), Text(one.Measures.PgvMS), Text(one.Measures.PgdM), Text(one.Measures.AriasMS),
                Fixed(one.Measures.Duration5To75S, 2), Fixed(one.Measures.Duration5To95S, 2),
            }),
            .. spectra.Pairs.SelectMany(pair => new[]
            {
                new[] { $"{pair.Sensor} RotD50", Text(pair.PgaMS2.RotD50), Text(pair.PgvMS.RotD50) },
                [$"{pair.Sensor} RotD100", Text(pair.PgaMS2.RotD100), Text(pair.PgvMS.RotD100)],
            }),
        ];
        yield return new("Peaks and durations", ["Record", "PGA (m/s2)", "PGV (m/s)", "PGD (m)", "Arias (m/s)", "5-75% (s)", "5-95% (s)"], peaks);
        foreach (string sensor in spectra.Components.Select(one => one.Sensor).Distinct())
        {
            (string Name, double[] PsaMS2)[] curves = Curves(spectra, sensor);
            yield return new(
                $"{sensor}: pseudo-acceleration (m/s2) at {Short(100 * spectra.Settings.Damping)}% damping",
                ["Period (s)", .. curves.Select(curve => curve.Name)],
                [.. spectra.Settings.PeriodsS.Select(
                    IReadOnlyList<string> (periodS, i) => [Text(periodS), .. curves.Select(curve => Text(curve.PsaMS2[i]))])]);
        }
    }

    public static string PeaksCsv(RecordSpectra spectra)
    {
        var csv = new CsvWriter("sensor", "component", "pga_m_s2", "pgv_m_s", "pgd_m", "arias_m_s", "duration_5_75_s", "duration_5_95_s");
        foreach ((string id, string sensor, _, IntensityMeasures m, _, _, _, _) in spectra.Components)
        {
            csv.Row(sensor, id, m.PgaMS2, m.PgvMS, m.PgdM, m.AriasMS, m.Duration5To75S, m.Duration5To95S);
        }

        foreach (PairSpectra pair in spectra.Pairs)
        {
            csv.Row(pair.Sensor, "RotD50", pair.PgaMS2.RotD50, pair.PgvMS.RotD50, null, null, null, null);
            csv.Row(pair.Sensor, "RotD100", pair.PgaMS2.RotD100, pair.PgvMS.RotD100, null, null, null, null);
        }

        return csv.ToString();
    }

    public static string ResponseCsv(RecordSpectra spectra)
    {
        var csv = new CsvWriter("sensor", "component", "damping", "period_s", "psa_m_s2", "psv_m_s", "sd_m");
        foreach (string sensor in spectra.Components.Select(one => one.Sensor).Distinct())
        {
            foreach ((string name, double[] psa) in Curves(spectra, sensor))
            {
                (double[] psv, double[] sd) = (spectra.Psv(psa), spectra.Sd(psa));
                for (int i = 0; i < psa.Length; i++)
                {
                    csv.Row(sensor, name, spectra.Settings.Damping, spectra.Settings.PeriodsS[i], psa[i], psv[i], sd[i]);
                }
            }
        }

        return csv.ToString();
    }

    public static string FourierCsv(RecordSpectra spectra)
    {
        var csv = new CsvWriter("sensor", "component", "frequency_hz", "fourier_m_s");
        foreach (ComponentSpectra one in spectra.Components)
        {
            foreach ((double frequencyHz, double amplitude) in one.FrequenciesHz.Zip(one.FourierMS))
            {
                csv.Row(one.Sensor, one.Id, frequencyHz, amplitude);
            }
        }

        return csv.ToString();
    }

    public static Figure Figure(RecordSpectra spectra, string sensor)
    {
        var response =
            new Chart(Axis.Log("Period (s)"), Axis.Log("PSA (m/s²)")) { Title = $"Response at {Short(100 * spectra.Settings.Damping)}% damping" };
        var fourier = new Chart(Axis.Log("Frequency (Hz)"), Axis.Log("Fourier acceleration (m/s)")) { Title = "Smoothed Fourier spectra" };
        ComponentSpectra[] components = [.. spectra.Components.Where(one => one.Sensor == sensor)];
        int[] order = [.. Enumerable.Range(0, spectra.Settings.PeriodsS.Count).OrderBy(i => spectra.Settings.PeriodsS[i])];
        foreach ((int index, (string name, double[] psa)) in Curves(spectra, sensor).Index())
        {
            Pen pen = index < components.Length
                ? new Pen(Palette.Series(index), 1.2)
                : new Pen(Palette.Black, 1.6, index == components.Length ? Dash.Solid : Dash.Dashed);
            response.Line(order.Select(i => spectra.Settings.PeriodsS[i]), order.Select(i => psa[i]), name, pen);
            if (index < components.Length)
            {
                fourier.Line(components[index].FrequenciesHz, components[index].FourierMS, name, pen);
            }
        }

        return new PanelGrid(2, response, fourier).ToFigure("spectra", $"Response and Fourier spectra of {sensor}.");
    }

    private static (string Name, double[] PsaMS2)[] Curves(RecordSpectra spectra, string sensor) =>
    [
        .. spectra.Components.Where(one => one.Sensor == sensor).Select(one => (one.Id, one.PsaMS2)),
        .. spectra.Pairs.Where(pair => pair.Sensor == sensor).SelectMany(pair => new[]
        {
            ("RotD50", pair.PsaMS2.Select(rotD => rotD.RotD50).ToArray()), ("RotD100", pair.PsaMS2.Select(rotD => rotD.RotD100).ToArray()),
        }),
    ];
}
