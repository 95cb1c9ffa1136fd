using System.Text.Json;
using Faultwave.Earth;
using Faultwave.Formats.Text;

namespace Faultwave.Formats;

/// <summary>Lines for a map, such as faults: GeoJSON (RFC 7946), or GMT's text with longitude first and ">" between segments.</summary>
internal static class MapLines
{
    public static IReadOnlyList<GeoPoint[]> Read(TextFile file)
    {
        if (file.Text.Contains('\0') || file.Text.AsSpan().TrimStart() is ['<', ..])
        {
            throw new InputException($"{file.Path}: this is neither GeoJSON nor GMT text. Export a shapefile or KML as GeoJSON, in WGS 84.");
        }

        List<GeoPoint[]> lines = [.. (file.Text.AsSpan().TrimStart() is ['{', ..] ? GeoJson(file) : Gmt(file)).Where(line => line.Length > 1)];
        return lines.Count > 0 ? lines : throw new InputException($"{file.Path}: there is no line or polygon of two or more points here.");
    }

    private static string? NoPlace(double longitude, double latitude) => Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 360
        ? null
        : Invariant($"longitude {longitude}, latitude {latitude} is no place on Earth. Longitude comes first, in degrees and not projected.");

    private static IEnumerable<GeoPoint[]> Gmt(TextFile file)
    {
        List<GeoPoint> line = [];
        foreach ((int index, string text) in file.Lines.Index())
        {
            string trimmed = text.Trim();
            if (trimmed.StartsWith('>') || trimmed.StartsWith("NaN", StringComparison.OrdinalIgnoreCase))
            {
                yield return [.. line];
                line.Clear();
            }
            else if (trimmed.Length > 0 && trimmed[0] != '#')
            {
                // A comma separates, unless it may be a decimal mark, as in "99,5 23,2".
                string[] words = TextValue.Words(trimmed);
                words = words.Length == 1 || words[0].Contains('.') || words[0].EndsWith(',') ? TextValue.Words(trimmed.Replace(',', ' ')) : words;
                double longitude = file.Number(index, words.ElementAtOrDefault(0), "the longitude");
                double latitude = file.Number(index, words.ElementAtOrDefault(1), "the latitude");
                line.Add(NoPlace(longitude, latitude) is { } problem ? throw file.Error(index, problem) : new GeoPoint(latitude, longitude));
            }
        }

        yield return [.. line];
    }

    private static List<GeoPoint[]> GeoJson(TextFile file)
    {
        try
        {
            using var document = JsonDocument.Parse(
                file.Text, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return [.. Lines(document.RootElement, file.Path)];
        }
        catch (JsonException error)
        {
            throw file.Error((int)(error.LineNumber ?? 0), "the GeoJSON is damaged or cut short. Export it again.");
        }
    }

    private static IEnumerable<GeoPoint[]> Lines(JsonElement element, string path) => element.ValueKind switch
    {
        JsonValueKind.Object when element.TryGetProperty("type", out JsonElement type) && type.ToString() is "Point" or "MultiPoint" => [],
        JsonValueKind.Object => element.EnumerateObject().Where(member => member.Name is "features" or "geometry" or "geometries" or "coordinates")
            .SelectMany(member => Lines(member.Value, path)),
        JsonValueKind.Array when element.EnumerateArray().Any(IsPosition) =>
            [[.. element.EnumerateArray().Select(position => Place(position, path))]],
        JsonValueKind.Array => element.EnumerateArray().SelectMany(item => Lines(item, path)),
        _ => [],
    };

    private static bool IsPosition(JsonElement element) => element.ValueKind == JsonValueKind.Array && element.GetArrayLength() >= 2
        && element[0].ValueKind == JsonValueKind.Number && element[1].ValueKind == JsonValueKind.Number;

    private static GeoPoint Place(JsonElement position, string path)
    {
        string? problem = IsPosition(position)
            ? NoPlace(position[0].GetDouble(), position[1].GetDouble())
            : $"{TextValue.Quoted(position.GetRawText())} is not a pair of longitude and latitude.";
        return problem is null ? new GeoPoint(position[1].GetDouble(), position[0].GetDouble()) : throw new InputException($"{path}: {problem}");
    }
}
