using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.GroundMotion.StrongMotion;

/// <summary>The shape of the motion in one window, from its covariance matrix (Jurkevics 1988).</summary>
/// <param name="AzimuthDeg">Of the major axis, 0 to 180: an axis has no sense.</param>
/// <param name="IncidenceDeg">Of the major axis from the vertical, 0 to 90.</param>
/// <param name="Rectilinearity">1 - (λ2 + λ3) / 2λ1: 1 for a line, 0.5 for a circle, 0 for a sphere.</param>
/// <param name="Planarity">1 - 2λ3 / (λ1 + λ2): 1 for any motion in a plane.</param>
public sealed record Polarisation(double AzimuthDeg, double IncidenceDeg, double Rectilinearity, double Planarity)
{
    /// <summary>Null where there is no motion.</summary>
    internal static Polarisation? Of(double[] up, double[] north, double[] east)
    {
        static double Covariance(double[] a, double[] b) => Vectors.Dot(a, b) - (a.Sum() * b.Average());

        // A covariance is a symmetric tensor, whose axes are found as a moment tensor's are.
        var covariance = new MomentTensor(
            Covariance(north, north), Covariance(east, east), Covariance(up, up), Covariance(north, east), -Covariance(north, up),
            -Covariance(east, up));
        if (!(covariance.MomentNm > 0))
        {
            return null;
        }

        ((double major, Direction axis), (double middle, _), (double minor, _)) = covariance.Axes();
        return new(
            axis.AzimuthDeg % 180, 90 - Math.Abs(axis.PlungeDeg),
            Math.Min(1, 1 - ((middle + minor) / (2 * major))), Math.Min(1, 1 - (2 * minor / (major + middle))));
    }
}

/// <summary>The path of the acceleration in one window.</summary>
/// <param name="StartS">After the record's first sample.</param>
/// <param name="Up">In m/s².</param>
/// <param name="North">In m/s².</param>
/// <param name="East">In m/s².</param>
public sealed record ParticleWindow(double StartS, double[] Up, double[] North, double[] East)
{
    /// <summary>Null where there is no motion.</summary>
    public Polarisation? Polarisation { get; } = Polarisation.Of(Up, North, East);
}

/// <summary>Successive windows in one band.</summary>
/// <param name="BandHz">The zero-phase filter's corners.</param>
/// <param name="Windows">From the first onset.</param>
public sealed record ParticleMotion(Interval BandHz, IReadOnlyList<ParticleWindow> Windows);
