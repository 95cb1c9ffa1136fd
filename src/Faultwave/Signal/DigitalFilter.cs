using System.Numerics;

namespace Faultwave.Signal;

/// <summary>(B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²).</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public static Biquad Identity => new(1, 0, 0, 0, 0);
}

/// <summary>A cascade of second-order sections for one sampling interval. It starts from rest, and threads may share it.</summary>
internal sealed class DigitalFilter(Biquad[] sections, double intervalS)
{
    public IReadOnlyList<Biquad> Sections => sections;

    public double IntervalS => intervalS;

    /// <summary>This filter followed by another of the same sampling interval.</summary>
    public DigitalFilter Then(DigitalFilter next) => new([.. sections, .. next.Sections], intervalS);

    /// <summary>Filters in place, causally.</summary>
    public void Apply(Span<double> samples)
    {
        // Two sections share a pass, so that each runs while the other waits for its own last output.
        for (int first = 0; first < sections.Length; first += 2)
        {
            Biquad p = sections[first], q = first + 1 < sections.Length ? sections[first + 1] : Biquad.Identity;
            double p1 = 0, p2 = 0, q1 = 0, q2 = 0;
            foreach (ref double sample in samples)
            {
                double x = sample, y = (p.B0 * x) + p1, z = (q.B0 * y) + q1;
                p1 = (p.B1 * x) + p2 - (p.A1 * y);
                p2 = (p.B2 * x) - (p.A2 * y);
                q1 = (q.B1 * y) + q2 - (q.A1 * z);
                q2 = (q.B2 * y) - (q.A2 * z);
                sample = z;
            }
        }
    }

    /// <summary>Filters in place, forwards and then backwards without padding, as SAC and ObsPy do. The response is the squared gain.</summary>
    public void ApplyZeroPhase(Span<double> samples)
    {
        Apply(samples);
        samples.Reverse();
        Apply(samples);
        samples.Reverse();
    }

    /// <summary>
    /// The response of <see cref="Apply"/>, for spectra taken with exp(-iωt), at an angular frequency ω - iσ that may carry damping.
    /// </summary>
    public Complex Response(Complex angularFrequency)
    {
        Complex delay = Complex.Exp(-Complex.ImaginaryOne * angularFrequency * intervalS), response = Complex.One;
        foreach (Biquad s in sections)
        {
            response *= (s.B0 + ((s.B1 + (s.B2 * delay)) * delay)) / (1 + ((s.A1 + (s.A2 * delay)) * delay));
        }

        return response;
    }
}
