using System;
using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano;

/// <summary>Runs a profile's detectors on a stream of samples. Feeding it allocates nothing.</summary>
public sealed class Receiver
{
    /// <summary>The number of samples in a block for <see cref="FeedAdcBlock"/> and <see cref="FeedStereoBlock"/>.</summary>
    public const int BlockSamples = SampleRing.HopSamples;

    internal const int RingHops = 16;

    /// <summary>A sound that is there when a gap ends may be measured to start this much later.</summary>
    internal const int ResumeMarginSamples = 6 * BlockSamples;

    internal readonly SampleRing Ring = new(RingHops);

    private readonly Detector[] _detectors;
    private long _resumedSample = long.MinValue;

    /// <summary>Tunes a profile to a sample rate.</summary>
    /// <exception cref="ProfileException">The rate cannot carry the profile.</exception>
    public Receiver(Profile profile, int sampleRateMilliHz, IDetectionListener listener)
        : this(profile.CreateDetectors(sampleRateMilliHz, listener, isBursty: false))
    {
    }

    internal Receiver(Detector[] detectors)
    {
        _detectors = detectors;
    }

    /// <summary>Feeds any number of signed 16-bit samples.</summary>
    public void Feed(short[] samples, int offset, int count)
    {
        Require.Block(samples, offset, count, int.MaxValue);
        for (int end = offset + count; offset < end;)
        {
            offset += Ring.Write(samples, offset, end - offset);
            if (Ring.PendingSamples == 0)
            {
                ProcessHop();
            }
        }
    }

    /// <summary>Feeds one block of 16-bit words as the ESP32's ADC delivers them over I2S. This is the fast way on a board.</summary>
    public void FeedAdcBlock(byte[] block)
    {
        if (block.Length != 2 * BlockSamples || Ring.PendingSamples != 0)
        {
            throw NotOneBlock();
        }

        if (Ring.UnwantedHops == 0 || !TryPassOverHop())
        {
            Ring.WriteAdcHop(block);
        }

        ProcessHop();
    }

    /// <summary>Feeds one slot, 0 or 1, of one block of signed 16-bit stereo frames.</summary>
    /// <param name="block">The frames, little-endian.</param>
    /// <param name="slot">Which of each frame's two samples to take.</param>
    /// <param name="gainBits">From 0 to 4, each worth 6 dB. A sample that is then beyond full scale wraps around.</param>
    public void FeedStereoBlock(byte[] block, int slot, int gainBits)
    {
        if (block.Length != 4 * BlockSamples || Ring.PendingSamples != 0 || (slot & ~1) != 0 || gainBits is < 0 or > SampleRing.DroppedBits)
        {
            throw NotOneBlock();
        }

        if (Ring.UnwantedHops == 0 || !TryPassOverHop())
        {
            Ring.WriteStereoHop(block, slot, gainBits);
        }

        ProcessHop();
    }

    /// <summary>Accounts for samples that were lost. Open events end, and nothing is detected across the gap.</summary>
    public void Skip(long lostSamples)
    {
        if (lostSamples < 0)
        {
            throw new ArgumentException("The number of lost samples cannot be negative.");
        }

        foreach (Detector detector in _detectors)
        {
            detector.Stop(Ring.HopEndSample + Ring.PendingSamples);
        }

        Ring.Skip(lostSamples);
        _resumedSample = Ring.HopEndSample;
        foreach (Detector detector in _detectors)
        {
            detector.Resume(_resumedSample);
        }
    }

    /// <summary>The input is over: ends the events that are still open, and reports a pattern that lacks only its last silence.</summary>
    public void Finish()
    {
        foreach (Detector detector in _detectors)
        {
            detector.Finish(Ring.HopEndSample + Ring.PendingSamples);
        }

        Ring.Skip(0);
    }

    /// <summary>Whether a sound was there as soon as the last gap was over, and so may have begun before it.</summary>
    internal bool IsResumed(long startSample) => startSample < _resumedSample + ResumeMarginSamples;

    /// <summary>Accounts for the gap between two bursts. Steady tones carry on across it.</summary>
    internal void Pause(long gapSamples)
    {
        foreach (Detector detector in _detectors)
        {
            detector.Pause(Ring.HopEndSample + Ring.PendingSamples);
        }

        Ring.Skip(gapSamples);
    }

    internal void SetShedding(bool isShedding)
    {
        foreach (Detector detector in _detectors)
        {
            detector.SetShedding(isShedding);
        }
    }

    private static ArgumentException NotOneBlock() =>
        new("A block must hold exactly 64 samples, and cannot follow a part of a block. A slot is 0 or 1, and a gain 0 to 4 bits.");

    // One detector cannot speak for another.
    private bool TryPassOverHop()
    {
        if (_detectors.Length > 1)
        {
            return false;
        }

        Ring.PassOverHop();
        return true;
    }

    private void ProcessHop()
    {
        foreach (Detector detector in _detectors)
        {
            detector.ProcessHop(Ring);
        }
    }
}
