using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano.Tones;

/// <summary>Holds one window against one target's limits, and weighs how unlike noise and speech it is.</summary>
internal sealed class ToneJudge
{
    public const int NotHeard = -1;

    public readonly Comb Comb;

    /// <summary>The hops from one window to the next: 1, 2 or 4.</summary>
    public readonly int StepHops;

    /// <summary>The power in the filter of the last sine that was heard.</summary>
    public long Level;

    /// <summary>Whether it kept the frequency of the one before.</summary>
    public bool IsSteady;

    /// <summary>Where it began at the latest, if the narrow probe heard it.</summary>
    public long KnownStartSample;

    /// <summary>A tone that is on may stray this far outside the target.</summary>
    private const int FrequencySlack = Angle.Turn / 40;

    private const int SteadyDrift = Angle.Turn / 32;
    private const int NarrowReach = Angle.Turn / 16;
    private const int MaxPurityBits = 6;
    private const int DominanceBits = 2;
    private const int SweepSharePermille = 550;
    private const int LoneSharePermille = 900;
    private const int FadedSnrQ4 = 12 * 16;

    private readonly ToneTarget _target;
    private readonly ToneProbe _probe;
    private readonly ToneBank _bank;
    private readonly NarrowProbe? _narrow;
    private readonly long _startPower;
    private readonly long _holdPower;
    private int _frequency;

    public ToneJudge(ToneTarget target, Comb comb, ToneBank bank, ToneProbe probe)
    {
        _target = target;
        _bank = bank;
        _probe = probe;
        Comb = comb;
        StepHops = target.MinDurationMs >= 80 ? 4 : target.MinDurationMs >= 55 ? 2 : 1;
        _narrow = StepHops == NarrowProbe.StepHops && comb.FilterCount == 1 && !target.IsBand ? new NarrowProbe(bank.FiltersBySlot[comb.FirstSlot]) : null;
        _startPower = Decibels.HopPower(target.MinLevelDbfs);
        _holdPower = Decibels.HopPower(target.MinLevelDbfs - target.HysteresisDb);
    }

    /// <param name="ring">The samples of the window.</param>
    /// <param name="envelope">The mean power in the window of the target's strongest filter.</param>
    /// <param name="onLevel">The level of the tone if it is on, which holds it to lower limits; else zero.</param>
    /// <returns>The evidence in bits, or <see cref="NotHeard"/>.</returns>
    public int Weigh(SampleRing ring, long envelope, long onLevel)
    {
        ToneProbe probe = _probe;
        bool isOn = onLevel != 0;
        long minPower = isOn ? _holdPower : _startPower;
        int minShare = isOn ? _target.MinSharePermille >> 1 : _target.MinSharePermille;
        long envelopeShare = 1000 * envelope / _bank.WindowEnergy;

        // At its reach a filter passes a seventh of the power.
        if (7 * envelope < minPower || 4 * envelopeShare < 3 * minShare)
        {
            return NotHeard;
        }

        if (_narrow != null && envelopeShare > minShare && _narrow.Measure(_bank, probe.Fit, envelope) && IsNarrowTone(minPower, minShare))
        {
            return 2 * PurityBits(probe.Fit);
        }

        KnownStartSample = long.MaxValue;
        if (!probe.Measure(ring, Comb, minShare, isOn && 2 * envelope > Level ? _frequency : ToneProbe.AnyFrequency))
        {
            return _target.IsBand && envelope >= minPower && IsSweep(envelope, envelopeShare) ? StepHops * DominanceBits : NotHeard;
        }

        // What is far weaker than the tone was, and none too pure, is the noise after it.
        int frequency = probe.Frequency, slack = isOn ? FrequencySlack : 0;
        if (frequency < Comb.Low - slack || frequency > Comb.High + slack || probe.Power < minPower || probe.SharePermille < minShare
            || (5 * probe.Fit.Power < onLevel && probe.Fit.SnrQ4 < FadedSnrQ4))
        {
            return NotHeard;
        }

        int drift = frequency > _frequency ? frequency - _frequency : _frequency - frequency;
        _frequency = frequency;
        Level = probe.Fit.Power;
        return isOn ? 0 : StepHops * BitsPerHop(drift);
    }

    // Noise reaches a ratio r in n hops about once in r^n windows.
    private static int PurityBits(SineFit fit)
    {
        int bits = 0;
        for (long snrQ4 = fit.SnrQ4 >> (fit.IsOfPair ? 6 : 5); snrQ4 > 0 && bits < MaxPurityBits; snrQ4 >>= 1)
        {
            bits++;
        }

        return bits;
    }

    /// <summary>A harmonic of a voice can be pure too, but it is seldom alone, and its pitch moves.</summary>
    private int BitsPerHop(int drift)
    {
        long share = _probe.SharePermille;
        int purity = PurityBits(_probe.Fit), dominance = IsDominant(share) ? DominanceBits : 0;
        bool isLone = share >= LoneSharePermille;
        IsSteady = drift <= SteadyDrift || _target.IsBand || (isLone && dominance > 0);
        if (isLone || _target.IsBand)
        {
            return dominance + purity;
        }

        int steadiness = drift < SteadyDrift / 8 ? 6 : drift < SteadyDrift / 3 ? 4 : 2;
        return dominance + (purity < steadiness ? purity : steadiness);
    }

    /// <summary>Whether it is three times the share that noise with a flat or falling spectrum can give this filter.</summary>
    private bool IsDominant(long sharePermille) => sharePermille * Comb.Low >= 3000L * Angle.Turn;

    private bool IsNarrowTone(long minPower, int minShare)
    {
        SineFit fit = _probe.Fit;
        int centre = Comb.Centre(0);
        int offset = (short)(fit.Turn - (NarrowProbe.StepHops * centre)) / NarrowProbe.StepHops;
        long power = offset < NarrowReach && offset > -NarrowReach ? (fit.Power << 15) / Angle.FilterGainQ15(NarrowProbe.StepHops * offset) : 0;
        if (power < minPower || 1000 * power < minShare * _bank.WindowEnergy || centre + offset < Comb.Low || centre + offset > Comb.High)
        {
            return false;
        }

        _frequency = centre + offset;
        Level = power;
        IsSteady = true;
        KnownStartSample = _narrow!.RunStartSample;
        return true;
    }

    /// <summary>A fast sweep fits no sine, but each hop has most of its energy in one filter of a band.</summary>
    private bool IsSweep(long envelope, long share)
    {
        if (_probe.Fit.SnrQ4 > 4 * 16 || share < SweepSharePermille || share < _target.MinSharePermille || !IsDominant(share))
        {
            return false;
        }

        Level = envelope;
        IsSteady = true;
        return true;
    }
}
