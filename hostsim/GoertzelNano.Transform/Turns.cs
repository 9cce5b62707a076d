using System.Numerics;

namespace GoertzelNano.Transform;

/// <summary>
/// An angle, or a frequency as the angle of one sample, in 128-bit fractions of a turn. Whole turns wrap away exactly,
/// so the phase of sample 10^12 is as good as that of sample 1. A double in radians loses a digit for each tenfold of n.
/// </summary>
internal readonly record struct Turns(UInt128 Q128)
{
    private const double TurnsPerQ64 = 1 / 18446744073709551616.0;

    /// <summary>The distance to the nearest whole turn, from 0 to 1/2.</summary>
    public double Size => Math.Abs((double)(long)(Q128 >> 64)) * TurnsPerQ64;

    /// <summary>One of the two angles whose double is this one.</summary>
    public Turns Half => new(Q128 >> 1);

    public static Turns operator +(Turns left, Turns right) => new(left.Q128 + right.Q128);

    public static Turns operator -(Turns left, Turns right) => new(left.Q128 - right.Q128);

    public static Turns operator *(Turns angle, long count) => new(angle.Q128 * (UInt128)count);

    /// <summary>The angle numerator / denominator / parts, good to about 105 bits.</summary>
    public static Turns Ratio(double numerator, double denominator, int parts = 1)
    {
        double high = numerator / denominator;
        double low = Math.FusedMultiplyAdd(-high, denominator, numerator) / denominator;
        double partHigh = high / parts;
        double partLow = (Math.FusedMultiplyAdd(-partHigh, parts, high) + low) / parts;
        return Wrapped(partHigh) + Wrapped(partLow);
    }

    /// <summary>The nearest multiple of 1 / parts of a turn, from 0 to parts - 1.</summary>
    public int NearestPart(int parts) => (int)(Math.Round((ulong)(Q128 >> 64) * TurnsPerQ64 * parts) % parts);

    /// <summary>exp(-j 2 pi angle), exact at each quarter turn.</summary>
    public Complex Clockwise()
    {
        ulong q64 = (ulong)((Q128 + (1UL << 63)) >> 64);
        ulong quarter = (q64 + (1UL << 61)) >> 62;
        (double sin, double cos) = Math.SinCos((long)(q64 - (quarter << 62)) * (Math.Tau * TurnsPerQ64));
        return quarter switch
        {
            0 => new(cos, -sin),
            1 => new(-sin, -cos),
            2 => new(-cos, sin),
            _ => new(sin, cos),
        };
    }

    private static Turns Wrapped(double turns)
    {
        double size = Math.Abs(turns);
        double q64 = (size - Math.Floor(size)) / TurnsPerQ64;
        var q128 = new UInt128((ulong)q64, (ulong)((q64 - Math.Floor(q64)) / TurnsPerQ64));
        return new(turns < 0 ? -q128 : q128);
    }
}
