using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano.Dtmf;

/// <summary>The exact second stage: fits one key's two tones over six hops and holds them to the profile's limits.</summary>
internal sealed class KeyJudge
{
    public readonly ToneFit[] Fits = new ToneFit[Keypad.ToneCount];

    /// <summary>Each tone's power per hop, and all energy, over the core: the hops that the key fills best.</summary>
    public long RowPower;
    public long ColumnPower;
    public long Energy;

    /// <summary>The energy per core hop that neither the tones nor steady noise explain.</summary>
    public long Interference;

    /// <summary>For how many hops the shorter tone was steady.</summary>
    public long DurationHopsQ8;

    public long StartSample;
    public long EndSample;

    /// <summary>The first limit that the last key failed.</summary>
    public NearMissReason Reason;

    private const int WindowHops = HopHistory.WindowHops;

    /// <summary>The longest duration that the window can vouch for. The detector times longer ones.</summary>
    public const int MaxJudgedMs = 34;

    private const int CoreMs = 32;

    private readonly HopHistory _history;
    private readonly HopFrame[] _window = new HopFrame[WindowHops];
    private readonly long[] _pairPowers = new long[WindowHops];
    private readonly int _coreHops;
    private readonly long _minPower;
    private readonly long _minDurationHopsQ8;
    private readonly long _maxLowOverHighQ8;
    private readonly long _maxHighOverLowQ8;
    private readonly long _maxInterferenceQ8;

    public KeyJudge(DtmfSettings settings, int sampleRateMilliHz, HopHistory history)
    {
        _history = history;
        for (int tone = 0; tone < Keypad.ToneCount; tone++)
        {
            Fits[tone] = new ToneFit(history.Filters[tone], Keypad.TonesHz[tone] * settings.TolerancePermille, sampleRateMilliHz);
        }

        long hopsPerSecondQ8 = sampleRateMilliHz * 256L / (1000 * SampleRing.HopSamples);
        int judgedMs = settings.MinDurationMs < MaxJudgedMs ? settings.MinDurationMs : MaxJudgedMs;
        _coreHops = (int)FixedTrig.RoundShift((judgedMs < CoreMs ? judgedMs : CoreMs) * hopsPerSecondQ8 / 1000, 8);
        _minDurationHopsQ8 = judgedMs * hopsPerSecondQ8 / 1000;
        _minPower = Decibels.HopPower(settings.MinLevelDbfs);
        _maxLowOverHighQ8 = Decibels.Scale(256, settings.MaxLowOverHighDb);
        _maxHighOverLowQ8 = Decibels.Scale(256, settings.MaxHighOverLowDb);
        _maxInterferenceQ8 = Decibels.Scale(256, settings.MaxInterferenceDb);
    }

    public bool Accepts(SampleRing ring, int key, long noiseAllowance)
    {
        int row = key >> 2, column = Keypad.FirstColumn + (key & 3);
        HopFrame[] window = _window;
        for (int hop = 0; hop < WindowHops; hop++)
        {
            HopFrame frame = _history.Measure(ring, WindowHops - 1 - hop, key);
            window[hop] = frame;
            _pairPowers[hop] = frame.Power[row] + frame.Power[column];
        }

        ToneFit rowFit = Fits[row], columnFit = Fits[column];
        rowFit.Fit(window);
        columnFit.Fit(window);
        MeasureCore(row, column, ring.HopEndSample);
        long rowPower = RowPower = (RowPower * rowFit.GainQ15) >> 15;
        long columnPower = ColumnPower = (ColumnPower * columnFit.GainQ15) >> 15;
        long weaker = rowPower < columnPower ? rowPower : columnPower;
        long rest = Energy - rowPower - columnPower;
        Interference = rest - noiseAllowance;

        // White noise of that energy would give each filter this power in each hop.
        long noise = rest > 0 ? rest / 30 : 0;
        long steadyNoise = rest < noiseAllowance ? noise : noiseAllowance / 30;
        long rowHopsQ8 = DurationQ8(rowFit, steadyNoise), columnHopsQ8 = DurationQ8(columnFit, steadyNoise);
        DurationHopsQ8 = rowHopsQ8 < columnHopsQ8 ? rowHopsQ8 : columnHopsQ8;
        long weakerCoherent = rowFit.CoherentPower < columnFit.CoherentPower ? rowFit.CoherentPower : columnFit.CoherentPower;

        Tune.Log?.Invoke(this, key, noiseAllowance, weakerCoherent / (noise + 1), rowFit.CoherentPower / (noise + 1) + columnFit.CoherentPower / (noise + 1));
        if (rowFit.OffsetCosQ15 < rowFit.MinOffsetCosQ15 || columnFit.OffsetCosQ15 < columnFit.MinOffsetCosQ15)
        {
            return Refuse(NearMissReason.OffFrequency);
        }

        if (DurationHopsQ8 < _minDurationHopsQ8)
        {
            return Refuse(NearMissReason.TooShort);
        }

        if (rowPower << 8 > columnPower * _maxLowOverHighQ8 || columnPower << 8 > rowPower * _maxHighOverLowQ8)
        {
            return Refuse(NearMissReason.Twist);
        }

        if (weaker < _minPower)
        {
            return Refuse(NearMissReason.TooQuiet);
        }

        return (Interference << 8 <= weaker * _maxInterferenceQ8 && weakerCoherent >= noise * Tune.Snr
            && rowFit.CoherentPower + columnFit.CoherentPower >= noise * Tune.SnrSum)
            || Refuse(NearMissReason.TooNoisy);
    }

    // n equal hops give n^2 P / (n P). Noise would only add to the divisor.
    private static long DurationQ8(ToneFit fit, long noisePerHop)
    {
        long power = fit.PowerSum - (Tune.DurNoise * noisePerHop);
        return (fit.CoherentPower << 8) / (power > 1 ? power : 1);
    }

    private bool Refuse(NearMissReason reason)
    {
        Reason = reason;
        return false;
    }

    private void MeasureCore(int row, int column, long windowEndSample)
    {
        // Trims the weaker end until the core is left.
        long[] powers = _pairPowers;
        int coreHops = _coreHops;
        int first = 0, last = WindowHops - 1;
        while (last - first >= coreHops)
        {
            if (powers[first] < powers[last])
            {
                first++;
            }
            else
            {
                last--;
            }
        }

        long rowPower = 0, columnPower = 0, energy = 0;
        for (int hop = first; hop <= last; hop++)
        {
            HopFrame frame = _window[hop];
            rowPower += frame.Power[row];
            columnPower += frame.Power[column];
            energy += frame.Energy;
        }

        RowPower = rowPower / coreHops;
        ColumnPower = columnPower / coreHops;
        Energy = energy / coreHops;

        // A hop at half the core's amplitude is half filled.
        long halfFilled = (RowPower + ColumnPower) >> 2;
        while (first > 0 && powers[first - 1] >= halfFilled)
        {
            first--;
        }

        while (last < WindowHops - 1 && powers[last + 1] >= halfFilled)
        {
            last++;
        }

        StartSample = windowEndSample - ((WindowHops - first) * SampleRing.HopSamples);
        EndSample = windowEndSample - ((WindowHops - 1 - last) * SampleRing.HopSamples);
    }
}
