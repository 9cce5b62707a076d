using System.Numerics;
using FftFlat;

namespace GoertzelNano.Transform;

/// <summary>
/// The chirp-Z transform, X[k] = sum of x[n] (first ratio^k)^n. As nk = (n^2 + k^2 - (k - n)^2) / 2, it is a convolution with a chirp.
/// </summary>
/// <remarks>
/// It works in tiles of samples by points. That keeps the FFTs short on a long signal. On a spiral it also bounds
/// the chirp's size, ratio^(n^2 / 2), which would otherwise drown the result in rounding and then overflow.
/// </remarks>
internal sealed class Bluestein
{
    private const double LargestChirpLog = 4;
    private const int ShortestSplitFft = 2048;

    private readonly LogPolar _ratio;
    private readonly int _tileSamples;
    private readonly int _tilePoints;
    private readonly FastFourierTransform _fft;
    private readonly Complex[] _chirp;
    private readonly Complex[] _filterSpectrum;
    private readonly Complex[] _work;

    private Bluestein(int length, int points, LogPolar ratio)
    {
        int longestSide = (int)Math.Clamp(Math.Sqrt(2 * LargestChirpLog / Math.Abs(ratio.LogRadius)), 1, int.MaxValue);
        _ratio = ratio;
        _tilePoints = Math.Min(points, longestSide);
        int fftLength = FftLength(Math.Min(length, longestSide), _tilePoints);
        _tileSamples = Math.Min(Math.Min(length, longestSide), fftLength - _tilePoints + 1);
        _fft = FftPlans.Complex(fftLength);
        _work = new Complex[fftLength];
        _chirp = new Complex[Math.Max(_tileSamples, _tilePoints)];
        for (int n = 0; n < _chirp.Length; n++)
        {
            _chirp[n] = ratio.SquareRoot.Power((long)n * n).ToComplex();
        }

        _filterSpectrum = new Complex[fftLength];
        for (int lag = 1 - _tileSamples; lag < _tilePoints; lag++)
        {
            Complex chirp = _chirp[Math.Abs(lag)];
            _filterSpectrum[lag & (fftLength - 1)] = Complex.Conjugate(chirp) / ((chirp.Real * chirp.Real) + (chirp.Imaginary * chirp.Imaginary));
        }

        _fft.Forward(_filterSpectrum);
    }

    public static int FftLength(int length, int points)
    {
        long needed = Math.Min((long)length + points - 1, Math.Max(4L * points, ShortestSplitFft));
        return (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(needed, 2, 1 << 30));
    }

    public static Complex[] Compute(Signal signal, int points, LogPolar first, LogPolar ratio)
    {
        var values = new Complex[points];
        if (signal.Length > 0 && points > 0)
        {
            var tiles = new Bluestein(signal.Length, points, ratio);
            for (int k = 0, count; k < points; k += count)
            {
                count = Math.Min(tiles._tilePoints, points - k);
                tiles.AddRow(signal, first * ratio.Power(k), values.AsSpan(k, count));
            }
        }

        return values;
    }

    private void AddRow(Signal signal, LogPolar first, Span<Complex> values)
    {
        var weights = new Complex[_tileSamples];
        for (int n = 0; n < weights.Length; n++)
        {
            weights[n] = first == default ? _chirp[n] : _chirp[n] * first.Power(n).ToComplex();
        }

        for (int start = 0, count; start < signal.Length; start += count)
        {
            count = Math.Min(_tileSamples, signal.Length - start);
            for (int n = 0; n < count; n++)
            {
                _work[n] = signal[start + n] * weights[n];
            }

            _work.AsSpan(count).Clear();
            Convolve();
            for (int k = 0; k < values.Length; k++)
            {
                Complex value = _work[k] * _chirp[k];
                values[k] += start == 0 ? value : value * (first * _ratio.Power(k)).Power(start).ToComplex();
            }
        }
    }

    private void Convolve()
    {
        _fft.Forward(_work);
        for (int i = 0; i < _work.Length; i++)
        {
            _work[i] *= _filterSpectrum[i];
        }

        _fft.Inverse(_work);
    }
}
