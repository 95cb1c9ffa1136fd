namespace Faultwave.Reports.Drawing;

/// <summary>A name and the line, marker or fill that it explains.</summary>
internal sealed record LegendEntry(string Name, Pen? Pen = null, Marker? Marker = null, string? Fill = null, double Opacity = 1);

/// <summary>Rows of entries above the plot, where they can cover no data.</summary>
internal static class Legend
{
    private const int MostEntries = 24;

    public static double Height(IReadOnlyList<LegendEntry> entries, double width) =>
        entries.Count == 0 ? 0 : Arrange(entries, width).Last().At.Y + (RowHeight(entries) / 2) + 3;

    public static void Draw(Canvas canvas, IReadOnlyList<LegendEntry> entries, Pixel corner, double width)
    {
        foreach ((LegendEntry entry, Pixel offset) in Arrange(entries, width))
        {
            Pixel at = corner.Moved(offset.X, offset.Y);
            double key = KeyWidth(entry);
            if (entry.Fill is not null)
            {
                canvas.Rectangle(new Box(at.X, at.Y - 5, key, 10), entry.Fill, opacity: entry.Opacity);
            }

            if (entry.Pen is not null)
            {
                canvas.Line(at, at.Moved(key, 0), entry.Pen);
            }

            if (entry.Marker is not null)
            {
                canvas.Mark(at.Moved(key / 2, 0), entry.Marker with { Opacity = Math.Max(0.7, entry.Marker.Opacity) });
            }

            canvas.Text(at.Moved(key + 5, 0), entry.Name);
        }
    }

    private static double RowHeight(IReadOnlyList<LegendEntry> entries) =>
        entries.Select(entry => 2 * (entry.Marker?.Radius ?? 0)).Append(18).Max();

    private static double KeyWidth(LegendEntry entry) => entry is { Pen: null, Fill: null } ? 2.6 * (entry.Marker?.Radius ?? 0) : 22;

    private static IEnumerable<(LegendEntry Entry, Pixel At)> Arrange(IReadOnlyList<LegendEntry> entries, double width)
    {
        IEnumerable<LegendEntry> shown = entries.Count <= MostEntries
            ? entries
            : entries.Take(MostEntries - 1).Append(new LegendEntry(Invariant($"and {entries.Count - MostEntries + 1} more")));
        var at = new Pixel(0, RowHeight(entries) / 2);
        foreach (LegendEntry entry in shown)
        {
            string name = TextStyle.Plain.Shortened(entry.Name, width - KeyWidth(entry) - 5);
            double length = KeyWidth(entry) + 5 + TextStyle.Plain.Width(name);
            at = at.X > 0 && at.X + length > width ? new Pixel(0, at.Y + RowHeight(entries)) : at;
            yield return (entry with { Name = name }, at);
            at = at.Moved(length + 13, 0);
        }
    }
}
