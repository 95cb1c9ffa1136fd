using Lanes = System.Numerics.Vector<double>;
using Vector = System.Numerics.Vector;

namespace Faultwave.Synthetics.Modes;

/// <summary>Finds modes by number. The count isolates each one, so there is no search step. One finder serves one thread.</summary>
internal sealed class ModeFinder(Waveguide guide)
{
    private const double Tolerance = 1e-12;
    private const int FoldScanPoints = 128;

    // A Rayleigh branch folds back only in a soft layer on a stiff one, which is nearly a plate.
    private const double FoldingContrast = 2.5;

    private readonly ModeCounter counter = new(guide);
    private readonly double slowestMS = Math.Min(guide.Solids.Min(layer => layer.VsMS), guide.Water?.VpMS ?? double.PositiveInfinity);
    private readonly bool mayFold =
        guide.Wave == SurfaceWave.Rayleigh && guide.Solids[^1].VsMS > FoldingContrast * guide.Solids.Min(layer => layer.VsMS);

    /// <summary>The number of trapped modes at a period.</summary>
    public int Count(double periodS)
    {
        counter.Tune(new Lanes(Math.Tau / periodS));
        return (int)counter.At(counter.Cutoff * (1 - Tolerance)).Count[0];
    }

    /// <summary>The modes asked for, in order; null for one that is past its cut-off.</summary>
    public SurfaceMode?[] Find(ReadOnlySpan<(double PeriodS, int Mode)> wanted)
    {
        var modes = new SurfaceMode?[wanted.Length];
        for (int first = 0; first < wanted.Length; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, wanted.Length - first);
            FindLanes(wanted.Slice(first, count), modes.AsSpan(first, count));
        }

        return modes;
    }

    private void FindLanes(ReadOnlySpan<(double PeriodS, int Mode)> wanted, Span<SurfaceMode?> modes)
    {
        Span<double> values = stackalloc double[Lanes.Count];
        Span<Bracket> brackets = stackalloc Bracket[wanted.Length];
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            values[lane] = Math.Tau / wanted[Math.Min(lane, wanted.Length - 1)].PeriodS;
        }

        counter.Tune(new Lanes(values));
        Trials low = Floor(), high = Try(counter.Cutoff * (1 - Tolerance));
        for (int lane = 0; lane < brackets.Length; lane++)
        {
            brackets[lane] = new Bracket(wanted[lane].Mode, low[lane], high[lane]);
        }

        if (mayFold)
        {
            Scan(brackets, low.Velocity, high.Velocity);
        }

        low.Velocity.CopyTo(values);
        Close(brackets, values);
        for (int lane = 0; lane < brackets.Length; lane++)
        {
            ref Bracket found = ref brackets[lane];
            modes[lane] = found.HoldsMode ? new SurfaceMode(guide, wanted[lane].Mode, wanted[lane].PeriodS, found.Root, found.Folds) : null;
        }
    }

    private void Close(Span<Bracket> brackets, Span<double> velocities)
    {
        for (bool open = true; open;)
        {
            open = false;
            for (int lane = 0; lane < brackets.Length; lane++)
            {
                open |= brackets[lane].IsOpen;
                velocities[lane] = brackets[lane].IsOpen ? brackets[lane].Next() : velocities[lane];
            }

            Trials trials = open ? Try(new Lanes(velocities)) : default;
            for (int lane = 0; lane < brackets.Length; lane++)
            {
                if (brackets[lane].IsOpen)
                {
                    brackets[lane].Narrow(trials[lane]);
                }
            }
        }
    }

    /// <summary>Velocities under every mode. An interface wave or a heavy lid can be far slower than any layer.</summary>
    private Trials Floor()
    {
        Trials floor = Try(new Lanes(0.8 * slowestMS));
        while (Vector.GreaterThanAny(floor.Count, Lanes.Zero))
        {
            floor = floor.Velocity[0] > 1e-3 * slowestMS
                ? Try(0.5 * floor.Velocity)
                : throw new InvalidOperationException($"{guide.Model.Name}: no velocity lies under every mode.");
        }

        return floor;
    }

    /// <summary>A branch that folds has three roots at one period, and the count falls at the second. This brackets the first.</summary>
    private void Scan(Span<Bracket> brackets, Lanes low, Lanes high)
    {
        Lanes logRange = Vector.Log(high / low), before = Lanes.Zero;
        for (int point = 1; point <= FoldScanPoints; point++)
        {
            Trials trials = Try(point == FoldScanPoints ? high : low * Vector.Exp(logRange * point / FoldScanPoints));
            for (int lane = 0; lane < brackets.Length; lane++)
            {
                brackets[lane].Scan(trials[lane], before[lane]);
            }

            before = trials.Count;
        }
    }

    private Trials Try(Lanes velocity)
    {
        (Lanes count, Lanes logSize) = counter.At(velocity);
        return new Trials(velocity, count, logSize);
    }

    private readonly record struct Trial(double Velocity, double Count, double LogSize);

    private readonly record struct Trials(Lanes Velocity, Lanes Count, Lanes LogSize)
    {
        public Trial this[int lane] => new(Velocity[lane], Count[lane], LogSize[lane]);
    }

    /// <summary>Bisects until one mode is left inside, then takes the false position of Anderson and Björck (1973).</summary>
    private struct Bracket(int mode, Trial low, Trial high)
    {
        private const int MostStepsWithoutHalving = 5;

        private bool? lastWasLow;
        private int steps;
        private double widthToHalve = double.PositiveInfinity;

        public bool Folds { get; private set; }

        public readonly bool HoldsMode => high.Count > mode;

        public readonly bool IsOpen => HoldsMode && Width > Tolerance * high.Velocity;

        public readonly double Root => IsIsolated && double.IsFinite(FalsePosition) ? FalsePosition : Middle;

        private readonly double Width => high.Velocity - low.Velocity;

        private readonly double Middle => low.Velocity + (Width / 2);

        private readonly bool IsIsolated => high.Count - low.Count == 1;

        private readonly double FalsePosition => low.Velocity + (Width / (1 + Math.Exp(high.LogSize - low.LogSize)));

        public readonly double Next()
        {
            double least = 0.4 * Tolerance * high.Velocity;
            return IsIsolated && steps < MostStepsWithoutHalving && FalsePosition is var guess && double.IsFinite(guess)
                ? Math.Clamp(guess, low.Velocity + least, high.Velocity - least)
                : Middle;
        }

        public void Narrow(Trial trial)
        {
            bool isLow = trial.Count <= mode;
            double discount = 0;
            if (IsIsolated && lastWasLow == isLow)
            {
                double gain = 1 - Math.Exp(trial.LogSize - (isLow ? low : high).LogSize);
                discount = Math.Log(gain > 0 ? gain : 0.5);
            }

            lastWasLow = IsIsolated ? isLow : null;
            (low, high) = isLow ? (trial, high with { LogSize = high.LogSize + discount }) : (low with { LogSize = low.LogSize + discount }, trial);
            (steps, widthToHalve) = Width <= widthToHalve / 2 ? (0, Width) : (steps + 1, widthToHalve);
        }

        /// <summary>Takes trials in order of rising velocity.</summary>
        public void Scan(Trial trial, double countBefore)
        {
            Folds |= trial.Count <= mode && mode < countBefore;
            if (trial.Velocity < high.Velocity)
            {
                (low, high) = trial.Count <= mode ? (trial, high) : (low, trial);
            }
        }
    }
}
