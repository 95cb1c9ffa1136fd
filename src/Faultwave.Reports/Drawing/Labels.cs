namespace Faultwave.Reports.Drawing;

/// <summary>Puts names beside points so that none overlaps another or a marker. A name with no room is left off; earlier ones win.</summary>
internal sealed class Labels(Box bounds)
{
    private static readonly (int X, int Y)[] Sides = [(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)];

    private readonly List<Box> taken = [];
    private readonly List<Pixel[]> curves = [];
    private readonly List<(Pixel At, double Clearance, string Text, TextStyle Style, bool Essential)> wanted = [];

    public void Avoid(Box area) => taken.Add(area);

    /// <summary>A curve, which a name crosses only if it has no better place.</summary>
    public void Shun(Pixel[] curve) => curves.Add(curve);

    /// <summary>With no clearance, the text is centred on the point. An essential one with no room goes where it covers least.</summary>
    public void Add(Pixel at, double clearance, string text, TextStyle? style = null, bool essential = false)
    {
        if (text.Length > 0 && bounds.Contains(at))
        {
            style ??= new TextStyle(10.5);
            wanted.Add((at, clearance, style.Shortened(text, 160), style with { Anchor = Anchor.Middle, Halo = true }, essential));
        }
    }

    public void Draw(Canvas canvas)
    {
        foreach ((Pixel at, double clearance, string text, TextStyle style, bool essential) in wanted)
        {
            double width = style.Width(text) + 2, height = 1.15 * style.Size;
            IEnumerable<Box> places = (clearance > 0 ? Sides : [(0, 0)])
                .Select(side => at.Moved(side.X * (clearance + 1 + (width / 2)), side.Y * ((side.X == 0 ? clearance + 1 : 1) + (height / 2))))
                .Select(center => new Box(center.X - (width / 2), center.Y - (height / 2), width, height)).Where(box => bounds.Contains(box));
            places = curves.Count > 0 ? places.OrderBy(box => curves.Count(curve => box.ClipLine(curve).Count > 0)) : places;
            places = essential ? places.OrderBy(box => taken.Count(box.Overlaps)) : places.Where(box => !taken.Exists(box.Overlaps));
            if (places.Take(1).ToArray() is [var place])
            {
                taken.Add(place);
                canvas.Text(place.Center, text, style);
            }
        }
    }
}
