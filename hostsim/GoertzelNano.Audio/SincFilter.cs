using System.Numerics;
using System.Numerics.Tensors;

namespace GoertzelNano.Audio;

/// <summary>
/// The low-pass between two rates: a sinc in a Blackman-Harris window, tabulated for places between two input samples.
/// The pass band reaches 0.45 of the lower rate, and the stop band begins at 0.55.
/// </summary>
internal sealed class SincFilter
{
    private const int TapsAtLowerRate = 64;

    /// <summary>Enough for every place that occurs between the usual rates. Other pairs of rates interpolate.</summary>
    private const int MaxPhasesAtLowerRate = 512;

    /// <summary>Going down, the cut-off lies a little under half the new rate, which holds aliases further down.</summary>
    private const double AliasMargin = 1.03;

    private readonly float[][] _phases;
    private readonly int _toHz;

    public SincFilter(int fromHz, int toHz)
    {
        double decimation = Math.Max(1, (double)fromHz / toHz);
        int phases = Math.Min(toHz / (int)BigInteger.GreatestCommonDivisor(fromHz, toHz), (int)Math.Ceiling(MaxPhasesAtLowerRate / decimation));
        double cutOff = fromHz > toHz ? 1 / (decimation * AliasMargin) : 1;
        _toHz = toHz;
        Taps = 2 * (int)Math.Ceiling(TapsAtLowerRate / 2 * decimation);
        _phases = new float[phases + 1][];
        for (int phase = 0; phase <= phases; phase++)
        {
            _phases[phase] = Weights(Taps, cutOff, centre: TapsBeforeCentre + ((double)phase / phases));
        }
    }

    public int Taps { get; }

    public int TapsBeforeCentre => (Taps / 2) - 1;

    /// <summary>The filtered signal just after the sample at <see cref="TapsBeforeCentre"/>.</summary>
    /// <param name="samples">As many as <see cref="Taps"/>.</param>
    /// <param name="fraction">How far towards the next sample, from 0 up to the output's rate.</param>
    public float ValueAt(ReadOnlySpan<float> samples, int fraction)
    {
        (long phase, long beyond) = Math.DivRem((long)fraction * (_phases.Length - 1), _toHz);
        float value = TensorPrimitives.Dot(samples, _phases[phase]);
        return beyond == 0 ? value : float.Lerp(value, TensorPrimitives.Dot(samples, _phases[phase + 1]), (float)beyond / _toHz);
    }

    /// <param name="cutOff">As a share of half the input's rate.</param>
    private static float[] Weights(int taps, double cutOff, double centre)
    {
        float[] weights = new float[taps];
        for (int tap = 0; tap < taps; tap++)
        {
            double distance = tap - centre;
            double angle = 2 * Math.PI * distance / taps;
            double window = 0.35875 + (0.48829 * Math.Cos(angle)) + (0.14128 * Math.Cos(2 * angle)) + (0.01168 * Math.Cos(3 * angle));
            weights[tap] = (float)(window * (distance == 0 ? cutOff : double.SinPi(cutOff * distance) / (Math.PI * distance)));
        }

        return weights;
    }
}
