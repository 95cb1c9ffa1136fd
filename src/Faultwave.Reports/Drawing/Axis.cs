namespace Faultwave.Reports.Drawing;

/// <summary>What an axis shows. The label carries the unit, as in "Depth (km)"; a label alone converts to a linear axis.</summary>
internal sealed record Axis(string Label)
{
    public bool IsLog { get; init; }

    /// <summary>Values are <see cref="Days"/>, and ticks are dates.</summary>
    public bool IsTime { get; init; }

    /// <summary>Grows leftward or downward, as depth does.</summary>
    public bool Reversed { get; init; }

    /// <summary>Null to fit the data.</summary>
    public double? Min { get; init; }

    /// <summary>Null to fit the data.</summary>
    public double? Max { get; init; }

    /// <summary>Between ticks; null for a round number.</summary>
    public double? Step { get; init; }

    /// <summary>Names for the values 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public static implicit operator Axis(string label) => new(label);

    public static Axis Log(string label) => new(label) { IsLog = true };

    public static Axis Down(string label) => new(label) { Reversed = true };

    public static Axis Azimuth(string label = "Azimuth (°)") => new(label) { Min = 0, Max = 360, Step = 90 };

    public static Axis Time(string label = "Time (UTC)") => new(label) { IsTime = true };

    public static Axis Named(string label, IReadOnlyList<string> names) => new(label) { Categories = names, Min = -0.5, Max = names.Count - 0.5 };

    /// <summary>A time's value on a time axis.</summary>
    public static double Days(DateTime utc) => (double)utc.Ticks / TimeSpan.TicksPerDay;

    /// <summary>The time of a value on a time axis, to the millisecond.</summary>
    public static DateTime TimeOf(double days) =>
        new((long)Math.Clamp(Math.Round(days * TimeSpan.MillisecondsPerDay), 0, 3e14) * TimeSpan.TicksPerMillisecond, DateTimeKind.Utc);
}

/// <summary>An axis with its range settled.</summary>
internal sealed class Scale
{
    private readonly double low;
    private readonly double high;

    /// <summary>Fits values, with a margin about the padded ones (markers) and none about the exact ones (edges of cells).</summary>
    public Scale(Axis axis, IEnumerable<double> padded, IEnumerable<double> exact, double padding = 0.04)
    {
        Axis = axis;
        (double softLow, double softHigh) = Extent(padded);
        (double hardLow, double hardHigh) = Extent(exact);
        double? givenLow = Usable(axis.Min), givenHigh = Usable(axis.Max);
        double margin = padding * Math.Max(0, (givenHigh ?? Math.Max(softHigh, hardHigh)) - (givenLow ?? Math.Min(softLow, hardLow)));
        low = givenLow ?? Math.Min(softLow - margin, hardLow);
        high = givenHigh ?? Math.Max(softHigh + margin, hardHigh);
        if (!(high - low > 1e-12 * Math.Abs(high)))
        {
            double middle = givenLow ?? givenHigh ?? (double.IsFinite(low) ? low : 0);
            double half = axis.IsLog || axis.IsTime || middle == 0 ? 0.5 : 0.1 * Math.Abs(middle);
            (low, high) = (givenLow ?? (middle - half), givenLow is null ? givenHigh ?? (middle + half) : middle + (2 * half));
        }
    }

    public Axis Axis { get; }

    public double Min => Axis.IsLog ? Math.Pow(10, low) : low;

    public double Max => Axis.IsLog ? Math.Pow(10, high) : high;

    /// <summary>The range's length, in decades on a log axis.</summary>
    public double Span => high - low;

    /// <summary>0 at the axis's start and 1 at its end; NaN for what it cannot show.</summary>
    public double Fraction(double value)
    {
        double fraction = (Linear(value) - low) / (high - low);
        return !double.IsFinite(fraction) ? double.NaN : Axis.Reversed ? 1 - fraction : fraction;
    }

    public double ValueAt(double fraction)
    {
        double linear = double.Lerp(low, high, Axis.Reversed ? 1 - fraction : fraction);
        return Axis.IsLog ? Math.Pow(10, linear) : linear;
    }

    private double Linear(double value) => Axis.IsLog ? Math.Log10(value) : value;

    private double? Usable(double? limit) => limit is { } value && double.IsFinite(Linear(value)) ? Linear(value) : null;

    private (double Low, double High) Extent(IEnumerable<double> values) => values.Select(Linear).Where(double.IsFinite).Aggregate(
        (Low: double.PositiveInfinity, High: double.NegativeInfinity),
        (extent, value) => (Math.Min(extent.Low, value), Math.Max(extent.High, value)));
}

/// <summary>A quantity shown by colour, with its colour bar. A label alone converts to one.</summary>
internal sealed record ColorScale(Axis Axis, Ramp Ramp)
{
    public static implicit operator ColorScale(string label) => new(label, Ramp.Viridis);

    /// <summary>The range of some values: even about zero for the diverging ramp, and from zero if they nearly reach it.</summary>
    public Scale Fit(IEnumerable<double> values)
    {
        var tight = new Scale(
            Axis, [], Ramp == Ramp.Diverging ? values.SelectMany(value => new[] { value, Axis.IsLog ? 1 / value : -value }) : values);
        return !Axis.IsLog && tight.Min > 0 && tight.Min < 0.1 * tight.Max ? new Scale(Axis, [], [0, tight.Max]) : tight;
    }
}
