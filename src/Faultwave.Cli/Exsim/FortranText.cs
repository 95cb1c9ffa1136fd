using System.Runtime.CompilerServices;
using System.Text;

namespace Faultwave.Cli.Exsim;

/// <summary>
/// Text in Fortran's fixed columns. Numbers are built digit by digit, as a run can write millions of them. One too wide for its column
/// pushes the rest along, where Fortran would print asterisks.
/// </summary>
internal sealed class FortranText(Stream stream) : IDisposable
{
    private static readonly double[] Powers = [.. Enumerable.Range(0, 240).Select(power => Math.Pow(10, power - 120))];

    private readonly byte[] buffer = new byte[1 << 16];
    private int used, column;
    private int[] widths = [0];

    public FortranText Line(string text)
    {
        Flush();
        stream.Write(Encoding.UTF8.GetBytes(text + "\n"));
        return this;
    }

    /// <summary>Sets the columns of the rows to come. The last width serves any further columns.</summary>
    public FortranText Widths(params int[] columnWidths)
    {
        widths = columnWidths;
        return this;
    }

    /// <summary>Writes a line of headings, and sets each column to end under the end of its word.</summary>
    public FortranText Headings(string headings, string further = "", int furtherWidth = 0)
    {
        int[] ends =
            [0, .. Enumerable.Range(1, headings.Length).Where(end => headings[end - 1] != ' ' && (end == headings.Length || headings[end] == ' '))];
        return Line(headings + further).Widths([.. ends.Skip(1).Zip(ends, (end, start) => end - start), furtherWidth]);
    }

    /// <summary>Ends a column one place before its heading ends, as EXSIM prints some.</summary>
    public FortranText Nudge(int index)
    {
        (widths[index], widths[index + 1]) = (widths[index] - 1, widths[index + 1] + 1);
        return this;
    }

    /// <summary>Fortran's I.</summary>
    public FortranText I(long value) => Cell(value, 0, null);

    /// <summary>Fortran's F.</summary>
    public FortranText F(double value, int decimals) =>
        double.IsFinite(value) ? Cell((long)Math.Round(value * Powers[120 + decimals]), decimals, null) : Cell("NaN"u8);

    /// <summary>Fortran's 1PE.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FortranText E(double value, int decimals)
    {
        if (!(Math.Abs(value) < 1e99) || Math.Abs(value) < 1e-99)
        {
            return Math.Abs(value) < 1 ? Cell(0, decimals, 0) : Cell("NaN"u8);
        }

        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        long digits = (long)Math.Round(value * Powers[120 + decimals - exponent]);
        return Math.Abs(digits) >= Math.Round(Powers[121 + decimals]) ? Cell(digits / 10, decimals, exponent + 1) : Cell(digits, decimals, exponent);
    }

    public FortranText End()
    {
        (buffer[used++], column) = ((byte)'\n', 0);
        return this;
    }

    public void Dispose() => Flush();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FortranText Cell(long digits, int decimals, int? exponent)
    {
        Span<byte> text = stackalloc byte[32];
        int at = text.Length;
        if (exponent is { } power)
        {
            (text[--at], text[--at]) = ((byte)('0' + (Math.Abs(power) % 10)), (byte)('0' + (Math.Abs(power) / 10)));
            (text[--at], text[--at]) = ((byte)(power < 0 ? '-' : '+'), (byte)'E');
        }

        ulong rest = digits < 0 ? (ulong)-digits : (ulong)digits;
        for (int place = 0; rest > 0 || place <= decimals; place++, rest /= 10)
        {
            if (place == decimals && place > 0)
            {
                text[--at] = (byte)'.';
            }

            text[--at] = (byte)('0' + (rest % 10));
        }

        if (digits < 0)
        {
            text[--at] = (byte)'-';
        }

        return Cell(text[at..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FortranText Cell(ReadOnlySpan<byte> text)
    {
        int blanks = Math.Max(1, widths[Math.Min(column++, widths.Length - 1)] - text.Length);
        if (used + blanks + text.Length >= buffer.Length - 1)
        {
            Flush();
        }

        buffer.AsSpan(used, blanks).Fill((byte)' ');
        text.CopyTo(buffer.AsSpan(used + blanks));
        used += blanks + text.Length;
        return this;
    }

    private void Flush()
    {
        stream.Write(buffer, 0, used);
        used = 0;
    }
}
