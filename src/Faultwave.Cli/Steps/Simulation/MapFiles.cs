using System.Globalization;
using System.Text;
using System.Text.Json;
using Faultwave.Cli.Running;
using Faultwave.Earth;
using Faultwave.GroundMotion.Observed;
using Faultwave.GroundMotion.Simulation;
using Faultwave.Numerics;

namespace Faultwave.Cli.Steps.Simulation;

/// <summary>The shaking for a GIS: GeoJSON (RFC 7946) and ESRI ASCII grids, in WGS84.</summary>
internal static class MapFiles
{
    private const string Wgs84 = "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],"
        + "PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]\n";

    public static void Write(ShakingResult result, RunContext context)
    {
        context.Write("fault.geojson", stream => Collection(stream, Faults(result.Plan)));
        if (result.Sites.Count > 0)
        {
            context.Write("sites.geojson", stream => Collection(stream, Sites(result)));
        }

        if (result.Map is not { } map)
        {
            return;
        }

        context.Write("grid.geojson", stream => Collection(stream, map.Grid.Places.Select((place, node) => new Feature([place],
            map.Measures.SelectMany((measure, i) =>
                new (string, object)[] { (measure.Key, map.Means[i][node]), ($"{measure.Name}_sigma_ln", map.SigmasLn[i][node]) })))));
        foreach ((Measure measure, double[] values) in map.Measures.Zip(map.Means))
        {
            context.Write($"{measure.Key}.asc", AsciiGrid(map.Grid, values));
            context.Write($"{measure.Key}.prj", Wgs84);
        }
    }

    private static IEnumerable<Feature> Faults(ShakingPlan plan)
    {
        foreach ((int fault, Scenario scenario) in plan.Best.Index())
        {
            foreach ((int plane, FaultSegment segment) in plan.IsPointSource ? [] : scenario.Segments.Index())
            {
                // A vertical plane is a line from above, and a ring runs anticlockwise.
                GeoPoint[] corners = [.. segment.OutlineKm.Select(plan.PlaceOf)];
                yield return new Feature(segment.DipDeg > 89.99 ? corners[..2] : [corners[0], .. corners.Reverse()],
                [
                    ("kind", "fault"), ("fault", fault + 1.0), ("plane", plane + 1.0), ("strike_deg", segment.StrikeDeg), ("dip_deg", segment.DipDeg),
                    ("top_depth_km", segment.CornerKm.Down), ("bottom_depth_km", segment.OutlineKm[2].Down),
                ]);
            }

            if (scenario.HypocenterKm is { } start)
            {
                yield return new Feature([plan.PlaceOf(start)], [("kind", "hypocenter"), ("fault", fault + 1.0), ("depth_km", start.Down)]);
            }
        }
    }

    private static IEnumerable<Feature> Sites(ShakingResult result)
    {
        ShakingPlan plan = result.Plan;
        IEnumerable<Measure> wanted =
            [Measure.Psa(0.2), Measure.Psa(1), .. result.Map?.Measures ?? [], .. result.Comparison?.Biases.Select(bias => bias.Measure) ?? []];
        Measure[] measures = Measure.Sorted([Measure.Pga, Measure.Pgv, .. wanted.Where(measure => measure.IndexIn(plan.FrequenciesHz) >= 0)]);
        return plan.Sites.Select((site, index) => new Feature([site.Place!.Value],
        [
            ("name", site.Name), ("rjb_km", plan.JoynerBooreKm(site)), ("rrup_km", plan.RuptureDistanceKm(site)),
            .. measures.Select(measure => (measure.Key, (object)measure.In(result.Sites[index].Mean, plan.FrequenciesHz))),
            .. plan.Observed.GetValueOrDefault(index)?.Peaks.Select(peak => ($"observed_{peak.Key.Key}", (object)peak.Value)) ?? [],
        ]));
    }

    private static void Collection(Stream stream, IEnumerable<Feature> features)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteStartArray("features");
        foreach (Feature feature in features)
        {
            feature.Write(json);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static string AsciiGrid(ShakingGrid grid, double[] values)
    {
        var text = new StringBuilder(
            Invariant($"ncols {grid.Columns}\nnrows {grid.Rows}\nxllcenter {grid.WestDeg}\nyllcenter {grid.SouthDeg}\ncellsize ")
            + Invariant($"{grid.SpacingDeg}\nNODATA_value -9999\n"));
        foreach (double[] row in values.Chunk(grid.Columns).Reverse())
        {
            text.AppendJoin(' ', row.Select(value => value.ToString("0.0000e+00", CultureInfo.InvariantCulture))).Append('\n');
        }

        return text.ToString();
    }

    /// <param name="Places">A point, the two ends of a line, or a closed ring.</param>
    /// <param name="Properties">Texts and doubles.</param>
    private sealed record Feature(GeoPoint[] Places, IEnumerable<(string Name, object Value)> Properties)
    {
        public void Write(Utf8JsonWriter json)
        {
            // Longitudes follow the first, so that a fault across 180 degrees stays in one piece.
            double firstDeg = Places[0].LongitudeDeg;
            string positions = string.Join(',', Places.Select(place =>
                Invariant($"[{firstDeg + Angle.Wrap180(place.LongitudeDeg - firstDeg):0.######},{place.LatitudeDeg:0.######}]")));
            (string type, string coordinates) = Places.Length switch
            {
                1 => ("Point", positions),
                2 => ("LineString", $"[{positions}]"),
                _ => ("Polygon", $"[[{positions}]]"),
            };
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            json.WritePropertyName("geometry");
            json.WriteRawValue($$"""{"type":"{{type}}","coordinates":{{coordinates}}}""");
            json.WriteStartObject("properties");
            foreach ((string name, object value) in Properties)
            {
                if (value is double number)
                {
                    json.WriteNumber(name, number);
                }
                else
                {
                    json.WriteString(name, (string)value);
                }
            }

            json.WriteEndObject();
            json.WriteEndObject();
        }
    }
}
