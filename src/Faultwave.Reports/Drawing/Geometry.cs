namespace Faultwave.Reports.Drawing;

/// <summary>A place on a canvas, in pixels right and down from its top left corner.</summary>
internal readonly record struct Pixel(double X, double Y)
{
    public bool IsFinite => double.IsFinite(X + Y);

    public Pixel Moved(double right, double down) => new(X + right, Y + down);

    public Pixel Towards(Pixel end, double fraction) => new(X + (fraction * (end.X - X)), Y + (fraction * (end.Y - Y)));

    public double DistanceTo(Pixel end) => Math.Sqrt(((end.X - X) * (end.X - X)) + ((end.Y - Y) * (end.Y - Y)));
}

internal readonly record struct Margins(double Left, double Top, double Right, double Bottom);

/// <summary>A rectangle on a canvas. Clipping is done here, by geometry, so that no drawing needs an id that could clash in a page.</summary>
internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public Pixel Center => new(Left + (Width / 2), Top + (Height / 2));

    public static Box Around(Pixel center, double radius) => new(center.X - radius, center.Y - radius, 2 * radius, 2 * radius);

    public static Box Between(Pixel a, Pixel b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Abs(b.X - a.X), Math.Abs(b.Y - a.Y));

    public Pixel[] Corners() => [new(Left, Top), new(Right, Top), new(Right, Bottom), new(Left, Bottom)];

    public Box Inside(Margins margins) =>
        new(Left + margins.Left, Top + margins.Top, Width - margins.Left - margins.Right, Height - margins.Top - margins.Bottom);

    public Box Grown(double by) => Inside(new Margins(-by, -by, -by, -by));

    /// <summary>The largest box of a width-to-height ratio, at the top centre of this one.</summary>
    public Box Fitted(double aspect)
    {
        double width = Math.Min(Width, Height * aspect);
        return new Box(Left + ((Width - width) / 2), Top, width, width / aspect);
    }

    public bool Contains(Pixel point) => point.X >= Left - 0.01 && point.X <= Right + 0.01 && point.Y >= Top - 0.01 && point.Y <= Bottom + 0.01;

    public bool Contains(Box other) => Contains(new Pixel(other.Left, other.Top)) && Contains(new Pixel(other.Right, other.Bottom));

    public bool Overlaps(Box other) => Left < other.Right && other.Left < Right && Top < other.Bottom && other.Top < Bottom;

    /// <summary>The parts of a line inside the box (Liang and Barsky 1984), with a point that is not finite at each break.</summary>
    public List<Pixel> ClipLine(IReadOnlyList<Pixel> line)
    {
        List<Pixel> kept = [];
        bool joined = false;
        for (int i = 1; i < line.Count; i++)
        {
            (Pixel from, Pixel to) = (line[i - 1], line[i]);
            (double enterX, double leaveX) = Crossing(from.X, to.X, Left, Right);
            (double enterY, double leaveY) = Crossing(from.Y, to.Y, Top, Bottom);
            double enter = Math.Max(0, Math.Max(enterX, enterY)), leave = Math.Min(1, Math.Min(leaveX, leaveY));
            bool seen = from.IsFinite && to.IsFinite && enter <= leave;
            if (seen)
            {
                if (!joined)
                {
                    kept.Add(new Pixel(double.NaN, double.NaN));
                    kept.Add(from.Towards(to, enter));
                }

                kept.Add(from.Towards(to, leave));
            }

            joined = seen && leave == 1;
        }

        return kept;
    }

    /// <summary>The part of a polygon inside the box (Sutherland and Hodgman 1974).</summary>
    public List<Pixel> ClipPolygon(IEnumerable<Pixel> polygon)
    {
        Box box = this;
        Func<Pixel, double>[] sides = [p => p.X - box.Left, p => box.Right - p.X, p => p.Y - box.Top, p => box.Bottom - p.Y];
        return sides.Aggregate(
            polygon.Where(point => point.IsFinite).ToList(), (ring, side) => Polygons.Cut(ring, side, (a, b, t) => a.Towards(b, t)));
    }

    private static (double Enter, double Leave) Crossing(double from, double to, double low, double high)
    {
        if (from == to)
        {
            return from >= low - 0.01 && from <= high + 0.01 ? (0, 1) : (1, 0);
        }

        double first = (low - 0.01 - from) / (to - from), second = (high + 0.01 - from) / (to - from);
        return (Math.Min(first, second), Math.Max(first, second));
    }
}

internal static class Polygons
{
    /// <summary>The part of a ring where a linear function is not negative.</summary>
    public static List<T> Cut<T>(List<T> ring, Func<T, double> height, Func<T, T, double, T> between)
    {
        List<T> kept = [];
        for (int i = 0; i < ring.Count; i++)
        {
            (T from, T to) = (ring[i], ring[(i + 1) % ring.Count]);
            (double start, double end) = (height(from), height(to));
            if (start >= 0)
            {
                kept.Add(from);
            }

            if (start >= 0 != end >= 0)
            {
                kept.Add(between(from, to, start / (start - end)));
            }
        }

        return kept;
    }
}
