using System.Runtime.CompilerServices;

namespace Faultwave.Numerics;

/// <summary>
/// The factor L of a symmetric positive definite matrix L Lᵀ, which can gain and lose unknowns at a cost of order n² each
/// (Golub and Van Loan 2013, sections 4.2 and 6.5).
/// </summary>
internal sealed class Cholesky
{
    // A pivot this small against its diagonal element means that the unknown depends on the others.
    private const double LeastPivot = 1e-13;

    // The lower triangle, row after row.
    private double[] packed = [];

    public int Size { get; private set; }

    /// <summary>The factor of a row-major matrix, of which only the lower triangle is read; null if it is not positive definite.</summary>
    public static Cholesky? Of(ReadOnlySpan<double> matrix, int size)
    {
        var factor = new Cholesky();
        return factor.TryFactor(matrix, size) ? factor : null;
    }

    /// <summary>As <see cref="Of"/>, reusing this factor's memory.</summary>
    public bool TryFactor(ReadOnlySpan<double> matrix, int size)
    {
        Clear();
        for (int i = 0; i < size; i++)
        {
            if (!TryAppend(matrix.Slice(i * size, i + 1)))
            {
                return false;
            }
        }

        return true;
    }

    public void Clear() => Size = 0;

    /// <summary>Adds an unknown, given its products with those present and then with itself. False, and no change, if it depends on them.</summary>
    public bool TryAppend(ReadOnlySpan<double> products)
    {
        int needed = Start(Size + 1);
        if (packed.Length < needed)
        {
            Array.Resize(ref packed, Math.Max(64, 2 * needed));
        }

        Span<double> row = Row(Size);
        products[..Size].CopyTo(row);
        SolveLower(row);
        double pivot = products[Size] - Vectors.Dot(row[..Size], row);
        if (!(pivot > LeastPivot * products[Size]))
        {
            return false;
        }

        row[Size++] = Math.Sqrt(pivot);
        return true;
    }

    /// <summary>Takes out an unknown; Givens rotations make the later rows triangular again.</summary>
    public void Remove(int index)
    {
        Span<(double Cos, double Sin)> rotations = Size - index <= 128
            ? stackalloc (double, double)[Size - index]
            : new (double, double)[Size - index];
        for (int i = index + 1; i < Size; i++)
        {
            Span<double> row = Row(i);
            for (int j = index; j < i - 1; j++)
            {
                (double cos, double sin) = rotations[j - index];
                (row[j], row[j + 1]) = ((cos * row[j]) + (sin * row[j + 1]), (cos * row[j + 1]) - (sin * row[j]));
            }

            double length = Math.Sqrt((row[i - 1] * row[i - 1]) + (row[i] * row[i]));
            rotations[i - 1 - index] = (row[i - 1] / length, row[i] / length);
            row[i - 1] = length;
            row[..i].CopyTo(Row(i - 1));
        }

        Size--;
    }

    public double[] Solve(ReadOnlySpan<double> rightSide)
    {
        double[] solution = [.. rightSide];
        SolveInPlace(solution);
        return solution;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveInPlace(Span<double> values)
    {
        SolveLower(values);
        for (int i = Size - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = Row(i);
            values[i] /= row[i];
            Vectors.AddScaled(values[..i], -values[i], row);
        }
    }

    /// <summary>Replaces b by L⁻¹ b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLower(Span<double> values)
    {
        for (int i = 0; i < Size; i++)
        {
            ReadOnlySpan<double> row = Row(i);
            values[i] = (values[i] - Vectors.Dot(row[..i], values)) / row[i];
        }
    }

    /// <summary>The matrix's inverse, row-major.</summary>
    public double[] Inverse()
    {
        var inverse = new double[Size * Size];
        for (int i = 0; i < Size; i++)
        {
            inverse[(i * Size) + i] = 1;
            SolveInPlace(inverse.AsSpan(i * Size, Size));
        }

        return inverse;
    }

    private static int Start(int row) => (int)((long)row * (row + 1) / 2);

    private Span<double> Row(int row) => packed.AsSpan(Start(row), row + 1);
}
