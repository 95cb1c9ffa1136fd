using Faultwave.Earth;
using Faultwave.Numerics;

namespace Faultwave.Seismicity;

/// <summary>The rectangle that a cloud of epicentres fills.</summary>
/// <param name="Center">Its middle.</param>
/// <param name="TrendDeg">The long axis, from 0 to 180 clockwise from north.</param>
/// <param name="LengthKm">From the 2.5% to the 97.5% point along that axis.</param>
/// <param name="WidthKm">Likewise across it.</param>
public sealed record EventZone(GeoPoint Center, double TrendDeg, double LengthKm, double WidthKm)
{
    /// <summary>The fewest epicentres that make a zone.</summary>
    internal const int FewestEvents = 10;

    private const double OutlierDeviations = 3;

    /// <summary>The 90% interval of the trend, from sampling alone. It may reach below 0 or above 180.</summary>
    public Interval TrendInterval90 { get; init; }

    /// <summary>The indices of the epicentres used: all but the outliers.</summary>
    public IReadOnlyList<int> Members { get; init; } = [];

    /// <summary>Whether it is long enough for its trend to mean something.</summary>
    public bool IsElongated => LengthKm >= 1.5 * WidthKm && TrendInterval90.Width < 45;

    /// <summary>A place along the trend from the centre, and to the right of it.</summary>
    internal GeoPoint At(double alongKm, double acrossKm)
    {
        (double sin, double cos) = Angle.SinCos(TrendDeg);
        return Center.Offset((alongKm * cos) - (acrossKm * sin), (alongKm * sin) + (acrossKm * cos));
    }

    /// <summary>The principal axes, after dropping again and again what lies over three standard deviations out; null of too few places.</summary>
    internal static EventZone? Fit(IReadOnlyList<GeoPoint> places)
    {
        if (places.Count < FewestEvents)
        {
            return null;
        }

        // North turns across a map, so the axes are found again about the middle that the first pass gives.
        GeoPoint first = places[0];
        (double NorthKm, double EastKm)[] offsets = [.. places.Select(first.OffsetTo)];
        GeoPoint median = first.Offset(Statistics.Median(offsets.Select(at => at.NorthKm)), Statistics.Median(offsets.Select(at => at.EastKm)));
        return About(median, places) is { } rough ? About(rough.Center, places) : null;
    }

    private static EventZone? About(GeoPoint origin, IReadOnlyList<GeoPoint> places)
    {
        (double North, double East)[] offsets = [.. places.Select(origin.OffsetTo)];
        int[] members = [.. Enumerable.Range(0, places.Count)];
        for (int pass = 0; ; pass++)
        {
            (double north, double east) = (members.Average(i => offsets[i].North), members.Average(i => offsets[i].East));
            double trendDeg = Angle.Wrap360(Angle.Atan2Deg(
                2 * members.Sum(i => (offsets[i].North - north) * (offsets[i].East - east)),
                members.Sum(i => Math.Pow(offsets[i].North - north, 2) - Math.Pow(offsets[i].East - east, 2)))) / 2;
            (double sin, double cos) = Angle.SinCos(trendDeg);
            double[] along = [.. members.Select(i => ((offsets[i].North - north) * cos) + ((offsets[i].East - east) * sin))];
            double[] across = [.. members.Select(i => ((offsets[i].East - east) * cos) - ((offsets[i].North - north) * sin))];

            // A floor of 10 m keeps a perfect line from losing its points to rounding.
            (double major, double minor) = (Statistics.Rms(along), Math.Max(0.01, Statistics.Rms(across)));
            int[] kept = [.. members.Where((_, i) => double.Hypot(along[i] / major, across[i] / minor) <= OutlierDeviations)];
            if (major <= minor)
            {
                return null;
            }

            if (kept.Length == members.Length || kept.Length < FewestEvents || pass == 30)
            {
                return Enclosing(new EventZone(origin.Offset(north, east), trendDeg, 0, 0) { Members = members }, along, across);
            }

            members = kept;
        }
    }

    private static EventZone Enclosing(EventZone axes, double[] along, double[] across)
    {
        static Interval Most(double[] values) => new(Statistics.Quantile(values, 0.025), Statistics.Quantile(values, 0.975));
        (Interval length, Interval width) = (Most(along), Most(across));

        // To first order the axis turns by Σuv / Σ(u² - v²), where u is along it and v across.
        double errorDeg = double.RadiansToDegrees(
            Math.Sqrt(along.Zip(across, (u, v) => u * u * v * v).Sum()) / along.Zip(across, (u, v) => (u * u) - (v * v)).Sum());
        double halfDeg = Math.Min(90, 1.645 * errorDeg);
        return axes with
        {
            Center = axes.At((length.Low + length.High) / 2, (width.Low + width.High) / 2),
            LengthKm = length.Width,
            WidthKm = width.Width,
            TrendInterval90 = new Interval(axes.TrendDeg - halfDeg, axes.TrendDeg + halfDeg),
        };
    }
}
