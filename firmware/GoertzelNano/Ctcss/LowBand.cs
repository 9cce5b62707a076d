using System;
using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano.Ctcss;

/// <summary>
/// The spectrum under the voice, every step of four hops: Hann-windowed bins, 15.6 Hz apart, of the last 64 decimated samples.
/// A bin's value of some age in steps lies at <c>age * Count + bin</c>. A sine of peak A on a bin gives a value of size 64 A.
/// </summary>
internal sealed class LowBand
{
    public const int StepHops = 4;
    public const int StepSamples = StepHops * SampleRing.HopSamples;

    /// <summary>The steps that a tone is summed over: about a quarter of a second.</summary>
    public readonly int WindowSteps;

    public readonly int Count;
    public readonly long[] Real;
    public readonly long[] Imaginary;

    /// <summary>Each bin's power, summed over the window.</summary>
    public readonly long[] PowerSums;

    private const int BinsPerRate = Decimator.Factor * SampleRing.HopSamples;

    private readonly int _sampleRateMilliHz;
    private readonly int _firstBin;
    private readonly HopFilter[] _filters;
    private readonly HopFrame _frame;

    public LowBand(int lowestMilliHz, int highestMilliHz, int sampleRateMilliHz)
    {
        _sampleRateMilliHz = sampleRateMilliHz;

        // One bin more on each side shows whether a tone is only the skirt of a stronger one.
        _firstBin = BinOf(lowestMilliHz) - 1;
        Count = BinOf(highestMilliHz) + 2;
        WindowSteps = (sampleRateMilliHz + 700_000) / 1_000_000;
        Real = new long[(WindowSteps + 1) * Count];
        Imaginary = new long[Real.Length];
        PowerSums = new long[Count];
        _frame = new HopFrame(Count + 2);
        _filters = new HopFilter[Count + 2];
        for (int i = 0; i < _filters.Length; i++)
        {
            // Only the ratio of frequency to rate matters.
            _filters[i] = new HopFilter(_firstBin - 1 + i, SampleRing.HopSamples, i, blocksDc: true);
        }
    }

    public int BinOf(int frequencyMilliHz) => (int)((((long)frequencyMilliHz * BinsPerRate) + (_sampleRateMilliHz / 2)) / _sampleRateMilliHz) - _firstBin;

    public void Measure(long[] decimatedWords)
    {
        long[] reals = Real, imaginaries = Imaginary, sums = PowerSums, xs = _frame.Real, ys = _frame.Imaginary;
        int count = Count, oldest = WindowSteps * count;
        Array.Copy(reals, 0, reals, count, oldest);
        Array.Copy(imaginaries, 0, imaginaries, count, oldest);
        HopKernel.Measure(decimatedWords, 0, _filters, _frame);
        for (int bin = 0; bin < count; bin++)
        {
            long x = xs[bin] + 2 * xs[bin + 1] + xs[bin + 2], y = ys[bin] + 2 * ys[bin + 1] + ys[bin + 2];
            long oldX = reals[oldest + bin], oldY = imaginaries[oldest + bin];
            reals[bin] = x;
            imaginaries[bin] = y;
            sums[bin] = sums[bin] + x * x + y * y - oldX * oldX - oldY * oldY;
        }
    }

    public long Power(int bin, int age)
    {
        long x = Real[(age * Count) + bin], y = Imaginary[(age * Count) + bin];
        return (x * x) + (y * y);
    }

    public void Clear()
    {
        Array.Clear(Real, 0, Real.Length);
        Array.Clear(Imaginary, 0, Imaginary.Length);
        Array.Clear(PowerSums, 0, Count);
    }
}
