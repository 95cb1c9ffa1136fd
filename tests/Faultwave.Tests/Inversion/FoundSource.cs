using System.Text.Json.Nodes;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Tests.Inversion;

/// <summary>Reads a source in result.json.</summary>
internal static class FoundSource
{
    public static double KaganDeg(this JsonNode? source, NodalPlane other)
    {
        JsonNode? plane = source!["planes"]![0];
        return new NodalPlane(plane.Number("strike_deg"), plane.Number("dip_deg"), plane.Number("rake_deg")).KaganAngleDeg(other);
    }

    public static Interval Interval90(this JsonNode source, string field) =>
        new(source["intervals_90"].Numbers(field)[0], source["intervals_90"].Numbers(field)[1]);
}
