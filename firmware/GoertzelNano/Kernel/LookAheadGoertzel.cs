using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano;

/// <summary>
/// The tuned kernel that the detectors use: the first-order Goertzel recursion y = y exp(jw) + x, advanced 64 samples a step.
/// Its gain is the same at every frequency.
/// </summary>
/// <remarks>
/// Like the ADC it keeps 12 bits of each Q15 sample. Taps are Q15 with one guard bit; the step's coefficient is Q30.
/// Headroom: the state stays within 2^31 on the longest block, so its products fit an int64.
/// Error: at most 2 N + 32 sample units against the DFT of the 12-bit samples, which is 0.25 ADC counts of amplitude
/// on a long block. Cutting 16-bit samples to 12 bits adds up to 15 N; away from 0 Hz, typically 5 sqrt(N).
/// </remarks>
public sealed class LookAheadGoertzel
{
    /// <summary>The longest block that <see cref="Transform"/> accepts.</summary>
    public const int MaxBlockSamples = 65536;

    private readonly int _frequencyMilliHz;
    private readonly int _sampleRateMilliHz;
    private readonly HopFilter[] _filters;
    private readonly HopFrame _frame = new(1);
    private readonly SampleRing _ring = new(1);
    private readonly short[] _silence = new short[SampleRing.HopSamples];

    /// <summary>Derives the coefficients for a frequency from zero to half the sample rate.</summary>
    public LookAheadGoertzel(int frequencyMilliHz, int sampleRateMilliHz)
    {
        Require.Frequency(frequencyMilliHz, sampleRateMilliHz);
        _frequencyMilliHz = frequencyMilliHz;
        _sampleRateMilliHz = sampleRateMilliHz;
        _filters = new[] { new HopFilter(frequencyMilliHz, sampleRateMilliHz, 0, blocksDc: false) };
    }

    /// <summary>Computes the block's DFT value.</summary>
    public GoertzelValue Transform(short[] samples, int offset, int count)
    {
        Require.Block(samples, offset, count, MaxBlockSamples);
        long cos = _filters[0].StepCosQ30;
        long sin = _filters[0].StepSinQ30;
        long real = 0;
        long imaginary = 0;
        int done = 0;
        for (; done < count; done += SampleRing.HopSamples)
        {
            int taken = _ring.Write(samples, offset + done, count - done);
            _ring.Write(_silence, 0, SampleRing.HopSamples - taken);
            HopKernel.Measure(_ring.Words, _ring.HopIndex, _filters, _frame);

            long turnedReal = FixedTrig.RoundShift((real * cos) - (imaginary * sin), 30);
            imaginary = FixedTrig.RoundShift((real * sin) + (imaginary * cos), 30) + (_frame.Imaginary[0] << SampleRing.DroppedBits);
            real = turnedReal + (_frame.Real[0] << SampleRing.DroppedBits);
        }

        // The state has the phase of the last hop's centre.
        long centreHalfSamples = (2L * done) - SampleRing.HopSamples - 1;
        return new GoertzelValue(real, imaginary).Delayed(FixedTrig.PhaseQ32(_frequencyMilliHz, _sampleRateMilliHz, centreHalfSamples));
    }
}
