using FftFlat;

namespace GoertzelNano.Transform;

/// <summary>Keeps each thread's last FFT tables, since making them costs more than using them. Long ones are not worth their memory.</summary>
internal static class FftPlans
{
    private const int LongestKept = 1 << 16;

    [ThreadStatic]
    private static FastFourierTransform? _complex;

    [ThreadStatic]
    private static RealFourierTransform? _real;

    public static FastFourierTransform Complex(int length) =>
        length > LongestKept ? new(length) : _complex?.Length == length ? _complex : _complex = new(length);

    public static RealFourierTransform Real(int length) =>
        length > LongestKept ? new(length) : _real?.Length == length ? _real : _real = new(length);
}
