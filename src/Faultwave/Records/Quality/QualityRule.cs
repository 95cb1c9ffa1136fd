namespace Faultwave.Records.Quality;

/// <summary>What is done about faults in records.</summary>
public enum QualityRule
{
    /// <summary>What they spoil is left out.</summary>
    Reject,

    /// <summary>They are reported, and the records are used.</summary>
    Warn,

    /// <summary>They are not looked for.</summary>
    Off,
}
