using System.Numerics;
using System.Runtime.InteropServices;

namespace GoertzelNano.Transform;

/// <summary>
/// The DFT of a stream, by the Goertzel recursion: add any number of samples at a time, and read the values at any time.
/// Memory does not grow with the stream, and the values do not depend on how it was cut up. Not thread-safe.
/// </summary>
public sealed class GoertzelAccumulator
{
    private const int BlockSamples = GoertzelBank.BlockSamples;

    private readonly Frequencies _frequencies;
    private readonly Part[] _realParts;

    // Made when the first complex sample comes, so that real input costs half as much.
    private Part[] _imaginaryParts = [];

    /// <summary>Starts with no samples.</summary>
    /// <param name="frequencies">Where to take the DFT.</param>
    /// <param name="channelCount">How many channels are interleaved in the samples.</param>
    /// <exception cref="ArgumentOutOfRangeException">The channel count is not above zero.</exception>
    public GoertzelAccumulator(Frequencies frequencies, int channelCount = 1)
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(channelCount);
        _frequencies = frequencies;
        _realParts = NewParts(channelCount);
    }

    /// <summary>The samples that each channel has had.</summary>
    public long SampleCount { get; private set; }

    private int PendingSamples => (int)(SampleCount % BlockSamples);

    /// <summary>Adds real samples.</summary>
    /// <param name="samples">Interleaved, and as many for each channel.</param>
    /// <exception cref="ArgumentException">The length is not a multiple of the channel count.</exception>
    public void Add(ReadOnlySpan<double> samples) => Add(samples, isComplex: false);

    /// <summary>Adds complex samples.</summary>
    /// <param name="samples">Interleaved, and as many for each channel.</param>
    /// <exception cref="ArgumentException">The length is not a multiple of the channel count.</exception>
    public void Add(ReadOnlySpan<Complex> samples)
    {
        if (_imaginaryParts.Length == 0)
        {
            _imaginaryParts = NewParts(_realParts.Length);
        }

        Add(MemoryMarshal.Cast<Complex, double>(samples), isComplex: true);
    }

    /// <summary>The sum of x[n] exp(-j 2 pi f n / rate) so far, n from 0, for each frequency. More samples may follow.</summary>
    /// <param name="channel">Counted from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such channel.</exception>
    public Complex[] GetValues(int channel = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(channel);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(channel, _realParts.Length);
        Complex[] values = ValuesOf(_realParts[channel]);
        Complex[] imaginary = _imaginaryParts.Length == 0 ? [] : ValuesOf(_imaginaryParts[channel]);
        for (int k = 0; k < imaginary.Length; k++)
        {
            values[k] += Complex.ImaginaryOne * imaginary[k];
        }

        return values;
    }

    /// <summary>Forgets all samples, so that the next is sample 0.</summary>
    public void Reset()
    {
        SampleCount = 0;
        _imaginaryParts = [];
        foreach (Part part in _realParts)
        {
            Array.Clear(part.Pending);
            Array.Clear(part.Sums);
        }
    }

    private void Add(ReadOnlySpan<double> samples, bool isComplex)
    {
        int width = isComplex ? 2 : 1;
        int frameWidth = width * _realParts.Length;
        if (samples.Length % frameWidth != 0)
        {
            throw new ArgumentException("The length must be a multiple of the channel count.", nameof(samples));
        }

        while (!samples.IsEmpty)
        {
            int frames = Math.Min(samples.Length / frameWidth, BlockSamples - PendingSamples);
            for (int column = 0; column < frameWidth; column++)
            {
                Part part = (column % width == 0 ? _realParts : _imaginaryParts)[column / width];
                Gather(samples[column..], frameWidth, part.Pending.AsSpan(PendingSamples, frames));
            }

            samples = samples[(frames * frameWidth)..];
            SampleCount += frames;
            if (PendingSamples == 0)
            {
                EndBlock(_realParts);
                EndBlock(_imaginaryParts);
            }
        }
    }

    private static void Gather(ReadOnlySpan<double> interleaved, int spacing, Span<double> destination)
    {
        for (int n = 0; n < destination.Length; n++)
        {
            destination[n] = interleaved[n * spacing];
        }
    }

    private void EndBlock(Part[] parts)
    {
        foreach (Part part in parts)
        {
            _frequencies.Bank.Accumulate(part.Pending, SampleCount - BlockSamples, part.Sums);
            Array.Clear(part.Pending);
        }
    }

    private Complex[] ValuesOf(Part part)
    {
        Complex[] values = [.. part.Sums];
        _frequencies.Bank.Accumulate(part.Pending.AsSpan(0, PendingSamples), SampleCount - PendingSamples, values);
        return values;
    }

    private Part[] NewParts(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Part(new double[BlockSamples], new Complex[_frequencies.Count]))];

    /// <summary>The real or imaginary part of a channel: its unfinished block, and the DFT of all before that.</summary>
    private sealed record Part(double[] Pending, Complex[] Sums);
}
