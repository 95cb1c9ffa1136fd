namespace Faultwave.Sources;

/// <summary>The frames in which tensors are published. Components come in the order 11, 22, 33, 12, 13, 23.</summary>
internal enum TensorFrame
{
    /// <summary>Up, south, east: Global CMT and QuakeML.</summary>
    Use,

    /// <summary>North, east, down: Aki and Richards.</summary>
    Ned,

    /// <summary>East, north, up.</summary>
    Enu,
}

internal static class TensorFrames
{
    public static string[] ComponentNames(this TensorFrame frame) => frame switch
    {
        TensorFrame.Use => ["rr", "tt", "pp", "rt", "rp", "tp"],
        TensorFrame.Ned => ["nn", "ee", "dd", "ne", "nd", "ed"],
        _ => ["ee", "nn", "uu", "en", "eu", "nu"],
    };

    public static double[] Components(this TensorFrame frame, MomentTensor m) => (frame, m.Spherical) switch
    {
        (TensorFrame.Use, var s) => [s.Rr, s.Tt, s.Pp, s.Rt, s.Rp, s.Tp],
        (TensorFrame.Ned, _) => [m.Nn, m.Ee, m.Dd, m.Ne, m.Nd, m.Ed],
        _ => [m.Ee, m.Nn, m.Dd, m.Ne, -m.Ed, -m.Nd],
    };

    public static MomentTensor ToTensor(this TensorFrame frame, double[] m) => frame switch
    {
        TensorFrame.Use => MomentTensor.FromSpherical(m[0], m[1], m[2], m[3], m[4], m[5]),
        TensorFrame.Ned => new MomentTensor(m[0], m[1], m[2], m[3], m[4], m[5]),
        _ => new MomentTensor(m[1], m[0], m[2], m[3], -m[5], -m[4]),
    };

    /// <summary>The tensor's own frame: T, N and P. An axis whose eigenvalue equals another's has no direction.</summary>
    public static (string Name, PrincipalAxis Axis, bool Defined)[] NamedAxes(this MomentTensor tensor)
    {
        (PrincipalAxis t, PrincipalAxis n, PrincipalAxis p) = tensor.Axes();
        double least = 1e-4 * tensor.MomentNm;
        (bool above, bool below) = (t.ValueNm - n.ValueNm > least, n.ValueNm - p.ValueNm > least);
        return [("T", t, above), ("N", n, above && below), ("P", p, below)];
    }
}
