using Faultwave.GroundMotion.StrongMotion;
using Faultwave.Signal;

namespace Faultwave.GroundMotion.Observed;

/// <summary>Measures corrected accelerograms as simulated ones are measured.</summary>
internal static class RecordedPeaks
{
    /// <summary>
    /// PSA is kept from this many times the high-pass corner, where the filter no longer lowers it, to this share of the sampling rate.
    /// </summary>
    private const double AboveCorner = 1.25, ShareOfRate = 0.3;

    /// <summary>Slower records are interpolated to this interval, since straight lines between their samples lose the short periods.</summary>
    private const double FineIntervalS = 0.005;

    /// <summary>The station must have a horizontal component.</summary>
    public static Observation Of(StationMotion station, IReadOnlyList<double> frequenciesHz, double damping)
    {
        Accelerogram record = station.Record;
        double dtS = record.IntervalS, stepS = Math.Min(dtS, FineIntervalS);
        Measure[] spectral =
            [.. frequenciesHz.Where(hz => !(hz < AboveCorner * station.HighPassHz) && hz <= ShareOfRate / dtS).Select(hz => Measure.Psa(1 / hz))];
        var oscillators = new OscillatorBank([.. spectral.Select(measure => measure.PeriodS)], damping, stepS);
        IEnumerable<(Measure, double)> PeaksOf(ComponentMotion component)
        {
            double[] fine = stepS < dtS ? Resampling.Resample(component.Motion.Acceleration, dtS, stepS) : component.Motion.Acceleration;
            return [(Measure.Pga, Numerics.Statistics.Peak(fine)), (Measure.Pgv, component.Measures.PgvMS),
                .. spectral.Zip(oscillators.PseudoAccelerations(fine))];
        }

        return new Observation(
            record.Station, Observation.MeanOf(station.Components.Where((_, i) => !record.Components[i].IsVertical).SelectMany(PeaksOf)))
        {
            Place = record.Place,
            Components =
                [.. station.Components.Select(component => new RecordedComponent(component.Id, record.Start, dtS, component.Motion.Acceleration))],
        };
    }
}
