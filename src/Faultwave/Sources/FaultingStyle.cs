namespace Faultwave.Sources;

/// <summary>The faulting regimes of the World Stress Map (Zoback 1992).</summary>
public enum FaultingStyle
{
    /// <summary>Steep P axis.</summary>
    Normal,

    /// <summary>Normal with a strike-slip part.</summary>
    NormalOblique,

    /// <summary>Steep null axis.</summary>
    StrikeSlip,

    /// <summary>Thrust with a strike-slip part.</summary>
    ThrustOblique,

    /// <summary>Steep T axis.</summary>
    Thrust,

    /// <summary>No axis is near the vertical, as for slip on a level or an upright plane.</summary>
    Unclassified,
}

/// <summary>Classifies mechanisms.</summary>
public static class FaultingStyles
{
    /// <summary>The regime from the plunges of the P, null and T axes (Zoback 1992, table 3). Both nodal planes give the same.</summary>
    public static FaultingStyle Style(this NodalPlane plane)
    {
        // Rounding keeps a plunge that lies on a boundary, as whole-degree planes give, on one side of it.
        static double Plunge(Numerics.Direction axis) => Math.Round(Math.Abs(axis.PlungeDeg), 6);
        return (Plunge(plane.PAxis), Plunge(plane.TAxis.Cross(plane.PAxis)), Plunge(plane.TAxis)) switch
        {
            ( >= 52, _, <= 35) => FaultingStyle.Normal,
            ( >= 40 and < 52, _, <= 20) => FaultingStyle.NormalOblique,
            ( < 40, >= 45, <= 20) or ( <= 20, >= 45, < 40) => FaultingStyle.StrikeSlip,
            ( <= 20, _, >= 40 and < 52) => FaultingStyle.ThrustOblique,
            ( <= 35, _, >= 52) => FaultingStyle.Thrust,
            _ => FaultingStyle.Unclassified,
        };
    }

    /// <summary>As results spell it: normal, strike-slip, thrust-oblique and so on.</summary>
    internal static string Name(this FaultingStyle style) => style switch
    {
        FaultingStyle.NormalOblique => "normal-oblique",
        FaultingStyle.StrikeSlip => "strike-slip",
        FaultingStyle.ThrustOblique => "thrust-oblique",
        _ => style.ToString().ToLowerInvariant(),
    };
}
