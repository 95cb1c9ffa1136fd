using Faultwave.Earth;
using Faultwave.Sources;

namespace Faultwave.Records.Quality;

/// <summary>When a distant earthquake's P and S should reach a sensor, and from where.</summary>
/// <param name="Sensor">The sensor.</param>
/// <param name="Path">From the epicentre.</param>
/// <param name="P">The first P.</param>
/// <param name="S">The first S.</param>
/// <param name="LaterS">The delays after P of the other phases that are strong on a vertical.</param>
internal sealed record ExpectedArrivals(Sensor Sensor, GreatCircle Path, DateTime P, DateTime S, double[] LaterS)
{
    /// <summary>Where P is one steep ray: past the upper mantle's triplications and short of the core's shadow.</summary>
    private const double NearestDeg = 25, FarthestDeg = 97;

    private const double UsualDepthKm = 15;

    /// <summary>Those of the sensors at teleseismic distance.</summary>
    public static ExpectedArrivals[] Of(IEnumerable<Sensor> sensors, Origin hypocenter)
    {
        double depthKm = Math.Clamp(hypocenter.DepthKm ?? UsualDepthKm, 1, SphericalModel.MaxSourceDepthKm);
        var curves = new Lazy<TravelTimeCurve[]>(
            () => [.. "P S pP sP PcP PP SKS".Split(' ').Select(phase => SphericalModel.Ak135.Curve(phase, depthKm))]);
        return
        [
            .. from sensor in sensors
               let path = sensor.PathFrom(hypocenter.Epicenter)
               where path?.DistanceDeg is >= NearestDeg and <= FarthestDeg
               let timesS = curves.Value.Select(curve => curve.First(path!.Value.DistanceDeg)?.TimeS ?? double.NaN).ToArray()
               where double.IsFinite(timesS[0] + timesS[1])
               select new ExpectedArrivals(
                   sensor,
                   path!.Value,
                   hypocenter.Time.Plus(timesS[0]),
                   hypocenter.Time.Plus(timesS[1]),
                   [.. timesS.Skip(1).Where(double.IsFinite).Select(timeS => timeS - timesS[0])]),
        ];
    }
}
