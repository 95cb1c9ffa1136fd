using Faultwave.Numerics;
using Faultwave.Scaling.Regression;

namespace Faultwave.Scaling.Fitting;

/// <summary>
/// Fits <see cref="PathParameters"/> to the distance terms of several regressions by generalised least squares. Given the hinges and η the
/// problem is linear, so every choice of up to three round hinges can be tried.
/// </summary>
internal sealed class PathFit
{
    public const double HighestQ0 = 10_000;
    private const int MostHinges = 3;
    private const double LeastHingeRatio = 1.4, LeastBend = 0.1, SteepestExponent = -2.5, HighestExponent = 0.5;

    // The 95% point of χ² for a hinge's two parameters, and the 90% point for one.
    private const double HingeCost = 6, RivalMargin = 2.7;

    private readonly ModelFitSettings settings;
    private readonly double[] candidatesKm;

    // The functions are log r, a ramp in log r from each candidate hinge, and r.
    private readonly NodeBasis[] bases;
    private double[][] pulls = [];
    private Trial[] trials = [];

    public PathFit(IReadOnlyList<RegressionResult> regressions, ModelFitSettings settings)
    {
        this.settings = settings;
        double[] distances = [.. regressions.MaxBy(regression => regression.Records.Count)!.Records.Select(record => record.DistanceKm)];
        candidatesKm = [.. settings.HingesKm
            ?? DistanceNodes.RoundBetween(Math.Max(1, 0.8 * Statistics.Quantile(distances, 0.02)),
                Statistics.Quantile(distances, 0.95) / LeastHingeRatio)];
        Func<double, double>[] curves =
            [Math.Log10, .. candidatesKm.Select<double, Func<double, double>>(hingeKm => km => PathParameters.Beyond(hingeKm, km)), km => km];
        bases = [.. regressions.Select(regression => new NodeBasis(regression, curves))];
    }

    /// <summary>Other choices of hinges that fit about as well as the last answer.</summary>
    public IEnumerable<PathParameters> Rivals => trials.Skip(1).TakeWhile(trial => trial.Cost < trials[0].Cost + RivalMargin).Select(Parameters);

    /// <summary>The best path, when each record's log amplitude is its terms, its log decay and a known offset.</summary>
    public PathParameters Fit(Func<RegressionResult, double[]> offsets)
    {
        pulls = [.. bases.Select(basis => basis.Project([.. basis.Regression.Evidence.Pull
            .Zip(basis.Regression.Evidence.Regress(offsets(basis.Regression)).Pull, (a, b) => a - b)]))];
        IEnumerable<int[]> choices = settings.HingesKm is null ? Choices([]) : [[.. Enumerable.Range(0, candidatesKm.Length)]];
        trials = [.. choices.Select(Best).OfType<Trial>().Where(IsPlausible).OrderBy(trial => trial.Cost)];
        return trials.Length > 0 ? Parameters(trials[0]) : throw Unresolved();
    }

    /// <summary>The last answer with each jackknife group left out, to first order and with the hinges held.</summary>
    public PathParameters[] Replicates()
    {
        Trial best = trials[0];
        Column[] columns = [.. Columns(best.Hinges, best.QExponent), new(candidatesKm.Length + 1, [.. Losses(best.QExponent).Select(
            (loss, set) => -loss * best.Coefficients[^1] * Math.Log(bases[set].Regression.Series.FrequencyHz!.Value))])];
        int[] free =
            [.. Enumerable.Range(0, columns.Length).Where(i => i < columns.Length - 1 ? Fixed(best.Hinges)[i] is null : settings.QExponent is null)];
        Cholesky factor =
            Cholesky.Of([.. free.SelectMany(i => free.Select(k => Product(columns[i], columns[k])))], free.Length) ?? throw Unresolved();
        return [.. Enumerable.Range(0, bases[0].Regression.Evidence.Replicates.Count).Select(group =>
        {
            double[][] changes = [.. bases.Select(basis => basis.Project(
                [.. basis.Regression.Evidence.Replicates[group].Pull.Zip(basis.Regression.Evidence.Pull, (a, b) => a - b)]))];
            double[] values = [.. best.Coefficients, best.QExponent];
            foreach ((int index, double step) in free.Zip(factor.Solve([.. free.Select(i => Pull(columns[i], changes))])))
            {
                values[index] += step;
            }

            return Parameters(best with { Coefficients = values[..^1], QExponent = values[^1] });
        })];
    }

    private static InputException Unresolved() =>
        new("the distances cannot separate the segments of spreading and Q. Give fewer scaling.model.hinges_km, all within the records' range");

    private static double Pull(Column column, double[][] pulls)
    {
        double sum = 0;
        for (int set = 0; set < pulls.Length; set++)
        {
            sum += (column.Scales?[set] ?? 1) * pulls[set][column.Function];
        }

        return sum;
    }

    private IEnumerable<int[]> Choices(int[] chosen) => chosen.Length == MostHinges ? [chosen] : Enumerable.Range(0, candidatesKm.Length)
        .Where(next => chosen.Length == 0 || candidatesKm[next] >= LeastHingeRatio * candidatesKm[chosen[^1]])
        .SelectMany(next => Choices([.. chosen, next])).Prepend(chosen);

    /// <summary>A chosen hinge must bend the curve. Reflections from the Moho can lift amplitudes for a while, but not for ever.</summary>
    private bool IsPlausible(Trial trial)
    {
        double[] later = Parameters(trial).Exponents[1..];
        return settings.HingesKm is not null || (trial.Coefficients[1..^1].All(bend => Math.Abs(bend) >= LeastBend)
            && later.All(exponent => exponent is >= SteepestExponent and <= HighestExponent) && later is not [.., > 0]);
    }

    private PathParameters Parameters(Trial trial) => new(
        [.. trial.Hinges.Select(hinge => candidatesKm[hinge])],
        [.. Enumerable.Range(1, trial.Hinges.Length + 1).Select(count => trial.Coefficients.Take(count).Sum())],
        trial.Coefficients[^1], trial.QExponent);

    private Trial? Best(int[] hinges)
    {
        double?[] values = Fixed(hinges);
        Trial? At(double qExponent) => Solve(hinges, qExponent, values) is var trial && values[^1] is null && trial?.Coefficients[^1] < 1 / HighestQ0
            ? Solve(hinges, qExponent, [.. values[..^1], 1 / HighestQ0])
            : trial;
        return At(0.5) is null
            ? null
            : At(settings.QExponent ?? Search.ScanMinimum(exponent => At(exponent)?.Cost ?? double.MaxValue, 0, 1, 4, 1e-4).X);
    }

    /// <summary>The first exponent, its change at each hinge and 1 / Q0, or null for those to be fitted.</summary>
    private double?[] Fixed(int[] hinges) =>
    [
        .. Enumerable.Range(0, hinges.Length + 1).Select(i =>
            i < settings.FixedExponents.Count ? settings.FixedExponents[i] - settings.FixedExponents.ElementAtOrDefault(i - 1) : (double?)null),
        1 / settings.Q0,
    ];

    private double[] Losses(double qExponent) =>
        Array.ConvertAll(bases, basis => PathParameters.LossPerKm(basis.Regression.Series.FrequencyHz!.Value, qExponent, settings.ShearVelocityKmS));

    private Column[] Columns(int[] hinges, double qExponent) =>
        [new(0), .. hinges.Select(hinge => new Column(hinge + 1)), new(candidatesKm.Length + 1, Losses(qExponent))];

    private double Product(Column first, Column second)
    {
        double sum = 0;
        for (int set = 0; set < bases.Length; set++)
        {
            sum += (first.Scales?[set] ?? 1) * (second.Scales?[set] ?? 1) * bases[set].Product(first.Function, second.Function);
        }

        return sum;
    }

    private Trial? Solve(int[] hinges, double qExponent, double?[] values)
    {
        Column[] columns = Columns(hinges, qExponent);
        int size = columns.Length;
        double[] normal = new double[size * size], rightSide = new double[size];
        double cost = 0;
        for (int i = 0; i < size; i++)
        {
            double pull = Pull(columns[i], pulls), ofFixed = 0;
            for (int k = 0; k < size; k++)
            {
                double product = Product(columns[i], columns[k]);
                ofFixed += product * (values[k] ?? 0);

                // A fixed coefficient keeps its place, with the equation 1 x = 0 for its change.
                normal[(i * size) + k] = values[i] is null && values[k] is null ? product : i == k ? 1 : 0;
            }

            rightSide[i] = values[i] is null ? pull - ofFixed : 0;
            cost += (values[i] ?? 0) * (ofFixed - (2 * pull));
        }

        if (Cholesky.Of(normal, size)?.Solve(rightSide) is not { } coefficients)
        {
            return null;
        }

        for (int i = 0; i < size; i++)
        {
            cost -= coefficients[i] * rightSide[i];
            coefficients[i] += values[i] ?? 0;
        }

        // The regressions share their records, so together they count as one in judging a hinge.
        return new Trial(hinges, coefficients, qExponent, (cost / bases.Length) + (HingeCost * hinges.Length));
    }

    /// <summary>One of the functions, times a factor for each regression.</summary>
    private readonly record struct Column(int Function, double[]? Scales = null);

    private sealed record Trial(int[] Hinges, double[] Coefficients, double QExponent, double Cost);
}
