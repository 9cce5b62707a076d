using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano.Dtmf;

/// <summary>
/// Fits one steady sine to a tone's values over six hops. The turn from hop to hop gives its frequency,
/// and a Goertzel recursion across the hops, with that turn as its coefficient, sums them in phase.
/// </summary>
internal sealed class ToneFit
{
    /// <summary>The squared size of the in-phase sum: n hops of power P give n^2 P.</summary>
    public long CoherentPower;

    /// <summary>The sum of the hops' powers: n hops of power P give n P.</summary>
    public long PowerSum;

    /// <summary>The turn per hop.</summary>
    public long TurnCosQ15;
    public long TurnSinQ15;

    /// <summary>The turn per hop beyond the nominal frequency's. A whole turn is 1/64 of the sample rate.</summary>
    public long OffsetCosQ15;
    public long OffsetSinQ15;

    /// <summary>The least <see cref="OffsetCosQ15"/> within the tolerance.</summary>
    public readonly long MinOffsetCosQ15;

    private const long OneQ15 = 1 << 15;

    private readonly int _slot;
    private readonly long _nominalCosQ15;
    private readonly long _nominalSinQ15;

    public ToneFit(HopFilter filter, int toleranceMilliHz, int sampleRateMilliHz)
    {
        _slot = filter.Slot;
        _nominalCosQ15 = filter.StepCosQ30 >> 15;
        _nominalSinQ15 = filter.StepSinQ30 >> 15;
        MinOffsetCosQ15 = FixedTrig.CosQ30(FixedTrig.PhaseQ32(toleranceMilliHz, sampleRateMilliHz, 2 * SampleRing.HopSamples)) >> 15;
    }

    /// <param name="window">Six hops, oldest first.</param>
    /// <param name="triesNominal">In heavy noise the turn is a poor guess, so the nominal frequency gets a try too.</param>
    public void Fit(HopFrame[] window, bool triesNominal)
    {
        int slot = _slot;
        HopFrame f0 = window[0], f1 = window[1], f2 = window[2], f3 = window[3], f4 = window[4], f5 = window[5];
        long x0 = f0.Real[slot], x1 = f1.Real[slot], x2 = f2.Real[slot], x3 = f3.Real[slot], x4 = f4.Real[slot], x5 = f5.Real[slot];
        long y0 = f0.Imaginary[slot], y1 = f1.Imaginary[slot], y2 = f2.Imaginary[slot];
        long y3 = f3.Imaginary[slot], y4 = f4.Imaginary[slot], y5 = f5.Imaginary[slot];
        PowerSum = f0.Power[slot] + f1.Power[slot] + f2.Power[slot] + f3.Power[slot] + f4.Power[slot] + f5.Power[slot];

        // Each hop times the conjugate of the one before. The sum is below 2^36, and Magnitude takes 2^31.
        long cos = (x1 * (x0 + x2) + x3 * (x2 + x4) + x5 * x4 + y1 * (y0 + y2) + y3 * (y2 + y4) + y5 * y4) >> 5;
        long sin = (y1 * (x0 - x2) + y3 * (x2 - x4) + y5 * x4 - x1 * (y0 - y2) - x3 * (y2 - y4) - x5 * y4) >> 5;
        long size = FixedTrig.Magnitude(cos, sin) + 1;
        cos = (cos << 15) / size;
        sin = (sin << 15) / size;

        CoherentPower = -1;
        while (true)
        {
            long x = x1 + ((x0 * cos - y0 * sin) >> 15), y = y1 + ((x0 * sin + y0 * cos) >> 15);
            long u = x2 + ((x * cos - y * sin) >> 15), v = y2 + ((x * sin + y * cos) >> 15);
            x = x3 + ((u * cos - v * sin) >> 15);
            y = y3 + ((u * sin + v * cos) >> 15);
            u = x4 + ((x * cos - y * sin) >> 15);
            v = y4 + ((x * sin + y * cos) >> 15);
            x = x5 + ((u * cos - v * sin) >> 15);
            y = y5 + ((u * sin + v * cos) >> 15);
            Keep(x * x + y * y, cos, sin);
            if (!triesNominal)
            {
                return;
            }

            triesNominal = false;
            cos = _nominalCosQ15;
            sin = _nominalSinQ15;
        }
    }

    /// <summary>Undoes what the hop filter loses of a tone that is off its centre.</summary>
    public long TruePower(long filteredPower)
    {
        // For a turn t the filter passes sinc^2(t/2) of the power. With v = 1 - cos t, its inverse is near 1 + v/6 + v^2/14.
        long versine = OneQ15 - OffsetCosQ15;
        return (filteredPower * (OneQ15 + (versine / 6) + (versine * versine / (14 * OneQ15)))) >> 15;
    }

    private void Keep(long coherentPower, long cos, long sin)
    {
        if (coherentPower > CoherentPower)
        {
            CoherentPower = coherentPower;
            TurnCosQ15 = cos;
            TurnSinQ15 = sin;
            OffsetCosQ15 = (cos * _nominalCosQ15 + sin * _nominalSinQ15) >> 15;
            OffsetSinQ15 = (sin * _nominalCosQ15 - cos * _nominalSinQ15) >> 15;
        }
    }
}
