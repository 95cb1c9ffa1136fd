namespace Faultwave.Reports.Drawing;

/// <summary>Drops what the eye could not see, so that a figure's size depends on its area and not on its data.</summary>
internal static class Thinning
{
    /// <summary>The indices to keep of a dense line: the ends, the highest and the lowest point of each run within one pixel column.</summary>
    public static List<int> KeepPeaks(IReadOnlyList<Pixel> line)
    {
        List<int> kept = [];
        Span<int> run = stackalloc int[4];
        for (int first = 0, end; first < line.Count; first = end)
        {
            int lowest = first, highest = first;
            double column = Math.Floor(line[first].X);
            for (end = first + 1; end < line.Count && line[first].IsFinite && line[end].IsFinite && Math.Floor(line[end].X) == column; end++)
            {
                lowest = line[end].Y < line[lowest].Y ? end : lowest;
                highest = line[end].Y > line[highest].Y ? end : highest;
            }

            (run[0], run[1], run[2], run[3]) = (first, Math.Min(lowest, highest), Math.Max(lowest, highest), end - 1);
            foreach (int index in run)
            {
                if (kept.Count == 0 || kept[^1] != index)
                {
                    kept.Add(index);
                }
            }
        }

        return kept;
    }

    /// <summary>The fewest points that stay within a tolerance of the line (Douglas and Peucker 1973).</summary>
    public static List<Pixel> Simplify(IReadOnlyList<Pixel> line, double tolerance)
    {
        List<Pixel> kept = [line[0]];
        var pending = new Stack<(int First, int Last)>([(0, line.Count - 1)]);
        while (pending.TryPop(out (int First, int Last) part))
        {
            (int farthest, double greatest) = (-1, tolerance);
            for (int i = part.First + 1; i < part.Last; i++)
            {
                double distance = DistanceToSegment(line[i], line[part.First], line[part.Last]);
                (farthest, greatest) = distance > greatest ? (i, distance) : (farthest, greatest);
            }

            if (farthest < 0)
            {
                kept.Add(line[part.Last]);
            }
            else
            {
                pending.Push((farthest, part.Last));
                pending.Push((part.First, farthest));
            }
        }

        return kept;
    }

    /// <summary>Of too many markers, the last one in each cell of the finest grid that leaves few enough. Outliers always stay.</summary>
    public static int[] KeepScattered(int[] indices, Func<int, Pixel> place, int limit)
    {
        for (double cell = 1; indices.Length > limit; cell *= 1.3)
        {
            double size = cell;
            indices = [.. Enumerable.Reverse(indices).DistinctBy(i => ((int)(place(i).X / size), (int)(place(i).Y / size))).Reverse()];
        }

        return indices;
    }

    private static double DistanceToSegment(Pixel point, Pixel from, Pixel to)
    {
        double dx = to.X - from.X, dy = to.Y - from.Y, squared = (dx * dx) + (dy * dy);
        double along = squared > 0 ? Math.Clamp((((point.X - from.X) * dx) + ((point.Y - from.Y) * dy)) / squared, 0, 1) : 0;
        return point.DistanceTo(from.Towards(to, along));
    }
}
