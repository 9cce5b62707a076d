using System.Numerics;

namespace GoertzelNano.Transform;

/// <summary>Picks whole bins out of the full spectrum.</summary>
internal static class WholeBinFft
{
    /// <summary>The FFT library takes powers of two. Other lengths go through Bluestein's algorithm, which is built on it.</summary>
    public static bool IsDirect(int length) => length > 1 && BitOperations.IsPow2(length);

    public static Complex[] Compute(Signal signal, Frequencies frequencies)
    {
        int length = signal.Length;
        ReadOnlySpan<Complex> spectrum = Spectrum(signal);
        var values = new Complex[frequencies.Count];
        for (int k = 0; k < values.Length; k++)
        {
            int bin = frequencies.PerSample[k].NearestPart(length);
            values[k] = bin < spectrum.Length ? spectrum[bin] : Complex.Conjugate(spectrum[length - bin]);
        }

        return values;
    }

    /// <summary>A real signal's upper bins mirror its lower ones, and are left out.</summary>
    public static int BinCount(int length, bool isComplex) => isComplex ? length : (length / 2) + 1;

    private static ReadOnlySpan<Complex> Spectrum(Signal signal)
    {
        int length = signal.Length;
        if (!IsDirect(length))
        {
            return Bluestein.Compute(signal, BinCount(length, signal.IsComplex), default, new LogPolar(0, Turns.Ratio(1, length)));
        }

        if (signal.IsComplex)
        {
            Complex[] spectrum = signal.ComplexSamples.ToArray();
            FftPlans.Complex(length).Forward(spectrum);
            return spectrum;
        }

        double[] packed = [.. signal.RealSamples, 0, 0];
        return FftPlans.Real(length).Forward(packed);
    }
}
