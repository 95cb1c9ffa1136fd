namespace Faultwave.Reports.Drawing;

/// <summary>Puts names beside points so that none overlaps another or a marker. A name with no room is left off; earlier ones win.</summary>
internal sealed class Labels(Box bounds)
{
    private static readonly (int X, int Y)[] Sides = [(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)];

    private readonly List<Box> taken = [];
    private readonly List<(Pixel At, double Clearance, string Text, TextStyle Style)> wanted = [];

    public void Avoid(Box area) => taken.Add(area);

    /// <summary>With no clearance, the text is centred on the point.</summary>
    public void Add(Pixel at, double clearance, string text, TextStyle? style = null)
    {
        if (text.Length > 0 && bounds.Contains(at))
        {
            style ??= new TextStyle(10.5);
            wanted.Add((at, clearance, style.Shortened(text, 160), style with { Anchor = Anchor.Middle, Halo = true }));
        }
    }

    public void Draw(Canvas canvas)
    {
        foreach ((Pixel at, double clearance, string text, TextStyle style) in wanted)
        {
            double width = style.Width(text) + 2, height = 1.15 * style.Size;
            foreach ((int x, int y) in clearance > 0 ? Sides : [(0, 0)])
            {
                Pixel center = at.Moved(x * (clearance + 1 + (width / 2)), y * ((x == 0 ? clearance + 1 : 1) + (height / 2)));
                var box = new Box(center.X - (width / 2), center.Y - (height / 2), width, height);
                if (bounds.Contains(box) && !taken.Any(box.Overlaps))
                {
                    taken.Add(box);
                    canvas.Text(center, text, style);
                    break;
                }
            }
        }
    }
}
