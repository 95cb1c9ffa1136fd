namespace Faultwave.Sources;

/// <summary>How long sources last, alone and together.</summary>
internal static class SourceDuration
{
    /// <summary>Twice the half duration that Global CMT assumes, 1.05e-8 M0^(1/3) in dyn cm (Ekström, Nettles and Dziewoński 2012).</summary>
    public static double TypicalS(double momentNm) => 2 * 1.05e-8 * Math.Cbrt(1e7 * momentNm);

    /// <summary>The moment rate of several delayed ones, none of them an impulse, in proportion to their moments.</summary>
    public static TimeFunction Sum(IEnumerable<(TimeFunction Function, double DelayS, double MomentNm)> parts)
    {
        // The sum is sampled just either side of each corner, which keeps a jump.
        const double HairS = 1e-7;
        (TimeFunction Function, double DelayS, double MomentNm)[] kept = [.. parts.Where(part => part.MomentNm > 0)];
        double Rate(double timeS) => kept.Sum(part => part.MomentNm * part.Function.RatePerS(timeS - part.DelayS));
        double leastJump = 1e-3 * kept.Max(part => part.MomentNm / part.Function.EndS);
        (double TimeS, double Rate)[] corners =
        [
            .. from timeS in kept.SelectMany(part => part.Function.TimesS.Select(timeS => Math.Round(timeS + part.DelayS, 9))).Distinct().Order()
               let before = Rate(timeS - HairS)
               let after = Rate(timeS + HairS)
               from rate in Math.Abs(after - before) > leastJump ? [before, after] : new[] { Math.Min(before, after) }
               select (timeS, rate),
        ];
        return TimeFunction.Through([.. corners.Select(corner => corner.TimeS)], [.. corners.Select(corner => corner.Rate)]);
    }

    /// <summary>When this share of the moment, above 0 and up to 1, has been released.</summary>
    public static double TimeOfShareS(this TimeFunction function, double share)
    {
        for (int i = 1; i < function.TimesS.Count; i++)
        {
            (double lengthS, double from, double to) =
                (function.TimesS[i] - function.TimesS[i - 1], function.RatesPerS[i - 1], function.RatesPerS[i]);
            double area = lengthS * (from + to) / 2;
            if (share <= area)
            {
                return function.TimesS[i - 1] + (2 * share / (from + Math.Sqrt(Math.Max(0, (from * from) + (2 * (to - from) * share / lengthS)))));
            }

            share -= area;
        }

        return function.EndS;
    }
}
