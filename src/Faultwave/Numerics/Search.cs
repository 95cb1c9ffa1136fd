namespace Faultwave.Numerics;

/// <summary>Roots and minima of a function of one variable.</summary>
internal static class Search
{
    private const int MaxSteps = 200;
    private const double GoldenSection = 0.381966011250105;

    /// <summary>A root between two points at which the function's signs differ; null where they do not.</summary>
    public static double? Root(Func<double, double> function, double low, double high, double tolerance = 1e-12) =>
        Root(function, (low, function(low)), (high, function(high)), tolerance);

    /// <summary>
    /// The same from values already known, by bisection and inverse quadratic interpolation (Chandrupatla 1997). The tolerance is on x alone,
    /// so the function's scale does not matter.
    /// </summary>
    public static double? Root(Func<double, double> function, (double X, double Value) a, (double X, double Value) b, double tolerance = 1e-12)
    {
        if (a.Value == 0 || b.Value == 0)
        {
            return a.Value == 0 ? a.X : b.X;
        }

        if (!(a.Value < 0 ? b.Value > 0 : a.Value > 0 && b.Value < 0))
        {
            return null;
        }

        double fraction = 0.5;
        for (int i = 0; i < MaxSteps; i++)
        {
            double x = a.X + (fraction * (b.X - a.X));
            (double X, double Value) next = (x, function(x)), c;
            (a, b, c) = next.Value < 0 == a.Value < 0 ? (next, b, a) : (next, a, b);
            double least = ((2e-16 * Math.Abs(x)) + (tolerance / 2)) / Math.Abs(b.X - a.X);
            if (a.Value == 0 || least > 0.5)
            {
                break;
            }

            double along = (a.X - b.X) / (c.X - b.X), rise = (a.Value - b.Value) / (c.Value - b.Value);
            fraction = rise * rise < along && (1 - rise) * (1 - rise) < 1 - along
                ? (a.Value / (b.Value - a.Value) * (c.Value / (b.Value - c.Value)))
                    + ((c.X - a.X) / (b.X - a.X) * (a.Value / (c.Value - a.Value)) * (b.Value / (c.Value - b.Value)))
                : 0.5;
            fraction = Math.Clamp(fraction, least, 1 - least);
        }

        return Math.Abs(a.Value) < Math.Abs(b.Value) ? a.X : b.X;
    }

    /// <summary>A local minimum inside an interval, by golden sections and parabolas (Brent 1973, chapter 5).</summary>
    public static (double X, double Value) Minimum(Func<double, double> function, double low, double high, double tolerance = 1e-8)
    {
        double start = low + (GoldenSection * (high - low)), step = 0, stepBefore = 0;
        (double X, double Value) best = (start, function(start)), second = best, third = best;
        for (int i = 0; i < MaxSteps; i++)
        {
            double middle = (low + high) / 2, least = (1e-10 * Math.Abs(best.X)) + (tolerance / 3);
            if (Math.Max(best.X - low, high - best.X) <= 2 * least)
            {
                break;
            }

            double vertex = Vertex(second, best, third);
            if (Math.Abs(vertex - best.X) < Math.Abs(stepBefore) / 2 && vertex > low + least && vertex < high - least)
            {
                (stepBefore, step) = (step, vertex - best.X);
            }
            else
            {
                stepBefore = (best.X < middle ? high : low) - best.X;
                step = GoldenSection * stepBefore;
            }

            double x = best.X + (Math.Abs(step) >= least ? step : Math.CopySign(least, middle - best.X));
            (double X, double Value) next = (x, function(x));
            if (next.Value <= best.Value)
            {
                (low, high) = x < best.X ? (low, best.X) : (best.X, high);
                (best, second, third) = (next, best, second);
            }
            else
            {
                (low, high) = x < best.X ? (x, high) : (low, x);
                (second, third) = next.Value <= second.Value || second == best ? (next, second)
                    : next.Value <= third.Value || third == best || third == second ? (second, next) : (second, third);
            }
        }

        return best;
    }

    /// <summary>The least of several minima: a scan of evenly spaced points, ends included, then <see cref="Minimum"/> about the best.</summary>
    public static (double X, double Value) ScanMinimum(Func<double, double> function, double low, double high, int points, double tolerance = 1e-8)
    {
        double[] xs = Interpolation.LinearSpaced(low, high, points), values = [.. xs.Select(function)];
        int best = Enumerable.Range(0, points).MinBy(i => double.IsNaN(values[i]) ? double.PositiveInfinity : values[i]);
        (double X, double Value) refined = Minimum(function, xs[Math.Max(best - 1, 0)], xs[Math.Min(best + 1, points - 1)], tolerance);
        return refined.Value < values[best] ? refined : (xs[best], values[best]);
    }

    /// <summary>Where the parabola through three points turns; not finite if they lie on a line.</summary>
    public static double Vertex((double X, double Value) a, (double X, double Value) b, (double X, double Value) c)
    {
        double p = (b.X - a.X) * (b.Value - c.Value), q = (b.X - c.X) * (b.Value - a.Value);
        return b.X - ((((b.X - a.X) * p) - ((b.X - c.X) * q)) / (2 * (p - q)));
    }
}
