using System;
using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano.Dtmf;

/// <summary>
/// The eight tones' values in the ring's hops, measured only when asked for: the ring still holds the samples.
/// Powers that were not asked for read as zero.
/// </summary>
internal sealed class HopHistory
{
    public const int AllTones = -1;

    /// <summary>By tone, and then the hum's if there is one.</summary>
    public readonly HopFilter[] Filters;

    /// <summary>Counts the kernel's runs, for whoever wants to know what a question cost.</summary>
    public long KernelRuns;

    private const int FrameCount = Receiver.RingHops;

    private readonly HopFilter[][] _filtersByKey = new HopFilter[Keypad.KeyCount][];
    private readonly HopFrame[] _frames = new HopFrame[FrameCount];
    private readonly HopFrame _silence = new(Keypad.ToneCount);

    /// <summary>Which hop each frame holds, and whether it holds all tones or which key's two.</summary>
    private readonly long[] _frameEndSamples = new long[FrameCount];
    private readonly int[] _frameKeys = new int[FrameCount];

    private readonly HumFilter? _hum;
    private long _firstSample;

    public HopHistory(int sampleRateMilliHz, bool removesHum)
    {
        _hum = removesHum ? new HumFilter(sampleRateMilliHz) : null;
        Filters = new HopFilter[Keypad.ToneCount + (removesHum ? 1 : 0)];
        if (_hum != null)
        {
            Filters[HumFilter.Slot] = _hum.Filter;
        }

        for (int tone = 0; tone < Keypad.ToneCount; tone++)
        {
            Filters[tone] = new HopFilter(1000 * Keypad.TonesHz[tone], sampleRateMilliHz, tone, blocksDc: true);
            _hum?.Exclude(Filters[tone]);
        }

        for (int key = 0; key < Keypad.KeyCount; key++)
        {
            HopFilter row = Filters[key >> 2], column = Filters[Keypad.FirstColumn + (key & 3)];
            _filtersByKey[key] = _hum == null ? new[] { row, column } : new[] { row, column, _hum.Filter };
        }

        for (int slot = 0; slot < FrameCount; slot++)
        {
            _frames[slot] = new HopFrame(Filters.Length);
        }
    }

    /// <summary>Makes all before the ring's newest hop read as silence.</summary>
    public void Restart(SampleRing ring)
    {
        _firstSample = ring.HopEndSample - SampleRing.HopSamples;
        for (int slot = 0; slot < FrameCount; slot++)
        {
            _frameEndSamples[slot] = long.MinValue;
        }
    }

    /// <summary>What was measured in an earlier hop, or silence if nothing was.</summary>
    public HopFrame Recall(SampleRing ring, int hopsBack)
    {
        int slot = ((ring.HopIndex >> 4) - hopsBack) & (FrameCount - 1);
        return _frameEndSamples[slot] == ring.HopEndSample - (hopsBack << 6) ? _frames[slot] : _silence;
    }

    /// <summary>A hop with at least one key's two tones measured, or <see cref="AllTones"/>.</summary>
    public HopFrame Measure(SampleRing ring, int hopsBack, int key)
    {
        long endSample = ring.HopEndSample - (hopsBack << 6);
        int slot = ((ring.HopIndex >> 4) - hopsBack) & (FrameCount - 1);
        HopFrame frame = _frames[slot];
        if (_frameEndSamples[slot] == endSample)
        {
            int measuredKey = _frameKeys[slot];
            if (measuredKey == AllTones || measuredKey == key)
            {
                return frame;
            }
        }
        else if (endSample <= _firstSample)
        {
            return _silence;
        }
        else if (key != AllTones)
        {
            Array.Clear(frame.Power, 0, Keypad.ToneCount);
        }

        _frameEndSamples[slot] = endSample;
        _frameKeys[slot] = key;
        KernelRuns++;
        HopKernel.Measure(ring.Words, slot << 4, key == AllTones ? Filters : _filtersByKey[key], frame);
        _hum?.RemoveEnergy(frame);
        return frame;
    }
}
