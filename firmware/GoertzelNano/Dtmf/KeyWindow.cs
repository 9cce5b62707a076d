using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano.Dtmf;

/// <summary>Measures one key's two tones over the last six hops, which hold a 40 ms key wherever it starts.</summary>
internal sealed class KeyWindow
{
    public const int Hops = 6;

    public ToneFit RowFit;
    public ToneFit ColumnFit;

    /// <summary>Each tone's power per hop, and all energy, over the core: the hops that the key fills best.</summary>
    public long RowPower;
    public long ColumnPower;
    public long Energy;

    private readonly HopHistory _history;
    private readonly ToneFit[] _fits = new ToneFit[Keypad.ToneCount];
    private readonly HopFrame[] _frames = new HopFrame[Hops];
    private readonly long[] _keyPowers = new long[Hops];
    private readonly int _coreHops;
    private int _coreFirst;
    private int _row;
    private int _column;

    public KeyWindow(HopHistory history, int coreHops, int tolerancePermille, int sampleRateMilliHz)
    {
        _history = history;
        _coreHops = coreHops;
        for (int tone = 0; tone < Keypad.ToneCount; tone++)
        {
            _fits[tone] = new ToneFit(history.Filters[tone], Keypad.TonesHz[tone] * tolerancePermille, sampleRateMilliHz);
        }

        RowFit = _fits[0];
        ColumnFit = _fits[Keypad.FirstColumn];
    }

    public void Measure(SampleRing ring, int key, bool isInHiss)
    {
        int row = _row = key >> 2, column = _column = Keypad.FirstColumn + (key & 3);
        HopFrame[] frames = _frames;
        long[] keyPowers = _keyPowers;
        for (int hop = 0; hop < Hops; hop++)
        {
            HopFrame frame = frames[hop] = _history.Measure(ring, Hops - 1 - hop, key);
            keyPowers[hop] = frame.Power[row] + frame.Power[column];
        }

        (RowFit = _fits[row]).Fit(frames, isInHiss);
        (ColumnFit = _fits[column]).Fit(frames, isInHiss);

        // Trims the weaker end until the core is left.
        int coreHops = _coreHops, first = 0;
        for (int last = Hops - 1; last - first >= coreHops;)
        {
            if (keyPowers[first] < keyPowers[last])
            {
                first++;
            }
            else
            {
                last--;
            }
        }

        long rowPower = 0, columnPower = 0, energy = 0;
        for (int hop = first; hop < first + coreHops; hop++)
        {
            HopFrame frame = frames[hop];
            rowPower += frame.Power[row];
            columnPower += frame.Power[column];
            energy += frame.Energy;
        }

        _coreFirst = first;
        RowPower = RowFit.TruePower(rowPower / coreHops);
        ColumnPower = ColumnFit.TruePower(columnPower / coreHops);
        Energy = energy / coreHops;
    }

    /// <summary>Whether the key was clearly weaker just before the window, as a note that merely carries on is not.</summary>
    public bool HasOnset(SampleRing ring)
    {
        long mostBefore = (RowPower + ColumnPower) * 2 / 3;
        long[] nearer = _history.Recall(ring, 8).Power, further = _history.Recall(ring, 10).Power;
        return nearer[_row] + nearer[_column] < mostBefore || further[_row] + further[_column] < mostBefore;
    }

    /// <summary>Sets the times to the core and the hops beside it that are at least half filled.</summary>
    public void Locate(Detection press, long windowEndSample)
    {
        long halfFilledPower = (RowPower + ColumnPower) >> 2;
        int first = _coreFirst, end = first + _coreHops;
        while (first > 0 && _keyPowers[first - 1] >= halfFilledPower)
        {
            first--;
        }

        while (end < Hops && _keyPowers[end] >= halfFilledPower)
        {
            end++;
        }

        press.Start = windowEndSample - ((Hops - first) * SampleRing.HopSamples);
        press.End = windowEndSample - ((Hops - end) * SampleRing.HopSamples);
    }
}
