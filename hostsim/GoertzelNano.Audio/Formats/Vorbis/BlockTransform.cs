using System.Numerics;
using FftFlat;

namespace GoertzelNano.Audio.Formats.Vorbis;

/// <summary>The inverse MDCT and the window of one of a stream's two block sizes.</summary>
internal sealed class BlockTransform
{
    private readonly FastFourierTransform _fft;
    private readonly Complex[] _twiddles;
    private readonly Complex[] _work;
    private readonly float[] _cosines;

    public BlockTransform(int size)
    {
        int bins = size / 2;
        _fft = new FastFourierTransform(bins / 2);
        _twiddles = [.. Enumerable.Range(0, bins / 2).Select(n => Complex.FromPolarCoordinates(1, -Math.PI * (n + 0.125) / bins))];
        _work = new Complex[bins / 2];
        _cosines = new float[bins];
        Slope = [.. Enumerable.Range(0, bins).Select(n => (float)double.SinPi(Math.Pow(double.SinPi((n + 0.5) / size), 2) / 2))];
    }

    /// <summary>Half the block's size.</summary>
    public int Bins => _cosines.Length;

    /// <summary>The window's rising half.</summary>
    public float[] Slope { get; }

    /// <summary>Turns the spectrum in a block's first half into the whole block's samples, without the window.</summary>
    public void Invert(Span<float> block)
    {
        CosineTransform(block);
        int quarter = Bins / 2;
        for (int n = 0; n < quarter; n++)
        {
            block[n] = _cosines[quarter + n];
            block[Bins - 1 - n] = -_cosines[quarter + n];
            block[Bins + quarter + n] = block[Bins + quarter - 1 - n] = -_cosines[n];
        }
    }

    // A DCT-IV, by a complex FFT of half its length.
    private void CosineTransform(ReadOnlySpan<float> spectrum)
    {
        for (int n = 0; n < _work.Length; n++)
        {
            _work[n] = new Complex(spectrum[2 * n], spectrum[Bins - 1 - (2 * n)]) * _twiddles[n];
        }

        _fft.Forward(_work);
        for (int n = 0; n < _work.Length; n++)
        {
            Complex pair = _work[n] * _twiddles[n];
            (_cosines[2 * n], _cosines[Bins - 1 - (2 * n)]) = ((float)pair.Real, (float)-pair.Imaginary);
        }
    }
}
