using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano.Dtmf;

/// <summary>
/// Fits one steady sine to a tone's values over a window of hops. The turn from hop to hop gives its frequency,
/// and a Goertzel recursion across the hops, with that turn as its coefficient, sums them in phase.
/// </summary>
internal sealed class ToneFit
{
    /// <summary>The squared size of the in-phase sum: n hops of power P give n^2 P.</summary>
    public long CoherentPower;

    /// <summary>The sum of the hops' powers: n hops of power P give n P.</summary>
    public long PowerSum;

    /// <summary>The cosine and sine of the turn per hop beyond the nominal frequency's.</summary>
    public long OffsetCosQ15;

    public long OffsetSinQ15;

    /// <summary>Undoes what the hop filter loses at that offset.</summary>
    public long GainQ15;

    /// <summary>The least <see cref="OffsetCosQ15"/> within the tolerance.</summary>
    public readonly long MinOffsetCosQ15;

    private const long OneQ15 = 1 << 15;

    private readonly HopFilter _filter;

    public ToneFit(HopFilter filter, int toleranceMilliHz, int sampleRateMilliHz)
    {
        _filter = filter;
        MinOffsetCosQ15 = FixedTrig.CosQ30(FixedTrig.PhaseQ32(toleranceMilliHz, sampleRateMilliHz, 2 * SampleRing.HopSamples)) >> 15;
    }

    /// <param name="window">Six hops, oldest first.</param>
    public void Fit(HopFrame[] window)
    {
        HopFilter filter = _filter;
        int slot = filter.Slot;
        HopFrame f0 = window[0], f1 = window[1], f2 = window[2], f3 = window[3], f4 = window[4], f5 = window[5];
        long x0 = f0.Real[slot], x1 = f1.Real[slot], x2 = f2.Real[slot], x3 = f3.Real[slot], x4 = f4.Real[slot], x5 = f5.Real[slot];
        long y0 = f0.Imaginary[slot], y1 = f1.Imaginary[slot], y2 = f2.Imaginary[slot];
        long y3 = f3.Imaginary[slot], y4 = f4.Imaginary[slot], y5 = f5.Imaginary[slot];
        PowerSum = f0.Power[slot] + f1.Power[slot] + f2.Power[slot] + f3.Power[slot] + f4.Power[slot] + f5.Power[slot];

        // Each hop times the conjugate of the one before. The sum is below 2^35, and Magnitude takes 2^31.
        long cos = (x1 * (x0 + x2) + x3 * (x2 + x4) + x5 * x4 + y1 * (y0 + y2) + y3 * (y2 + y4) + y5 * y4) >> 4;
        long sin = (y1 * (x0 - x2) + y3 * (x2 - x4) + y5 * x4 - x1 * (y0 - y2) - x3 * (y2 - y4) - x5 * y4) >> 4;
        long size = FixedTrig.Magnitude(cos, sin) + 1;
        cos = (cos << 15) / size;
        sin = (sin << 15) / size;

        long offsetCos = (cos * filter.StepCosQ30 + sin * filter.StepSinQ30) >> 30;
        OffsetCosQ15 = offsetCos;
        OffsetSinQ15 = (sin * filter.StepCosQ30 - cos * filter.StepSinQ30) >> 30;

        // For a turn t the filter passes sinc^2(t/2) of the power. With v = 1 - cos t, its inverse is near 1 + v/6 + v^2/14.
        long versine = OneQ15 - offsetCos;
        GainQ15 = OneQ15 + versine / 6 + versine * versine / (14 * OneQ15);

        long x = x1 + ((x0 * cos - y0 * sin) >> 15), y = y1 + ((x0 * sin + y0 * cos) >> 15);
        x0 = x2 + ((x * cos - y * sin) >> 15);
        y0 = y2 + ((x * sin + y * cos) >> 15);
        x = x3 + ((x0 * cos - y0 * sin) >> 15);
        y = y3 + ((x0 * sin + y0 * cos) >> 15);
        x0 = x4 + ((x * cos - y * sin) >> 15);
        y0 = y4 + ((x * sin + y * cos) >> 15);
        x = x5 + ((x0 * cos - y0 * sin) >> 15);
        y = y5 + ((x0 * sin + y0 * cos) >> 15);
        CoherentPower = x * x + y * y;
    }
}
