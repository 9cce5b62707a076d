using System;
using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano.Dtmf;

/// <summary>
/// The eight tones' values in the last few hops, measured only when asked for: the ring still holds the samples.
/// Powers that were not asked for read as zero.
/// </summary>
internal sealed class HopHistory
{
    /// <summary>Enough hops to hold a 40 ms key wherever it starts.</summary>
    public const int WindowHops = 6;

    public readonly HopFilter[] Filters = new HopFilter[Keypad.ToneCount];

    private const int SlotMask = 7;
    private const int AllTones = -1;

    private readonly HopFilter[][] _filtersByKey = new HopFilter[Keypad.KeyCount][];
    private readonly HopFrame[] _frames = new HopFrame[SlotMask + 1];
    private readonly HopFrame _silence = new(Keypad.ToneCount);

    /// <summary>Which hop each frame holds, and whether it holds all tones or which key's two.</summary>
    private readonly long[] _frameEndSamples = new long[SlotMask + 1];
    private readonly int[] _frameKeys = new int[SlotMask + 1];

    private long _firstSample;

    public HopHistory(int sampleRateMilliHz)
    {
        for (int tone = 0; tone < Keypad.ToneCount; tone++)
        {
            Filters[tone] = new HopFilter(1000 * Keypad.TonesHz[tone], sampleRateMilliHz, tone, blocksDc: true);
        }

        for (int key = 0; key < Keypad.KeyCount; key++)
        {
            _filtersByKey[key] = new[] { Filters[Keypad.Row(key)], Filters[Keypad.Column(key)] };
        }

        for (int slot = 0; slot <= SlotMask; slot++)
        {
            _frames[slot] = new HopFrame(Keypad.ToneCount);
        }
    }

    /// <summary>Makes all before the ring's newest hop read as silence.</summary>
    public void Restart(SampleRing ring) => _firstSample = ring.HopEndSample - SampleRing.HopSamples;

    public HopFrame MeasureAll(SampleRing ring) => Measure(ring, 0, AllTones);

    /// <summary>A hop with at least one key's two tones measured.</summary>
    public HopFrame Measure(SampleRing ring, int hopsBack, int key)
    {
        long endSample = ring.HopEndSample - (hopsBack * SampleRing.HopSamples);
        if (endSample <= _firstSample)
        {
            return _silence;
        }

        int firstWord = (ring.HopIndex - (hopsBack * SampleRing.HopWords)) & ring.IndexMask;
        int slot = (firstWord / SampleRing.HopWords) & SlotMask;
        HopFrame frame = _frames[slot];
        if (_frameEndSamples[slot] != endSample)
        {
            _frameEndSamples[slot] = endSample;
            Array.Clear(frame.Power, 0, Keypad.ToneCount);
        }
        else if (_frameKeys[slot] == key || _frameKeys[slot] == AllTones)
        {
            return frame;
        }

        _frameKeys[slot] = key;
        HopKernel.Measure(ring.Words, firstWord, key == AllTones ? Filters : _filtersByKey[key], frame);
        return frame;
    }
}
