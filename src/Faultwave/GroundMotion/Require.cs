using System.Runtime.CompilerServices;

namespace Faultwave.GroundMotion;

/// <summary>Preconditions of the ground-motion settings.</summary>
internal static class Require
{
    public static double Positive(double value, [CallerMemberName] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, "The value must be finite and above 0.");

    public static double NotNegative(double value, [CallerMemberName] string name = "") =>
        value >= 0 && double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, "The value must be finite and at least 0.");

    /// <summary>The first column of a table that users type, which must have a row and increase.</summary>
    public static double[] Increasing(IEnumerable<double> values, string what)
    {
        double[] column = [.. values];
        for (int i = 1; i < column.Length; i++)
        {
            if (!(column[i] > column[i - 1]))
            {
                throw new InputException(Invariant($"the {what} must increase, but {column[i]} follows {column[i - 1]}."));
            }
        }

        return column.Length > 0 ? column : throw new InputException($"no {what} are given. Give at least one row.");
    }
}
