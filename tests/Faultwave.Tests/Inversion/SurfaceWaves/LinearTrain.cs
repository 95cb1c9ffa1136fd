using System.Numerics;
using Faultwave.Inversion.SurfaceWaves;
using Faultwave.Records;
using Faultwave.Signal;

namespace Faultwave.Tests.Inversion.SurfaceWaves;

/// <summary>Li's (1991, section 3.2.2) train at 90°, whose group velocity is linear in period from 2.6 km/s at 10 s to 4.3 km/s at 200 s.</summary>
internal static class LinearTrain
{
    public const double DistanceKm = 10007.5, DtS = 3;

    private const int Length = 4096;
    private const double Slope = 1.7 / 190, Intercept = 2.6 - (10 * Slope);

    public static DateTime Origin { get; } = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static double GroupKmS(double periodS) => Intercept + (Slope * periodS);

    /// <summary>The sum of copies with these delays and sizes. The phase is ∫ distance/U dω in closed form.</summary>
    public static WaveRecord Record(params (double DelayS, double Size)[] copies) => new(0, DtS, Fft.Inverse(
    [
        .. Enumerable.Range(0, (Length / 2) + 1).Select(bin => bin / (Length * DtS)).Select(hz =>
        {
            double cycles = DistanceKm / Intercept * (hz - (Slope / Intercept * Math.Log((Intercept * hz) + Slope)));
            double size = Taper.FourCorner(hz, 1 / 600.0, 1 / 300.0, 1 / 8.0, 1 / 6.5);
            return copies.Aggregate(
                Complex.Zero, (sum, copy) => sum + Complex.FromPolarCoordinates(size * copy.Size, -Math.Tau * (cycles + (hz * copy.DelayS))));
        }),
    ], Length));

    public static Trace AsTrace(this WaveRecord record, string station = "LIN") =>
        new(new ChannelId("XX", station, "", "LHZ"), Origin, 1 / DtS, record.Samples)
        {
            Unit = new GroundUnit(Motion.Displacement),
            Orientation = Orientation.Of(GroundAxis.Up),
            OriginTime = Origin,
            DistanceKm = DistanceKm,
        };
}
