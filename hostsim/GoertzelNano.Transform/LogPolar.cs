using System.Numerics;

namespace GoertzelNano.Transform;

/// <summary>The number exp(LogRadius - j 2 pi Angle), in a form whose high powers keep their phase.</summary>
internal readonly record struct LogPolar(double LogRadius, Turns Angle)
{
    public LogPolar SquareRoot => new(LogRadius / 2, Angle.Half);

    public static LogPolar operator *(LogPolar left, LogPolar right) => new(left.LogRadius + right.LogRadius, left.Angle + right.Angle);

    public static LogPolar From(Complex value) => new(Math.Log(value.Magnitude), Turns.Ratio(-value.Phase, Math.Tau));

    public LogPolar Power(long exponent) => new(LogRadius * exponent, Angle * exponent);

    public Complex ToComplex() => LogRadius == 0 ? Angle.Clockwise() : Angle.Clockwise() * Math.Exp(LogRadius);
}
