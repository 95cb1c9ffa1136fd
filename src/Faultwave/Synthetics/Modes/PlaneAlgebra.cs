namespace Faultwave.Synthetics.Modes;

/// <summary>Two numbers: horizontal and vertical motion, or the amplitudes of a P and an S wave.</summary>
internal readonly record struct Pair(double X, double Y)
{
    /// <summary>Motion as seen in a horizontal mirror.</summary>
    public Pair Mirrored => new(X, -Y);

    public double Size => Math.Abs(X) + Math.Abs(Y);

    public static Pair operator +(Pair a, Pair b) => new(a.X + b.X, a.Y + b.Y);

    public static Pair operator -(Pair a, Pair b) => new(a.X - b.X, a.Y - b.Y);

    public static Pair operator *(double factor, Pair a) => new(factor * a.X, factor * a.Y);

    public double Dot(Pair other) => (X * other.X) + (Y * other.Y);
}

/// <summary>A symmetric 2 × 2 matrix.</summary>
internal readonly record struct Symmetric(double XX, double XY, double YY)
{
    public Symmetric Mirrored => new(XX, -XY, YY);

    public double Determinant => (XX * YY) - (XY * XY);

    /// <summary>About the size of the smaller eigenvalue.</summary>
    public double Singularity => Math.Abs(Determinant) / (Math.Abs(XX) + Math.Abs(XY) + Math.Abs(YY));

    /// <summary>What a singular matrix sends to zero, of size 1.</summary>
    public Pair NullVector =>
        (Math.Abs(XX) > Math.Abs(YY) ? new Pair(-XY, XX) : new Pair(YY, -XY)) is var vector ? 1 / vector.Size * vector : default;

    public static Symmetric operator +(Symmetric a, Symmetric b) => new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    public static Symmetric operator -(Symmetric a, Symmetric b) => new(a.XX - b.XX, a.XY - b.XY, a.YY - b.YY);

    public static Symmetric operator *(double factor, Symmetric a) => new(factor * a.XX, factor * a.XY, factor * a.YY);

    public static Pair operator *(Symmetric a, Pair v) => new((a.XX * v.X) + (a.XY * v.Y), (a.XY * v.X) + (a.YY * v.Y));

    public Symmetric Inverse() => 1 / Determinant * new Symmetric(YY, -XY, XX);

    public double Between(Pair left, Pair right) => left.Dot(this * right);

    /// <summary>outer × this × outer.</summary>
    public Symmetric Within(Symmetric outer)
    {
        Pair first = new(outer.XX, outer.XY), second = new(outer.XY, outer.YY), image = this * first;
        return new Symmetric(first.Dot(image), second.Dot(image), Between(second, second));
    }
}
