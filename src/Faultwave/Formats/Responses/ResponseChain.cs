using System.Numerics;
using Faultwave.Records;
using Faultwave.Signal;

namespace Faultwave.Formats.Responses;

/// <summary>The variable of a transfer function.</summary>
internal enum TransferKind
{
    Radians,
    Hertz,
    Digital,
}

/// <summary>A stage as SEED, RESP and StationXML all state it.</summary>
internal sealed class StatedStage
{
    /// <summary>A filter whose gain is within this of 1 is taken as normalised, as evalresp takes it.</summary>
    private const double NormalisedWithin = 0.02;

    public string InputUnit { get; set; } = "";

    public TransferKind Kind { get; set; } = TransferKind.Digital;

    public (Complex[] Zeros, Complex[] Poles, double Factor, double? Hz)? Roots { get; set; }

    public List<double> Numerator { get; } = [];

    public List<double> Denominator { get; } = [];

    /// <summary>Where only half of a symmetric filter is listed: whether the whole has an odd number of coefficients.</summary>
    public bool? MirroredOdd { get; set; }

    public List<(double Hz, double Amplitude, double PhaseDeg)> Table { get; } = [];

    public bool IsPolynomial { get; set; }

    public double InputRateHz { get; set; }

    public double CorrectionS { get; set; }

    public (double Value, double Hz)? Gain { get; set; }

    public bool HasFilter =>
        Roots is { Zeros.Length: > 0 } or { Poles.Length: > 0 } || Numerator.Count > 1 || Denominator.Count > 1 || Table.Count > 0;

    /// <summary>The stage's filter, if it has one, and the number that multiplies it.</summary>
    public (ResponseStage? Filter, double Factor) Build(double? sensitivityHz)
    {
        ResponseStage? filter = Filter();
        double gain = Gain?.Value ?? 1, hz = Gain?.Hz ?? sensitivityHz ?? 0, level = filter?.At(hz).Magnitude ?? 1;

        // The gain is the stage's amplitude at its frequency. Only where every stated frequency is one are the stated factors trusted.
        bool trusted = hz == sensitivityHz && (Roots?.Hz ?? hz) == hz && (filter is not FirStage || Math.Abs(level - 1) <= NormalisedWithin);
        return (filter, trusted || Gain is null || !double.IsNormal(level) ? gain : gain / level);
    }

    private ResponseStage? Filter()
    {
        double? rateHz = Kind == TransferKind.Digital ? InputRateHz : null;
        if (Roots is var (zeros, poles, factor, _))
        {
            return Kind == TransferKind.Hertz
                ? PoleZeroStage.FromHertz(zeros, poles, factor)
                : new PoleZeroStage(zeros, poles, factor, HasFilter ? rateHz : null);
        }

        double[] numerator = [.. Numerator, .. MirroredOdd is { } odd ? Enumerable.Reverse(Numerator).Skip(odd ? 1 : 0) : []];
        return !HasFilter ? null
            : Table.Count > 0 ? TabulatedStage.Of(Table)
            : Denominator.Count == 0 && rateHz is { } rate ? FirStage.Of(numerator, rate, CorrectionS)
            : new RationalStage(numerator, [.. Denominator], rateHz, Kind == TransferKind.Hertz ? Math.Tau : 1);
    }
}

/// <summary>A channel's stages and overall sensitivity as a file states them, and the one rule that makes a response of them.</summary>
internal sealed class ResponseChain
{
    private const double SensitivityTolerance = 0.05;

    public SortedDictionary<int, StatedStage> Stages { get; } = [];

    public (double Value, double Hz)? Sensitivity { get; set; }

    /// <summary>The input unit of the sensitivity.</summary>
    public string Unit { get; set; } = "";

    /// <summary>Why a stage could not be read.</summary>
    public string? Fault { get; set; }

    public StatedStage Stage(int number) => Stages.TryGetValue(number, out StatedStage? stage) ? stage : Stages[number] = new StatedStage();

    /// <summary>The channel with its response, or with the reason why it has none.</summary>
    public Channel Complete(Channel channel)
    {
        string unitText = Stages.Values.Select(stage => stage.InputUnit).Take(1).Append(Unit).FirstOrDefault(text => text.Length > 0) ?? "";
        GroundUnit? unit = GroundUnit.Parse(unitText);
        if ((Fault ?? Problem(unit, unitText)) is { } problem)
        {
            return channel with { ResponseProblem = problem };
        }

        (ResponseStage? Filter, double Factor)[] built = [.. Stages.Values.Select(stage => stage.Build(Sensitivity?.Hz))];
        ResponseStage[] filters = [.. built.Select(stage => stage.Filter).OfType<ResponseStage>()];
        double gain = built.Aggregate(1.0, (product, stage) => product * stage.Factor);
        GroundUnit statedUnit = GroundUnit.Parse(Unit) ?? unit!.Value;
        double ratio = Sensitivity is var (stated, hz)
            ? new Response(unit!.Value, gain, filters).At(Math.Max(hz, 1e-9), statedUnit.Motion).Magnitude * statedUnit.InSi / Math.Abs(stated)
            : double.NaN;
        bool lacksGain = Stages.Count == 0 || Stages.Values.Any(stage => stage.Gain is null);
        if (lacksGain && double.IsNormal(ratio))
        {
            gain = Math.CopySign(gain / ratio, Sensitivity!.Value.Value);
        }

        return !double.IsNormal(gain) || (lacksGain && !double.IsNormal(ratio))
            ? channel with { ResponseProblem = "a stage's gain is zero or missing" }
            : channel with { Response = new Response(unit!.Value, gain, filters) { Warnings = [.. Doubts(ratio, gain, lacksGain)] } };
    }

    private string? Problem(GroundUnit? unit, string unitText) =>
        Stages.Count == 0 && Sensitivity is null ? "it holds no response stages"
        : unit is null ? (unitText.Length > 0 ? $"it records {unitText}, which is not ground motion" : "its response states no input unit")
        : Stages.Count > ReadLimits.Stages
            || Stages.Values.Any(stage => stage.Roots is { } roots && Math.Max(roots.Zeros.Length, roots.Poles.Length) > ReadLimits.Roots)
            ? Invariant($"a response may have {ReadLimits.Stages} stages, each of {ReadLimits.Roots} poles and zeros")
        : Stages.Values.Any(stage => stage.IsPolynomial) ? "its response is a polynomial, which has no spectrum"
        : Stages.Values.Any(stage => stage is { HasFilter: true, Kind: TransferKind.Digital, Table.Count: 0, InputRateHz: not > 0 })
            ? "a digital filter in its response states no sample rate"
        : Stages.Values.Any(stage => stage.Roots is { Factor: 0 }) ? "a normalisation factor (A0) in its response is zero"
        : Stages.Count == 0 && unit.Value.Motion != Motion.Acceleration
            ? "it states only a sensitivity, and a seismometer needs its poles and zeros too"
        : null;

    private IEnumerable<string> Doubts(double ratio, double gain, bool lacksGain)
    {
        if (!Stages.Values.Any(stage => stage.HasFilter))
        {
            yield return "its response has no filter, and is taken as flat.";
        }

        if (lacksGain && Stages.Count > 0)
        {
            yield return "a stage of its response states no gain, so the declared sensitivity sets the level.";
        }
        else if (!lacksGain && Sensitivity is null)
        {
            yield return "its response declares no overall sensitivity, so its stages cannot be checked. Is the file whole?";
        }
        else if (!lacksGain && Sensitivity is var (stated, hz) && (!(Math.Abs(ratio - 1) <= SensitivityTolerance) || stated * gain < 0))
        {
            yield return Invariant($"its stages give {Math.CopySign(ratio, stated * gain):G3} times its declared sensitivity at {hz:G4} Hz. ")
                + "The stages are used.";
        }
    }
}
