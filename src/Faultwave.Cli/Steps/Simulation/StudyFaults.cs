using Faultwave.Cli.Inputs;
using Faultwave.Cli.Running;
using Faultwave.Cli.Studies;
using Faultwave.Earth;
using Faultwave.GroundMotion;
using Faultwave.GroundMotion.Simulation;
using Faultwave.Numerics;
using Faultwave.Sources;

namespace Faultwave.Cli.Steps.Simulation;

/// <summary>The scenarios that a study's source and [simulation] describe. It reports whatever it assumes.</summary>
internal sealed class StudyFaults
{
    private const double UsualDepthKm = 10;

    private readonly SimulationTable table;
    private readonly RunContext context;
    private readonly StudySource given;
    private readonly SourceModel source;
    private readonly (FaultTable Table, FaultLayout Layout)[] planes;

    public StudyFaults(SimulationTable table, StudySource given, StochasticModel model, RunContext context)
    {
        (this.table, this.given, this.context, source) = (table, given, context, given.ForShaking(UsualDepthKm));
        FaultTable[] faults = table.Faults is [] ? [new FaultTable()] : table.Faults;
        Origin = faults[0].Corner?.Point ?? source.Epicenter ?? FaultFiles.FirstCorner(faults[0]);
        planes = [.. faults.SelectMany(fault => Layouts(fault, model).Select(layout => (fault, layout)))];
        UsesSlipModel = !IsPoint && source.Slip is not null && table.Plane is null && faults is [{ HasGeometry: false, Slip: null, Outlines: null }];

        NodalPlane[] nodalPlanes = ChoosePlanes();
        Best = [.. nodalPlanes.Select(plane => ScenarioOf(source, plane))];
        SourceModel[] samples = ChooseSamples();
        Draws =
            [.. nodalPlanes.Select((plane, i) => samples.Length == 0 ? [Best[i]] : samples.Select(sample => ScenarioOf(sample, plane)).ToArray())];
        if (!IsPoint)
        {
            RefuseImpossible(Best[0]);
            ExplainGeometry(Best[0]);
        }

        ExplainSource();
    }

    public GeoPoint? Origin { get; }

    public IReadOnlyList<Scenario> Best { get; }

    public IReadOnlyList<IReadOnlyList<Scenario>> Draws { get; }

    public bool IsPoint => table.Method == SimulationMethod.PointSource;

    public double Mw => given.TypedMw ?? Magnitude.Mw(source.Tensor.MomentNm);

    public DateTime? OriginTime => source.OriginTime;

    public string MomentNote => given.TypedMw is null
        ? $"the moment is that of {given.From}; Mw = (log M0 - 9.1) / 1.5"
        : "log M0 = 1.5 Mw + 9.05, as stochastic models are calibrated";

    private bool UsesSlipModel { get; }

    private bool NeedsAngles => !IsPoint && !UsesSlipModel && planes.Any(plane => plane.Layout.StrikeDeg is null || plane.Layout.DipDeg is null);

    /// <summary>
    /// In an order whose every beginning spans the sizes evenly: the median, then pairs about it at steps of the golden ratio.
    /// Trials are often far fewer than bootstrap samples, and the first few as drawn could all be small or all large.
    /// </summary>
    internal static T[] Spread<T>(IReadOnlyList<T> items, Func<T, double> size)
    {
        static double FromMedian(int turn) => (turn % 2 == 0 ? -1 : 1) * ((turn + 1) / 2 * (Math.Sqrt(5) - 1) / 2 % 1);
        int[] turns = [.. Enumerable.Range(0, items.Count).OrderBy(FromMedian)];
        T[] spread = [.. items.OrderBy(size)];
        Array.Sort(turns, spread);
        return spread;
    }

    private static NodalPlane Nearest(MomentTensor tensor, NodalPlane plane)
    {
        (NodalPlane first, NodalPlane second) = tensor.Planes();
        return Math.Abs(first.Normal.Dot(plane.Normal)) >= Math.Abs(second.Normal.Dot(plane.Normal)) ? first : second;
    }

    private FaultLayout[] Layouts(FaultTable fault, StochasticModel model)
    {
        var layout = new FaultLayout
        {
            CornerKm = fault.Corner is { } corner ? Origin!.Value.OffsetTo(corner.Point) : null,
            TopDepthKm = fault.TopDepthKm,
            StrikeDeg = fault.StrikeDeg,
            DipDeg = fault.DipDeg,
            LengthKm = fault.LengthKm,
            WidthKm = fault.WidthKm,
            Type = fault.Type ?? (given.HasMechanism ? null : FaultType.Any),
            SizeFactor = Math.Cbrt(fault.ReferenceStressBar / model.StressBar ?? 1),
            SubfaultKm = fault.SubfaultKm is [var lengthKm, var widthKm] ? (lengthKm, widthKm) : null,
            Slip = FaultFiles.Slip(fault),
            MomentShare = fault.MomentShare?[0],
            HypocenterKm = fault.Hypocenter,
        };
        return fault.Outlines is null ? [layout] : FaultFiles.Outlines(fault, layout, Origin!.Value, context);
    }

    private NodalPlane[] ChoosePlanes()
    {
        bool typed = given.From == "[source]" && source.FaultPlane is not null;
        (NodalPlane first, NodalPlane second) = typed ? (source.FaultPlane!.Value, source.FaultPlane.Value.Auxiliary) : source.Tensor.Planes();
        if (!NeedsAngles || !given.HasMechanism)
        {
            if (NeedsAngles)
            {
                context.Warn("The source has no mechanism, so a fault that lacks strike_deg or dip_deg runs north and is vertical.");
            }

            return table.Plane is null
                ? [source.FaultPlane ?? (given.HasMechanism ? first : new NodalPlane(0, 90, 0))]
                : throw table.Error(
                    nameof(table.Plane), "there is no nodal plane to choose, as the fault does not come from a mechanism. Remove this key.");
        }

        if (table.Plane is null && source.FaultPlane is { } known)
        {
            context.Assume($"The fault is the nodal plane {known} (strike/dip/rake), as {given.From} gives it (simulation.plane).");
            return [known];
        }

        // A typed corner, strike or slip belongs to one plane.
        bool oneOnly = planes.Any(plane => plane.Layout is { CornerKm: not null } or { StrikeDeg: not null } or { Slip: not null });
        NodalPlane[] chosen = (table.Plane ??= oneOnly ? PlaneChoice.First : PlaneChoice.Both) switch
        {
            PlaneChoice.First => [first],
            PlaneChoice.Second => [second],
            _ => [first, second],
        };
        context.Assume(chosen is [var one]
            ? $"The fault is the nodal plane {one} (strike/dip/rake), not {one.Auxiliary} (simulation.plane)."
            : $"Both nodal planes, {first} and {second}, were simulated as equally likely faults. Set simulation.plane to first or second for one.");
        return chosen;
    }

    private SourceModel[] ChooseSamples()
    {
        if ((table.Sources ??= source.Alternatives.Count > 0 ? SourceChoice.Bootstrap : SourceChoice.Best) == SourceChoice.Best)
        {
            return [];
        }

        context.Assume(Invariant($"Each trial takes the next of the {source.Alternatives.Count} bootstrap sources of {given.From}, ")
            + "so the scatter includes what the records leave open of the source (simulation.sources).");
        return source.Alternatives.Count > 0
            ? Spread(source.Alternatives, sample => sample.Tensor.MomentNm)
            : throw table.Error(
                nameof(table.Sources), $"{given.From} has no bootstrap samples. Remove this key, or take the source from an inversion that has.");
    }

    private Direction FocusKm(SourceModel of)
    {
        (double northKm, double eastKm) = (of.Epicenter ?? source.Epicenter) is { } epicenter ? Origin!.Value.OffsetTo(epicenter) : (0, 0);
        return new Direction(northKm, eastKm, of.DepthKm);
    }

    private Scenario ScenarioOf(SourceModel of, NodalPlane plane)
    {
        double momentNm = given.TypedMw is { } mw ? Magnitude.HanksKanamoriMomentNm(mw) : of.Tensor.MomentNm;
        if (IsPoint)
        {
            return Scenario.Point(momentNm, of.DepthKm);
        }

        FaultLayout[] layouts = UsesSlipModel ? [planes[0].Layout.WithSlipModel(of.Slip ?? source.Slip!)] : [.. planes.Select(each => each.Layout)];
        if (source.Epicenter is null && layouts[0].CornerKm is not null && layouts.All(layout => layout.HypocenterKm is null))
        {
            layouts[0] = layouts[0] with { HypocenterKm = (null, null) };
            context.Assume("With no epicentre and no hypocenter_km, the hypocentre is drawn at random.");
        }

        return FaultLayout.Scenario(layouts, ReferenceEquals(of, source) ? plane : Nearest(of.Tensor, plane), momentNm, FocusKm(of)) with
        {
            RandomSlip = table.RandomSlip,
        };
    }

    private void RefuseImpossible(Scenario scenario)
    {
        foreach (((FaultTable fault, FaultLayout layout), FaultSegment segment) in planes.Zip(scenario.Segments))
        {
            if (layout.HypocenterKm is var (alongKm, downKm) && (alongKm > segment.LengthKm || downKm > segment.WidthKm))
            {
                throw fault.Error(nameof(fault.HypocenterKm), Invariant(
                    $"the hypocentre is off the fault, which is {segment.LengthKm:G4} km along strike by {segment.WidthKm:G4} km down dip."));
            }

            if (layout is { Slip: { } slip, SubfaultKm: not null } && (slip.Count != segment.Rows || slip[0].Count != segment.Columns))
            {
                throw fault.Error(nameof(fault.Slip), Invariant(
                    $"the slip has {slip.Count} rows of {slip[0].Count}, but the fault has {segment.Rows} rows of {segment.Columns} subfaults."));
            }
        }

        if (table.Hypocenters > 1 && !scenario.Hypocenter.IsRandom)
        {
            context.Assume("The hypocentre is not random, so simulation.hypocenters only repeats the trials.");
        }
    }

    private void ExplainGeometry(Scenario scenario)
    {
        FaultLayout first = planes[0].Layout;
        if (UsesSlipModel)
        {
            context.Assume($"The plane, slip and hypocentre are those that {given.From} found; the rupture speed is simulation.rupture_speed_ratio.");
            return;
        }

        if (first.LengthKm is null || first.WidthKm is null)
        {
            context.Assume(Invariant($"The fault is {scenario.Segments[0].LengthKm:G3} by {scenario.Segments[0].WidthKm:G3} km, ")
                + "by the scaling law of Wells and Coppersmith (1994) for what was not given (simulation.fault).");
            if (Mw > 8.1)
            {
                context.Warn("The scaling law was fitted to crustal earthquakes up to Mw 8.1. Give the fault's length_km and width_km.");
            }
        }

        if (planes.All(plane => plane.Layout.HypocenterKm is null) && scenario.HypocenterKm is { } start)
        {
            double offKm = (start - FocusKm(source)).Length;
            context.Assume(first.CornerKm is null && offKm < 1e-6
                ? "The rupture starts at the source, with the fault centred on it as far as the surface allows."
                : Invariant(
                    $"The rupture starts at the point of the fault nearest the source, {offKm:F1} km from it (simulation.fault.hypocenter_km)."));
            if (offKm > 10)
            {
                context.Warn(Invariant($"The source lies {offKm:F0} km off the fault. Check the fault's corner, strike and depth."));
            }
        }
    }

    private void ExplainSource()
    {
        bool needsDepth = planes[0].Layout.TopDepthKm is null
            || (planes.All(plane => plane.Layout.HypocenterKm is null) && !Best[0].Hypocenter.IsRandom);
        if (given.DepthKm is null && needsDepth)
        {
            context.Warn(Invariant($"The source has no depth, so {UsualDepthKm} km was taken. Give source.depth_km."));
        }

        if (Best[0].Segments.Min(segment => segment.CornerKm.Down) is > 50 and var topKm)
        {
            context.Warn(Invariant($"The source is {topKm:F0} km deep. The presets and the scaling law describe crustal earthquakes."));
        }
    }
}
