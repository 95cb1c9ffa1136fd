using System.Numerics.Tensors;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Inversion.FiniteSource;

/// <summary>A rupture that runs along a horizontal line from the epicentre, and how it fits.</summary>
/// <param name="AzimuthDeg">The direction that it runs in.</param>
/// <param name="RuptureKmS">Its speed; 0 is a point source.</param>
/// <param name="Bilateral">Whether half of it runs the opposite way.</param>
public sealed record LineSource(double AzimuthDeg, double RuptureKmS, bool Bilateral)
{
    /// <summary>The nodal plane that it runs along; null for another direction.</summary>
    public NodalPlane? Plane { get; init; }

    /// <summary>The moment.</summary>
    public double MomentNm { get; init; }

    /// <summary>The moment rate.</summary>
    public TimeFunction TimeFunction { get; init; } = TimeFunction.Impulse;

    /// <summary>As a share of the records' power.</summary>
    public double Misfit => Alignment.Misfit;

    internal Alignment Alignment { get; init; } = null!;
}

/// <summary>What line sources say of the rupture's direction and of which nodal plane is the fault.</summary>
/// <param name="Point">The point source, fitted as the lines are.</param>
/// <param name="Tried">Every line source compared.</param>
/// <param name="Compass">Unilateral ruptures at the best speed in every direction, as a check that is blind to the planes.</param>
public sealed record Directivity(LineSource Point, IReadOnlyList<LineSource> Tried, IReadOnlyList<LineSource> Compass)
{
    /// <summary>The p-value that the best line must reach against the point: 5%, shared among six geometries.</summary>
    public const double DetectionLevel = 0.05 / 6;

    /// <summary>The p-value at which one line counts as better than another.</summary>
    public const double Level = 0.05;

    /// <summary>The share of the point's misfit that the best line must remove. A wrong crust alone can give less.</summary>
    public const double LeastGain = 0.05;

    /// <summary>Planes whose strikes are nearer than this to parallel hold the same horizontal line.</summary>
    public const double LeastAngleDeg = 30;

    /// <summary>The line that fits best.</summary>
    public LineSource Best => Tried.MinBy(line => line.Misfit)!;

    /// <summary>The p-value of the best line against the point.</summary>
    public double PValue => PairedTest.PValue(Best.Alignment, Point.Alignment);

    /// <summary>Whether the records tell the best line from a point.</summary>
    public bool IsResolved => PValue < DetectionLevel && Best.Misfit < (1 - LeastGain) * Point.Misfit;

    /// <summary>The best line along the other nodal plane; null where that was not tried or has much the same strike.</summary>
    public LineSource? Rival => Best.Plane is null ? null
        : Tried.Where(line => Math.Abs(Angle.SinCos(line.AzimuthDeg - Best.AzimuthDeg).Sin) > Angle.SinCos(LeastAngleDeg).Sin).MinBy(line => line.Misfit);

    /// <summary>The p-value of the best line against its <see cref="Rival"/>.</summary>
    public double? PlanePValue => Rival is { } rival ? PairedTest.PValue(Best.Alignment, rival.Alignment) : null;

    /// <summary>The fault; null where the records cannot tell.</summary>
    public NodalPlane? FaultPlane => IsResolved && PlanePValue < Level ? Best.Plane : null;

    /// <summary>The speeds in the best geometry that fit no worse than the best by the test or by <see cref="LeastGain"/>, and half a step beyond.</summary>
    public Interval RuptureKmS
    {
        get
        {
            LineSource best = Best;
            LineSource[] alike = [.. Tried.Where(line => line.AzimuthDeg == best.AzimuthDeg && line.Bilateral == best.Bilateral)];
            double[] speeds = [.. alike.Where(line => line.Misfit <= (1 + LeastGain) * best.Misfit || PairedTest.PValue(best.Alignment, line.Alignment) >= Level)
                .Select(line => line.RuptureKmS)];
            double halfStep = alike.Length > 1 ? (alike[1].RuptureKmS - alike[0].RuptureKmS) / 2 : 0;
            return new Interval(speeds.Min() - halfStep, speeds.Max() + halfStep);
        }
    }

    /// <summary>The best line where it is resolved, and otherwise the point.</summary>
    public LineSource Preferred => IsResolved ? Best : Point;
}

/// <summary>
/// Fits line sources with the point source's mechanism and depth. A station sees the moment rate of a rupture at speed v stretched
/// by 1 - v p cos(its azimuth - the rupture's) (Nábělek 1984).
/// </summary>
internal sealed class LineSources
{
    // A station ahead of the rupture sees it shortened, and such stations are loudest, so the point's duration may be too short.
    private const double DurationAllowance = 1.4;
    private const int MostTriangles = 16, Speeds = 10, CompassPoints = 24, Realignments = 3;

    private readonly FiniteProblem problem;
    private readonly Wavelets impulse;
    private readonly double halfWidthS, startS;
    private readonly double[] firstAmounts;

    private LineSources(FiniteProblem problem)
    {
        SourceModel source = problem.Point.Source;
        this.problem = problem;
        impulse = problem.Response(source.DepthKm, source.Tensor, TimeFunction.Impulse);
        double longestS = Math.Max(DurationAllowance * source.DurationS(), 4 * problem.DtS);
        halfWidthS = Math.Max(longestS / (MostTriangles + 1), Math.Clamp(problem.Point.Settings.TimeFunction.HalfWidthS ?? 0, problem.DtS, longestS / 3));

        // The point's shifts may have traded against a late start; so may the lines', but rupture begins at the epicentre.
        startS = source.TimeFunction.EndS - source.DurationS();
        firstAmounts = [.. Enumerable.Range(1, (int)Math.Round(longestS / halfWidthS) - 1)
            .Select(k => source.DurationS() > 2 * halfWidthS ? halfWidthS * source.TimeFunction.RatePerS(startS + (k * halfWidthS)) : k == 1 ? 1 : 0)];
    }

    public static Directivity Compare(FiniteProblem problem, LineSourceSettings settings)
    {
        if (settings.RuptureKmS > problem.FastestRuptureKmS)
        {
            throw new InputException(Invariant(
                $"a rupture speed of {settings.RuptureKmS} km/s is too fast for this source and these rays. Give at most {Math.Floor(10 * problem.FastestRuptureKmS) / 10} km/s."));
        }

        var fitter = new LineSources(problem);
        double[] speeds = settings.RuptureKmS is { } given ? [given] : Interpolation.LinearSpaced(0.3 * problem.ShearKmS, problem.FastestRuptureKmS, Speeds);
        IEnumerable<LineSource> geometries = settings.AzimuthDeg is { } azimuthDeg
            ? [new(Angle.Wrap360(azimuthDeg), 0, false), new(Angle.Wrap360(azimuthDeg), 0, true)]
            : problem.Point.Source.Planes().SelectMany(plane => new LineSource[]
            {
                new(plane.StrikeDeg, 0, false) { Plane = plane }, new(Angle.Wrap360(plane.StrikeDeg + 180), 0, false) { Plane = plane },
                new(plane.StrikeDeg, 0, true) { Plane = plane },
            });
        LineSource[] FitAll(string stage, LineSource[] lines) => problem.Work.Map(stage, lines.Length, i => fitter.Fit(lines[i]));
        LineSource[] tried = FitAll("Line sources", [.. geometries.Where(line => line.Bilateral == (settings.Bilateral ?? line.Bilateral))
            .SelectMany(line => speeds.Select(speed => line with { RuptureKmS = speed }))]);
        var found = new Directivity(fitter.Fit(new LineSource(0, 0, false)), tried, []);
        return found with
        {
            Compass = FitAll("Rupture directions", [.. Enumerable.Range(0, CompassPoints).Select(i => new LineSource(360.0 * i / CompassPoints, found.Best.RuptureKmS, false))]),
        };
    }

    private LineSource Fit(LineSource line)
    {
        double[][] columns = [.. firstAmounts.Select((_, k) => Column(line, k))];
        double[] amounts = [.. firstAmounts];
        Alignment alignment = problem.Align(problem.Sum(columns, amounts));
        double[] matrix = LeastSquares.NormalEquations(columns, problem.Data(alignment.Lags)).Matrix;
        var solver = new NonNegativeLeastSquares();
        for (int pass = 0; pass < Realignments; pass++)
        {
            double[] data = problem.Data(alignment.Lags);
            solver.Improve(matrix, [.. columns.Select(column => TensorPrimitives.Dot<double>(column, data))], amounts);
            alignment = problem.Align(problem.Sum(columns, amounts));
        }

        return line with
        {
            Alignment = alignment,
            MomentNm = amounts.Sum() * problem.Point.Source.Tensor.MomentNm,
            TimeFunction = amounts.Sum() > 0 ? TimeFunction.OverlappingTriangles(halfWidthS, amounts, startS) : TimeFunction.Impulse,
        };
    }

    /// <summary>One triangle of the moment rate, as impulses no further apart than a sample.</summary>
    private double[] Column(LineSource line, int triangle)
    {
        var column = new double[problem.Length];
        ReadOnlySpan<int> sides = line.Bilateral ? [1, -1] : [1];
        foreach (int side in sides)
        {
            for (int trace = 0; trace < problem.Traces; trace++)
            {
                double widthS = halfWidthS * (1 - (side * line.RuptureKmS * problem.GainSKm(trace, line.AzimuthDeg)));
                int steps = (int)Math.Ceiling(2 * halfWidthS / problem.DtS);
                for (int step = 1 - steps; step < steps; step++)
                {
                    double share = (double)(steps - Math.Abs(step)) / (steps * steps * sides.Length);
                    impulse.Add(trace, startS + (widthS * (triangle + 1 + ((double)step / steps))), share, column);
                }
            }
        }

        return column;
    }
}
