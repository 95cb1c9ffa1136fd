using Faultwave.Sources;

namespace Faultwave.GroundMotion.Simulation;

/// <summary>The near-fault pulse of Mavroeidis and Papageorgiou (2003), with the period 10^(0.5 Mw - 2.9) s.</summary>
/// <param name="AmplitudeMS">The peak of its velocity's envelope.</param>
/// <param name="Gamma">Its length in periods; above 0.</param>
/// <param name="PhaseDeg">The phase of its carrier.</param>
/// <param name="TimeS">When the envelope peaks, after the first arrival.</param>
public sealed record VelocityPulse(double AmplitudeMS, double Gamma, double PhaseDeg, double TimeS)
{
    internal static double PeriodS(double momentNm) => Math.Pow(10, (0.5 * Magnitude.HanksKanamoriMw(momentNm)) - 2.9);

    internal double HalfLengthS(double momentNm) => Gamma * PeriodS(momentNm) / 2;

    /// <summary>The derivative of v = A/2 (1 + cos(ωt/γ)) cos(ωt + ν), at samples from a time after the first arrival.</summary>
    internal double[] Acceleration(double momentNm, double startS, double intervalS, int samples)
    {
        double omega = Math.Tau / PeriodS(momentNm);
        double[] acceleration = new double[samples];
        for (int i = 0; i < samples; i++)
        {
            double angle = omega * (startS + (i * intervalS) - TimeS);
            if (Math.Abs(angle) < Math.PI * Gamma)
            {
                (double sinEnvelope, double cosEnvelope) = Math.SinCos(angle / Gamma);
                (double sin, double cos) = Math.SinCos(angle + double.DegreesToRadians(PhaseDeg));
                acceleration[i] = -AmplitudeMS * omega / 2 * ((sinEnvelope * cos / Gamma) + ((1 + cosEnvelope) * sin));
            }
        }

        return acceleration;
    }
}
