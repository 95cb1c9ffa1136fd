namespace Faultwave.GroundMotion.RandomVibration;

/// <summary>How the expected peak follows from a spectrum and a duration.</summary>
public enum PeakFactor
{
    /// <summary>Independent extrema, and no allowance for an oscillator's ringing.</summary>
    CartwrightLonguetHiggins1956,

    /// <summary>The same factor, with an oscillator's energy spread over a longer time.</summary>
    BooreJoyner1984,

    /// <summary>Extrema in clumps, and no allowance for ringing.</summary>
    Vanmarcke1975,

    /// <summary>Independent extrema, with durations fitted to time-domain simulations from Mw 4 to 8.</summary>
    BooreThompson2012,

    /// <summary>Extrema in clumps, with durations fitted to time-domain simulations from Mw 2 to 8.</summary>
    BooreThompson2015,
}

/// <summary>The kind of crust for which Boore and Thompson's durations were fitted.</summary>
public enum Crust
{
    /// <summary>As in western North America.</summary>
    Active,

    /// <summary>As in eastern North America.</summary>
    Stable,
}
