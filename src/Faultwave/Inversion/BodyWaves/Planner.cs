using Faultwave.Numerics;
using Faultwave.Synthetics.Teleseismic;

namespace Faultwave.Inversion.BodyWaves;

/// <summary>
/// Finds a plan that the records agree with. It starts from the catalogue, revises whatever a first fit contradicts or runs up against,
/// and tries other depths and timings where P is off time or the fit is poor.
/// </summary>
internal sealed class Planner
{
    private const double UnknownDepthKm = 15, UnknownMw = 6.5;

    // A catalogue magnitude this far from the size of P is not used, and a plan this far from its own fit is made again.
    private const double DistrustedMw = 0.8, ReplannedMw = 0.35;

    // Above this, a slow or long rupture has a smaller P than its moment suggests.
    private const double SaturatingMw = 6.8;

    // Below this variance reduction other depths are looked at; another plan must beat the first by the margin.
    private const double ConvincingFit = 0.65, Margin = 0.03;

    private const int MostRevisions = 6;

    private readonly IReadOnlyList<BodyWaveRecord> records;
    private readonly BodyWaveSettings settings;
    private readonly bool depthIsListed;
    private readonly FirstLook look;
    private readonly Work work;
    private readonly Attempt start;

    public Planner(BodyWaveData waves, BodyWaveSettings settings, Work work)
    {
        (records, this.settings, depthIsListed, this.work) = (waves.Records, settings, waves.DepthKm is not null, work);
        look = new FirstLook(records, settings.Medium.Earth);
        double depthKm = Math.Max(0, settings.ArrivalDepthKm ?? waves.DepthKm ?? settings.DepthsKm?.Average() ?? UnknownDepthKm);
        double? listedMw = waves.Event?.Magnitude;
        double? seenMw = settings.Fit.FreeAmplitudes && listedMw is not null ? null : look.Mw(depthKm);
        bool trusted = listedMw is not null && !(seenMw > listedMw + DistrustedMw || seenMw < Math.Min(listedMw.Value - DistrustedMw, SaturatingMw));
        var guess = new Guess(Plausible(trusted ? listedMw!.Value : seenMw ?? UnknownMw), depthKm);
        start = Try(guess, trusted ? [] : [Invariant($"Bands and windows were first chosen for Mw {guess.Mw:F1}, as ")
            + (seenMw is null
                ? "the event has no magnitude."
                : $"the size of P suggests; the event has {(listedMw is null ? "no magnitude" : Invariant($"{listedMw:F1}"))}.")]);
    }

    /// <summary>The plan that the catalogue gives, before any fit.</summary>
    public Attempt First => start;

    private bool MayMove => settings.DepthsKm is null;

    /// <summary>The best plan found.</summary>
    public Attempt Settle()
    {
        Attempt best = Revised(start);
        Guess timed = start.Guess;
        if (settings is { ArrivalDepthKm: null, DelayS: null } && records.All(record => record.Given is null)
            && look.DelayS(timed.DepthKm) is { } delayS && Math.Abs(delayS) > start.Survey.Plan.MaxShiftS.P)
        {
            string off = Invariant(
                $"P arrives {Math.Abs(delayS):F0} s {(delayS < 0 ? "earlier" : "later")} than from {timed.DepthKm:G4} km at the origin time");
            timed = timed with { DelayS = delayS };
            Attempt moved = Revised(Try(timed, [.. start.Notes, $"{off}, so every window was moved (delay_s)."]));

            // A lengthened time function can take up the delay and fit as well, but its duration is then false.
            best = best.Guess.Stretch > moved.Guess.Stretch ? Better(moved, best) : Better(best, moved);
            if (look.DepthOfDelayKm(timed.DepthKm, delayS) is { } depthKm)
            {
                Guess deeper = timed with { DepthKm = depthKm, DelayS = 0 };
                best = Better(best, Revised(Try(
                    deeper, [.. start.Notes, Invariant($"{off}, as it would from {depthKm:G4} km, which was used instead (arrival_depth_km).")])));
            }
        }

        if (MayMove && !(depthIsListed && best.Survey.FirstFit?.VarianceReduction >= ConvincingFit)
            && DepthOfEchoesKm(best) is { } echoKm && (echoKm < best.Survey.Plan.DepthsKm[0] || echoKm > best.Survey.Plan.DepthsKm[^1]))
        {
            string note = Invariant($"A scan of P alone at all depths found depth phases from {echoKm:G4} km, so the depths were chosen about that.");
            best = Better(best, Revised(Try(Moved(best.Guess, echoKm), [.. best.Notes, note])));
        }

        return settings.AtSea && !settings.Medium.SourceModel.HasWater ? Flooded(best) : best;
    }

    /// <summary>The same plan under the water that fits best. Deeper water is tried only while the fit keeps up with the best so far.</summary>
    private Attempt Flooded(Attempt dry)
    {
        // Depth phases from deeper than this are too smooth, and the water too small a part of their delay, to repay the search.
        const double DeepestKm = 150;

        // A thin crust under water can move the depth far for a slight gain, so it must remove a clear share of the misfit.
        const double LeastGain = 0.1, MostLoss = 0.15;
        static double Misfit(Attempt attempt) => 1 - attempt.Survey.FirstFit?.VarianceReduction ?? 1;
        Attempt best = dry;
        foreach (double waterKm in SeaCrusts.WaterKm.Where(km => dry.Survey.FirstFit?.Source.DepthKm < DeepestKm && !(settings.DepthsKm?[0] <= km)))
        {
            BodyWaveSettings wet =
                settings with { Medium = settings.Medium with { SourceModel = SeaCrusts.Under(settings.Medium.SourceModel, waterKm) } };
            Attempt next = dry with { Survey = new Survey(records, wet, BodyWavePlan.For(wet, dry.Guess, records), work) };
            if (Misfit(next) > (1 + MostLoss) * Misfit(best))
            {
                break;
            }

            best = Misfit(next) < Misfit(best) ? next : best;
        }

        return Misfit(best) < (1 - LeastGain) * Misfit(dry) ? best : dry;
    }

    private static double Plausible(double mw) => Math.Clamp(mw, 5, 9.5);

    // A plan that loses traces fits the rest more easily.
    private static Attempt Better(Attempt first, Attempt second)
    {
        double most = Math.Max(1, Math.Max(first.Survey.Windows.Count, second.Survey.Windows.Count));
        double Score(Survey survey) => (survey.FirstFit?.VarianceReduction ?? -1) * Math.Sqrt(survey.Windows.Count / most);
        return second.Survey.FirstFit is not null && Score(second.Survey) > Score(first.Survey) + Margin ? second : first;
    }

    private Attempt Try(Guess guess, IReadOnlyList<string> notes) =>
        new(guess, new Survey(records, settings, BodyWavePlan.For(settings, guess, records), work), notes);

    /// <summary>The guess at another depth, with P where it was.</summary>
    private Guess Moved(Guess guess, double depthKm) => guess with { DepthKm = depthKm, DelayS = guess.DelayS + look.LagS(guess.DepthKm, depthKm) };

    private Attempt Revised(Attempt attempt)
    {
        for (int round = 0; round < MostRevisions && attempt.Survey.FirstFit is { } fit; round++)
        {
            Attempt now = attempt;
            Attempt? next = Revisions(now.Guess, fit).Where(revision => !BodyWavePlan.For(settings, revision.Guess, records).Matches(now.Survey.Plan))
                .Select(revision => Try(revision.Guess, [.. now.Notes, revision.Note])).FirstOrDefault();
            if (next?.Survey.FirstFit is null)
            {
                break;
            }

            attempt = next;
        }

        return attempt;
    }

    private IEnumerable<(Guess Guess, string Note)> Revisions(Guess guess, WaveformFit fit)
    {
        (double mw, double depthKm) = (Plausible(fit.Source.Tensor.Mw), fit.Source.DepthKm);

        // A point source misses part of a very long rupture, and a plan for less would miss more.
        if (!settings.Fit.FreeAmplitudes && (mw > guess.Mw + ReplannedMw || mw < guess.Mw - (mw > SaturatingMw ? DistrustedMw : ReplannedMw)))
        {
            yield return (guess with { Mw = mw, Stretch = 1 },
                Invariant($"A first fit gave Mw {mw:F1}, not {guess.Mw:F1}, so bands and windows were chosen again."));
        }

        if (fit.DurationAtLimit && settings.Fit.TimeFunction is { MaxDurationS: null, Given: null })
        {
            yield return (
                guess with { Stretch = 1.6 * guess.Stretch },
                Invariant($"The time function filled its {fit.Settings.TimeFunction.MaxDurationS:G3} s, so it and the windows were lengthened."));
        }

        IReadOnlyList<double> about = BodyWavePlan.For(settings, Moved(guess, depthKm), records).DepthsKm;
        if ((depthKm == fit.Depths[^1].DepthKm && about[^1] > depthKm) || (depthKm == fit.Depths[0].DepthKm && about[0] < depthKm))
        {
            yield return (Moved(guess, depthKm),
                Invariant($"The best depth was at an end of the scan, {depthKm:G4} km, so the scan was moved about it."));
        }
    }

    /// <summary>The best of all depths for P alone, at periods long enough for a coarse scan; null without P waves to fit.</summary>
    private double? DepthOfEchoesKm(Attempt attempt)
    {
        const double HighestHz = 0.08, StepWavelengths = 0.6;
        if (attempt.Survey.Plan.BandHz is not { } band || !settings.Waves.Contains(BodyWave.P))
        {
            return null;
        }

        double highHz = Math.Min(band.High, HighestHz);
        BodyWaveSettings coarse = settings with
        {
            Waves = [BodyWave.P],
            Sets = [new WaveformSet()],
            BandHz = new Interval(Math.Min(band.Low, highHz / 4), highHz),
            DepthsKm = BodyWavePlan.DepthsBetween(settings.Medium.SourceModel, 0, BodyWavePlan.DeepestKm, Math.Round(StepWavelengths / highHz)),
            WindowS = default,
            CutWindows = true,
            MaxStations = 30,
            Fit = new FitSettings
            {
                FreeAmplitudes = settings.Fit.FreeAmplitudes,
                TimeFunction = new() { MaxDurationS = attempt.Survey.Plan.MaxDurationS },
            },
        };
        return new Survey(records, coarse, BodyWavePlan.For(coarse, attempt.Guess, records), work).FirstFit?.Source.DepthKm;
    }

    /// <summary>A plan's survey, and each departure from the catalogue that led to it.</summary>
    public sealed record Attempt(Guess Guess, Survey Survey, IReadOnlyList<string> Notes);
}
