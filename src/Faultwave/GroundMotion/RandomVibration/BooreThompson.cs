using System.Collections.Concurrent;
using System.Globalization;
using Faultwave.Numerics;

namespace Faultwave.GroundMotion.RandomVibration;

/// <summary>The corrections that bring RVT to time-domain simulations, at one magnitude and distance (Boore and Thompson 2012, 2015).</summary>
internal sealed record BooreThompson(double C1, double C2, double C4, double C5, double C6, double C7, double PgaRatio, double PgvRatio)
{
    private static readonly ConcurrentDictionary<(PeakFactor, Crust), Grid> Grids = new();

    /// <summary>Bilinear in magnitude and log distance, and held beyond the table; null for the other peak factors.</summary>
    public static BooreThompson? At(PeakFactor factor, Crust crust, double mw, double distanceKm) => GridOf(factor, crust)?.At(mw, distanceKm);

    /// <summary>The magnitudes and distances of the table; null for the other peak factors.</summary>
    public static (Interval Mw, Interval DistanceKm)? Range(PeakFactor factor, Crust crust) => GridOf(factor, crust) is { } grid
        ? (new Interval(grid.Mw[0], grid.Mw[^1]), new Interval(grid.Rows[0][1], grid.Rows[^1][1]))
        : null;

    /// <summary>The rms duration over the ground motion's, for an oscillator whose period is this share of the latter.</summary>
    public double DurationRatio(double share, double damping) =>
        (C1 + (C2 * (1 - (share * share)) / (1 + (share * share))))
        * (1 + (C4 / (2 * Math.PI * damping) * Math.Pow(share / (1 + (C5 * Math.Pow(share, C6))), C7)));

    private static Grid? GridOf(PeakFactor factor, Crust crust) => factor is PeakFactor.BooreThompson2012 or PeakFactor.BooreThompson2015
        ? Grids.GetOrAdd((factor, crust), _ => new Grid(
            $"boore-thompson-{(factor == PeakFactor.BooreThompson2012 ? "2012" : "2015")}-{(crust == Crust.Active ? "active" : "stable")}.txt"))
        : null;

    /// <summary>Rows of magnitude, distance and coefficients, with distance running fastest.</summary>
    private sealed class Grid
    {
        private readonly double[] logDistances;

        public Grid(string resource)
        {
            using var reader = new StreamReader(typeof(Grid).Assembly.GetManifestResourceStream(resource)!);
            Rows = [.. reader.ReadToEnd().Split('\n').Where(line => line is [>= '0' and <= '9', ..])
                .Select(line => Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];
            Mw = [.. Rows.Select(row => row[0]).Distinct()];
            logDistances = [.. Rows.Take(Rows.Length / Mw.Length).Select(row => Math.Log(row[1]))];
        }

        public double[][] Rows { get; }

        public double[] Mw { get; }

        public BooreThompson At(double mw, double distanceKm)
        {
            double Along(double[][] rows, int column) =>
                Interpolation.Linear(logDistances, [.. rows.Select(row => row[column])], Math.Log(distanceKm));
            double Column(int column) => Interpolation.Linear(Mw, [.. Rows.Chunk(logDistances.Length).Select(rows => Along(rows, column))], mw);
            return new BooreThompson(Column(2), Column(3), Column(4), Column(5), Column(6), Column(7), Column(8), Column(9));
        }
    }
}
