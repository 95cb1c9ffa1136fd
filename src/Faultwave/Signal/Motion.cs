namespace Faultwave.Signal;

/// <summary>A measure of ground motion, in SI. Its value is the number of time derivatives of displacement.</summary>
public enum Motion
{
    /// <summary>In m.</summary>
    Displacement = 0,

    /// <summary>In m/s.</summary>
    Velocity = 1,

    /// <summary>In m/s².</summary>
    Acceleration = 2,
}

internal static class MotionUnits
{
    public static string Unit(this Motion motion) => motion switch
    {
        Motion.Displacement => "m",
        Motion.Velocity => "m/s",
        _ => "m/s²",
    };

    /// <summary>The unit as the end of a key or a column heading.</summary>
    public static string UnitSuffix(this Motion motion) => motion switch
    {
        Motion.Displacement => "m",
        Motion.Velocity => "m_s",
        _ => "m_s2",
    };
}
