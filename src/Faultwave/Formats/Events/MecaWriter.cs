using Faultwave.Formats.Text;
using Faultwave.Sources;

namespace Faultwave.Formats.Events;

/// <summary>Lines for GMT's meca with -Sm: longitude, latitude, depth in km, the tensor in dyne cm as six mantissas and an exponent.</summary>
internal static class MecaWriter
{
    /// <summary>Whether the event has a place and a mechanism with a size; the others are not written.</summary>
    public static bool CanWrite(Earthquake quake) => quake.Origin.Epicenter is not null && TensorOf(quake) is not null;

    public static string Write(params IEnumerable<Earthquake> events) => string.Concat(events.Where(CanWrite).Select(Line));

    private static MomentTensor? TensorOf(Earthquake quake) => quake switch
    {
        { Tensor.MomentNm: > 0 } => quake.Tensor,
        { Plane: { } plane, Magnitude: { } magnitude } => MomentTensor.DoubleCouple(plane, Magnitude.MomentNm(magnitude)),
        _ => null,
    };

    private static string Line(Earthquake quake)
    {
        MomentTensor tensor = TensorOf(quake)!.Value;
        int exponent = (int)Math.Floor(Math.Log10(tensor.MomentNm)) + 7;
        (double rr, double tt, double pp, double rt, double rp, double tp) = (Math.Pow(10, 7 - exponent) * tensor).Spherical;
        Origin origin = quake.Origin;
        return Invariant($"{origin.Epicenter!.Value.LongitudeDeg:F4} {origin.Epicenter.Value.LatitudeDeg:F4} {origin.DepthKm ?? 0:F1} ")
            + Invariant($"{rr:F4} {tt:F4} {pp:F4} {rt:F4} {rp:F4} {tp:F4} {exponent} 0 0 {string.Join('_', TextValue.Words(quake.Id))}")
                .TrimEnd() + "\n";
    }
}
