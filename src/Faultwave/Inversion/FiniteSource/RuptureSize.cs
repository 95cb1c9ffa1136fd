using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Inversion.FiniteSource;

/// <summary>The extent of a rupture, and what follows from it.</summary>
/// <param name="Basis">What it was estimated from: "unilateral", "bilateral" or "slip".</param>
/// <param name="LengthKm">Along strike.</param>
/// <param name="WidthKm">Down dip.</param>
/// <param name="MeanSlipM">The moment over rigidity and area.</param>
/// <param name="StressDropPa">The static stress drop.</param>
public sealed record RuptureSize(string Basis, double LengthKm, double WidthKm, double MeanSlipM, double StressDropPa)
{
    /// <summary>The rupture speed over the shear velocity where the records give none: Li's (1991) 2.5 km/s in 3.46 km/s.</summary>
    public const double UsualSpeedRatio = 0.72;

    /// <summary>
    /// From a duration (Li 1991, chapter 5). Rupture runs for all of it, one way or both. The width reaches from the surface to twice
    /// the centroid's depth, but is no more than the length.
    /// </summary>
    public static RuptureSize FromDuration(
        NodalPlane plane, double momentNm, double depthKm, double durationS, double ruptureKmS, double rigidityPa, bool bilateral)
    {
        double lengthKm = (bilateral ? 2 : 1) * ruptureKmS * durationS, toSurfaceKm = 2 * depthKm / plane.DownDip.Down;
        return Of(bilateral ? "bilateral" : "unilateral", plane, momentNm, lengthKm, Math.Min(toSurfaceKm, lengthKm),
            rigidityPa, toSurfaceKm <= lengthKm);
    }

    /// <summary>From slip on a plane, by the widths of its autocorrelation along strike and down dip (Mai and Beroza 2000).</summary>
    internal static RuptureSize FromSlip(SlipModel slip)
    {
        static double Effective(double[] profile, double extentKm) =>
            extentKm / profile.Length * Math.Pow(profile.Sum(), 2) / profile.Sum(value => value * value);
        double[] byRow = [.. slip.Rows.Select(row => row.Sum(cell => cell.SlipM))];
        double lengthKm = Effective([.. slip.Rows[0].Select((_, column) => slip.Rows.Sum(row => row[column].SlipM))], slip.LengthKm);
        double widthKm = Effective(byRow, slip.WidthKm), cellM2 = 1e6 * slip.LengthKm * slip.WidthKm / (slip.Rows.Count * slip.Rows[0].Count);
        double centroidKm = slip.TopDepthKm
            + (byRow.Select((sum, row) => sum * (row + 0.5)).Sum() / byRow.Sum() * slip.WidthKm / byRow.Length * slip.Plane.DownDip.Down);

        // It counts as breaking the surface if less than a quarter of its width lies above it.
        bool reachesSurface = centroidKm < 0.75 * widthKm * slip.Plane.DownDip.Down;
        return Of("slip", slip.Plane, slip.MomentNm, lengthKm, widthKm, slip.MomentNm / (cellM2 * byRow.Sum()), reachesSurface);
    }

    /// <summary>The span of the middle 90% of the moment, over 0.9: a boxcar's length, and little moved by a faint tail.</summary>
    internal static double EffectiveDurationS(TimeFunction function) => (function.TimeOfShareS(0.95) - function.TimeOfShareS(0.05)) / 0.9;

    internal static double SpeedKmS(FiniteProblem problem, Directivity directivity) =>
        directivity.IsResolved || directivity.Tried.All(line => line.RuptureKmS == directivity.Best.RuptureKmS)
            ? directivity.Best.RuptureKmS
            : UsualSpeedRatio * problem.ShearKmS;

    /// <summary>Δσ = C μ D / W: a long fault that breaks the surface, or else a buried circular crack (Kanamori and Anderson 1975).</summary>
    private static RuptureSize Of(string basis, NodalPlane plane, double momentNm, double lengthKm, double widthKm,
        double rigidityPa, bool reachesSurface)
    {
        double areaM2 = 1e6 * lengthKm * widthKm, slipM = momentNm / (rigidityPa * areaM2), dipSlip = Math.Pow(Angle.SinCos(plane.RakeDeg).Sin, 2);
        double stressPa = reachesSurface
            ? double.Lerp(2 / Math.PI, 8 / (3 * Math.PI), dipSlip) * rigidityPa * slipM / (1e3 * Math.Min(widthKm, lengthKm))
            : 7.0 / 16 * momentNm / Math.Pow(areaM2 / Math.PI, 1.5);
        return new RuptureSize(basis, lengthKm, widthKm, slipM, stressPa);
    }
}
