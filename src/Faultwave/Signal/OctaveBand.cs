namespace Faultwave.Signal;

/// <summary>The band of regional ground-motion studies: a causal 8-pole Butterworth high-pass at f / √2, then a low-pass at f √2.</summary>
internal readonly record struct OctaveBand(double CentreHz)
{
    private const int Poles = 8;

    public double LowHz => CentreHz / Math.Sqrt(2);

    public double HighHz => CentreHz * Math.Sqrt(2);

    public DigitalFilter Sampled(double intervalS) =>
        Butterworth.HighPass(LowHz, Poles).Sampled(intervalS).Then(Butterworth.LowPass(HighHz, Poles).Sampled(intervalS));

    public double Gain(double frequencyHz) =>
        Butterworth.HighPass(LowHz, Poles).Gain(frequencyHz) * Butterworth.LowPass(HighHz, Poles).Gain(frequencyHz);
}
