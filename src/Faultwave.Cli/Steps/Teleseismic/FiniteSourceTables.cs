using Faultwave.Cli.Studies;
using Faultwave.Inversion.FiniteSource;
using Faultwave.Numerics;

namespace Faultwave.Cli.Steps.Teleseismic;

internal enum RuptureKind
{
    Unilateral,
    Bilateral,
}

/// <summary>{ kind = "unilateral", rupture_km_s = 2.5 }: what is given is not searched.</summary>
internal sealed class LineSourceTable : StudyTable
{
    [Key("Default: both are tried.")]
    public RuptureKind? Kind { get; set; }

    [Key("The direction of rupture, clockwise from north. Default: both ways along both nodal planes.", Min = -360, Max = 360)]
    public double? AzimuthDeg { get; set; }

    [Key("The speed of rupture. Default: 0.3 to 1.6 times the shear velocity.", Min = 0.1, Max = 10)]
    public double? RuptureKmS { get; set; }

    public LineSourceSettings Settings =>
        new() { AzimuthDeg = AzimuthDeg, RuptureKmS = RuptureKmS, Bilateral = Kind is { } kind ? kind == RuptureKind.Bilateral : null };
}

internal abstract class SubeventPlacesTable : StudyTable
{
    [Key("No subevent starts before a front of this speed reaches it. Default: 1.6 times the shear velocity.", Min = 0.1, Max = 100)]
    public double? MaxRuptureKmS { get; set; }

    protected static double[] Spaced(double startKm, double spacingKm, int points) =>
        [.. Enumerable.Range(0, points).Select(i => startKm + (i * spacingKm))];
}

/// <summary>{ azimuth_deg = 120, points = 8, spacing_km = 30 }.</summary>
internal sealed class SubeventLineTable : SubeventPlacesTable
{
    [Key("The line's direction, clockwise from north.", Min = -360, Max = 360)]
    public required double AzimuthDeg { get; set; }

    [Key("How many places.", Min = 1, Max = 500)]
    public required int Points { get; set; }

    [Key("From one to the next.", Above = 0, Max = 500)]
    public required double SpacingKm { get; set; }

    [Key("The first one's distance from the epicentre; negative is behind it.", Min = -2000, Max = 2000)]
    public double StartKm { get; set; }

    public SubeventGrid Grid => new(AzimuthDeg, Spaced(StartKm, SpacingKm, Points)) { MaxRuptureKmS = MaxRuptureKmS };
}

/// <summary>{ strike_deg = 10, dip_deg = 20, points = [9, 5], spacing_km = [20, 15] }. Each pair is along strike, then down dip.</summary>
internal sealed class SubeventGridTable : SubeventPlacesTable
{
    [Key("The plane's strike.", Min = -360, Max = 360)]
    public required double StrikeDeg { get; set; }

    [Key("The plane's dip.", Min = 0, Max = 90)]
    public required double DipDeg { get; set; }

    [Key("How many places along strike and down dip.", Min = 1, Max = 60, Count = 2)]
    public required int[] Points { get; set; }

    [Key("From one to the next, along strike and down dip.", Above = 0, Max = 500, Count = 2)]
    public required double[] SpacingKm { get; set; }

    [Key("The first place's distance from the hypocentre, along strike and down dip. Default: the hypocentre is the middle place.",
        Min = -2000, Max = 2000, Count = 2)]
    public double[]? StartKm { get; set; }

    public SubeventGrid Grid => new(StrikeDeg, Axis(0)) { DipDeg = DipDeg, DownKm = Axis(1), MaxRuptureKmS = MaxRuptureKmS };

    private double[] Axis(int i) => Spaced(StartKm?[i] ?? (-((Points[i] - 1) / 2) * SpacingKm[i]), SpacingKm[i], Points[i]);
}

internal sealed class SlipTable : StudyTable
{
    private static readonly SlipSettings Usual = new();

    [Key("The fault is the nodal plane whose strike is nearer this. Default: the one that directivity favours, or else that fits better.",
        Min = -360, Max = 360)]
    public double? NearStrikeDeg { get; set; }

    [Key("The plane's ends along strike from the hypocentre. Default: as far as rupture can have run.",
        Min = -2000, Max = 2000, Count = 2, Ascending = true)]
    public double[]? AlongKm { get; set; }

    [Key("Its top and bottom, down dip from the hypocentre. Default: from the surface to twice the centroid's depth.",
        Min = -500, Max = 500, Count = 2, Ascending = true)]
    public double[]? DownKm { get; set; }

    [Key("The cells along strike and down dip. Default: about 100 in all.", Min = 1, Max = 200, Count = 2)]
    public int[]? Cells { get; set; }

    [Key("The speed of the front that opens each cell's first time window. Default: 1.15 times that of the line source.", Min = 0.1, Max = 10)]
    public double? RuptureKmS { get; set; }

    [Key("The overlapping triangles of each cell.", Min = 1, Max = 50)]
    public int TimeWindows { get; set; } = Usual.TimeWindows;

    [Key("Half the base of each triangle. Default: the time that the front takes to cross a cell.", Above = 0, Max = 100)]
    public double? HalfWidthS { get; set; }

    [Key("How far rake may differ either way from the point source's; 0 fixes it.", Min = 0, Max = 80)]
    public double RakeRangeDeg { get; set; } = Usual.RakeRangeDeg;

    [Key("The weight of roughness against misfit. Default: the strongest whose misfit is within 5% of the least.", Min = 0, Max = 1000)]
    public double? Smoothing { get; set; }

    public SlipSettings Settings => new()
    {
        NearStrikeDeg = NearStrikeDeg,
        AlongKm = AlongKm is [var from, var to] ? new Interval(from, to) : null,
        DownKm = DownKm is [var top, var bottom] ? new Interval(top, bottom) : null,
        Cells = Cells is [var along, var down] ? (along, down) : null,
        RuptureKmS = RuptureKmS,
        TimeWindows = TimeWindows,
        HalfWidthS = HalfWidthS,
        RakeRangeDeg = RakeRangeDeg,
        Smoothing = Smoothing,
    };

    public override void Validate()
    {
        foreach ((string key, double[]? ends) in new[] { (nameof(AlongKm), AlongKm), (nameof(DownKm), DownKm) })
        {
            if (ends is not (null or [<= 0, >= 0]))
            {
                throw Error(key, "the plane must hold the hypocentre, from which these count: the first is at most 0 and the second at least 0.");
            }
        }
    }
}
