using System.Runtime.CompilerServices;
using Faultwave.Numerics;

namespace Faultwave.Inversion;

/// <summary>The step to a better time function: non-negative least squares, damped in the two ways that a band-passed record cannot see.</summary>
internal sealed class ShareSearch(FitSettings settings)
{
    // Five per cent more moment must lower the misfit by one per cent of the stake.
    private const double MomentCost = 0.2;

    // The misfit of an ordinary fit of real records.
    private const double UsualMisfit = 0.2;

    // Enough to iron out a zigzag from one triangle to the next, which lies above the band, and too little to touch the band.
    private const double RoughnessCost = 0.01;

    private readonly NonNegativeLeastSquares nonNegative = new();

    /// <summary>Multiplies <see cref="MomentPrice"/>.</summary>
    public double PriceFactor { get; set; } = 1;

    /// <summary>The products of shares that multiply a packed lower triangle to give sᵀAs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Pairs(double[] shares)
    {
        var pairs = new double[TraceProducts.Triangular(shares.Length)];
        for (int k = 0, at = 0; k < shares.Length; k++)
        {
            for (int other = 0; other <= k; other++)
            {
                pairs[at++] = (other == k ? 1 : 2) * shares[k] * shares[other];
            }
        }

        return pairs;
    }

    /// <summary>
    /// The misfit that a trial's whole moment must save to be worth having. A long, low tail hardly moves a seismogram, so without a
    /// price it would soak up noise.
    /// </summary>
    public double MomentPrice(Trial trial) =>
        settings is { Fixed.MomentNm: null, TimeFunction.Trim: true } ? PriceFactor * MomentCost * Stake(trial.Misfit) : 0;

    /// <summary>Shares that sum to 1, and the factor on the trial's moment, from their normal equations; null if none fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Scale, double[] Shares)? Improve(Trial trial, double[] packed, double[] rightSide)
    {
        // A fixed moment is a heavily weighted equation that the shares sum to 1.
        bool held = settings.Fixed.MomentNm is not null;
        double hold = held ? 1e4 * packed[0] : 0, roughness = RoughnessCost * Math.Max(0, trial.Misfit) * packed[0];
        int count = rightSide.Length;
        double[] matrix = new double[count * count], priced = new double[count], shares = [.. trial.Shares];
        for (int k = 0, at = 0; k < count; k++)
        {
            priced[k] = rightSide[k] + hold - (MomentPrice(trial) / 2);
            for (int other = 0; other <= k; other++)
            {
                double secondDifference = (k - other) switch { 0 => 6, 1 => -4, 2 => 1, _ => 0 };
                matrix[(k * count) + other] = matrix[(other * count) + k] = packed[at++] + hold + (roughness * secondDifference);
            }
        }

        nonNegative.Improve(matrix, priced, shares);
        double sum = shares.Sum();
        shares = Array.ConvertAll(shares, share => share / sum);

        // The damping shapes the time function but must not shrink it, so its size is that of least squares.
        return sum > 0 ? (held ? 1 : Vectors.Dot(shares, rightSide) / Vectors.Dot(Pairs(shares), packed), shares) : null;
    }

    /// <summary>
    /// What moment is paid for in: the misfit times the variance reduction, so nothing for a perfect fit or for none. For a fit that is
    /// better than usual it falls only as the root of the misfit, since what remains is the crust's error, which a tail can imitate.
    /// </summary>
    private static double Stake(double misfit) => misfit is > 0 and < 1 ? Math.Max(misfit, Math.Sqrt(UsualMisfit * misfit)) * (1 - misfit) : 0;
}
