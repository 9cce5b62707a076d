using System.Numerics;

namespace GoertzelNano.Transform;

/// <summary>
/// DFT values of samples in memory: the sum of x[n] exp(-j 2 pi f n / rate), n from 0, not scaled. Thread-safe.
/// For a stream or for several channels, see <see cref="GoertzelAccumulator"/>.
/// </summary>
public static class Dft
{
    /// <summary>Takes the DFT of real samples.</summary>
    /// <param name="samples">Any number of samples. None give zeros.</param>
    /// <param name="frequencies">Where to take it. Keep the object between calls: it holds the coefficients.</param>
    /// <param name="method">How to compute it.</param>
    /// <returns>One value for each frequency, in their order.</returns>
    /// <exception cref="ArgumentException">The method cannot take these frequencies.</exception>
    public static Complex[] Compute(ReadOnlySpan<double> samples, Frequencies frequencies, DftMethod method) =>
        Compute(new Signal(samples), frequencies, method);

    /// <summary>Takes the DFT of complex samples.</summary>
    /// <inheritdoc cref="Compute(ReadOnlySpan{double}, Frequencies, DftMethod)"/>
    public static Complex[] Compute(ReadOnlySpan<Complex> samples, Frequencies frequencies, DftMethod method) =>
        Compute(new Signal(samples), frequencies, method);

    /// <summary>Takes the DFT of real samples by the fastest method.</summary>
    /// <inheritdoc cref="Compute(ReadOnlySpan{double}, Frequencies, DftMethod)" path="/param|/returns"/>
    public static Complex[] Compute(ReadOnlySpan<double> samples, Frequencies frequencies) =>
        Compute(samples, frequencies, DftMethod.Automatic);

    /// <summary>Takes the DFT of complex samples by the fastest method.</summary>
    /// <inheritdoc cref="Compute(ReadOnlySpan{double}, Frequencies, DftMethod)" path="/param|/returns"/>
    public static Complex[] Compute(ReadOnlySpan<Complex> samples, Frequencies frequencies) =>
        Compute(samples, frequencies, DftMethod.Automatic);

    /// <summary>
    /// Takes the z-transform of real samples along a spiral: the sum of x[n] z^-n at z = start ratio^-k, k from 0.
    /// The arguments are those of MATLAB's <c>czt(x, m, w, a)</c>.
    /// </summary>
    /// <param name="samples">Any number of samples. None give zeros.</param>
    /// <param name="points">How many values.</param>
    /// <param name="ratio">Each point divided by the next.</param>
    /// <param name="start">The first point.</param>
    /// <returns>One value for each point. Where z^-n overflows, it is not finite.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative, or the ratio or start is zero or not finite.</exception>
    public static Complex[] ChirpZ(ReadOnlySpan<double> samples, int points, Complex ratio, Complex start) =>
        ChirpZ(new Signal(samples), points, ratio, start);

    /// <summary>Takes the z-transform of complex samples along a spiral, as MATLAB's <c>czt(x, m, w, a)</c> does.</summary>
    /// <inheritdoc cref="ChirpZ(ReadOnlySpan{double}, int, Complex, Complex)"/>
    public static Complex[] ChirpZ(ReadOnlySpan<Complex> samples, int points, Complex ratio, Complex start) =>
        ChirpZ(new Signal(samples), points, ratio, start);

    private static Complex[] Compute(Signal signal, Frequencies frequencies, DftMethod method)
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        return method switch
        {
            < DftMethod.Automatic or > DftMethod.ChirpZ => throw new ArgumentOutOfRangeException(nameof(method)),
            _ when signal.Length == 0 || frequencies.Count == 0 => new Complex[frequencies.Count],
            DftMethod.Automatic => Compute(signal, frequencies, MethodChoice.Fastest(signal.Length, signal.IsComplex, frequencies)),
            DftMethod.Goertzel => ByGoertzel(signal, frequencies),
            DftMethod.Fft => frequencies.AreWholeBins(signal.Length)
                ? WholeBinFft.Compute(signal, frequencies)
                : throw new ArgumentException("The FFT takes only whole bins of the signal's length.", nameof(method)),
            DftMethod.ChirpZ => frequencies.Spacing is Turns spacing
                ? Bluestein.Compute(signal, frequencies.Count, new LogPolar(0, frequencies.PerSample[0]), new LogPolar(0, spacing))
                : throw new ArgumentException("The chirp-Z transform takes only evenly spaced frequencies.", nameof(method)),
        };
    }

    private static Complex[] ByGoertzel(Signal signal, Frequencies frequencies)
    {
        if (signal.IsComplex)
        {
            var accumulator = new GoertzelAccumulator(frequencies);
            accumulator.Add(signal.ComplexSamples);
            return accumulator.GetValues();
        }

        var values = new Complex[frequencies.Count];
        frequencies.Bank.Accumulate(signal.RealSamples, 0, values);
        return values;
    }

    private static Complex[] ChirpZ(Signal signal, int points, Complex ratio, Complex start)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(points);
        return Bluestein.Compute(signal, points, Checked(start, nameof(start)).Power(-1), Checked(ratio, nameof(ratio)));
    }

    private static LogPolar Checked(Complex value, string parameter) => Complex.IsFinite(value) && value != Complex.Zero
        ? LogPolar.From(value)
        : throw new ArgumentOutOfRangeException(parameter, "The value must be finite and not zero.");
}
