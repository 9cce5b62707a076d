using System.Numerics;
using BenchmarkDotNet.Attributes;
using GoertzelNano.Transform;

namespace GoertzelNano.Benchmarks;

/// <summary>The eight DTMF frequencies over 4,096 real samples. Each peer gets its own sample type and keeps its buffers.</summary>
[MemoryDiagnoser]
[MedianColumn]
public class EightFrequencies
{
    private const int Length = 4096;
    private const int RateHz = 8000;

    private static readonly double[] Hertz = [697, 770, 852, 941, 1209, 1336, 1477, 1633];

    private readonly double[] _samples = Crossovers.Noise(Length);
    private readonly float[] _singles = Array.ConvertAll(Crossovers.Noise(Length), sample => (float)sample);
    private readonly Frequencies _frequencies = Frequencies.FromHertz(Hertz, RateHz);
    private readonly NWaves.Transforms.Goertzel _nWaves = new(Length);
    private readonly FftFlat.RealFourierTransform _fftFlat = new(Length);
    private readonly double[] _realWork = new double[Length + 2];
    private readonly Complex[] _complexWork = new Complex[Length];

    [Benchmark(Baseline = true)]
    public Complex[] Ours() => Dft.Compute(_samples, _frequencies);

    [Benchmark]
    public Complex[] OursWithSetUp() => Dft.Compute(_samples, Frequencies.FromHertz(Hertz, RateHz));

    /// <summary>It takes whole bins only, so it gets the nearest.</summary>
    [Benchmark]
    public Complex NWavesGoertzel()
    {
        Complex sum = 0;
        foreach (double hertz in Hertz)
        {
            sum += _nWaves.Direct(_singles, (int)Math.Round(hertz * Length / RateHz));
        }

        return sum;
    }

    [Benchmark]
    public double[] MathNetFft()
    {
        _samples.CopyTo(_realWork, 0);
        MathNet.Numerics.IntegralTransforms.Fourier.ForwardReal(_realWork, Length, MathNet.Numerics.IntegralTransforms.FourierOptions.Matlab);
        return _realWork;
    }

    [Benchmark]
    public Complex[] FftSharpFft()
    {
        for (int n = 0; n < Length; n++)
        {
            _complexWork[n] = _samples[n];
        }

        FftSharp.FFT.Forward(_complexWork);
        return _complexWork;
    }

    [Benchmark]
    public Complex FftFlatFft()
    {
        _samples.CopyTo(_realWork, 0);
        return _fftFlat.Forward(_realWork)[1];
    }
}
