namespace GoertzelNano.Audio.Formats.Vorbis;

/// <summary>The fine structure of some channels' spectra, added up from vectors in eight passes (Vorbis I, section 8).</summary>
internal sealed class Residue
{
    private const int Passes = 8;

    private readonly bool _spreadsVectors;
    private readonly bool _interleavesChannels;
    private readonly int _begin;
    private readonly int _end;
    private readonly int _partitionSize;
    private readonly Codebook _classBook;
    private readonly Codebook?[][] _booksByClassAndPass;
    private float[] _interleaved = [];

    public Residue(BitReader bits, Codebook[] books)
    {
        int type = bits.Read(16);
        (_spreadsVectors, _interleavesChannels) = (type == 0, type == 2);
        (_begin, _end, _partitionSize) = (bits.Read(24), bits.Read(24), bits.Read(24) + 1);
        int classes = bits.Read(6) + 1;
        _classBook = books[bits.Read(8)];
        int[] passMasks = bits.ReadMany(classes, () => bits.Read(3) | (bits.ReadFlag() ? bits.Read(5) << 3 : 0));
        _booksByClassAndPass = Array.ConvertAll(
            passMasks, mask => Enumerable.Range(0, Passes).Select(pass => (mask & (1 << pass)) != 0 ? books[bits.Read(8)] : null).ToArray());
    }

    /// <param name="channels">Those that this residue covers.</param>
    /// <param name="isCoded">Whether the packet holds anything for a channel.</param>
    /// <param name="spectra">Zeros, for every channel of the stream.</param>
    public void Read(BitReader bits, int[] channels, bool[] isCoded, float[][] spectra, int length)
    {
        if (!_interleavesChannels)
        {
            AddVectors(bits, [.. channels.Where(channel => isCoded[channel]).Select(channel => spectra[channel])], length);
        }
        else if (channels.Any(channel => isCoded[channel]))
        {
            Array.Resize(ref _interleaved, Math.Max(_interleaved.Length, length * channels.Length));
            Array.Clear(_interleaved);
            AddVectors(bits, [_interleaved], length * channels.Length);
            for (int i = 0; i < channels.Length; i++)
            {
                float[] spectrum = spectra[channels[i]];
                for (int bin = 0; bin < length; bin++)
                {
                    spectrum[bin] = _interleaved[(bin * channels.Length) + i];
                }
            }
        }
    }

    private void AddVectors(BitReader bits, float[][] targets, int length)
    {
        int partitions = Math.Max(0, Math.Min(_end, length) - _begin) / _partitionSize;
        int[][] classes = Array.ConvertAll(targets, _ => new int[partitions + _classBook.Dimensions]);
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int partition = 0; partition < partitions; partition++)
            {
                if (pass == 0 && partition % _classBook.Dimensions == 0 && !TryReadClasses(bits, classes, partition))
                {
                    return;
                }

                for (int target = 0; target < targets.Length; target++)
                {
                    if (_booksByClassAndPass[classes[target][partition]][pass] is Codebook book)
                    {
                        AddPartition(bits, book, targets[target].AsSpan(_begin + (partition * _partitionSize)));
                    }
                }
            }
        }
    }

    // One entry holds the classes of several partitions, as its digits.
    private bool TryReadClasses(BitReader bits, int[][] classes, int firstPartition)
    {
        foreach (int[] ofTarget in classes)
        {
            int digits = _classBook.ReadEntry(bits);
            if (digits < 0)
            {
                return false;
            }

            for (int i = _classBook.Dimensions - 1; i >= 0; i--)
            {
                digits = Math.DivRem(digits, _booksByClassAndPass.Length, out ofTarget[firstPartition + i]);
            }
        }

        return true;
    }

    private void AddPartition(BitReader bits, Codebook book, Span<float> values)
    {
        int vectors = (_partitionSize + (_spreadsVectors ? 0 : book.Dimensions - 1)) / book.Dimensions;
        (int vectorStride, int valueStride) = _spreadsVectors ? (1, vectors) : (book.Dimensions, 1);
        for (int index = 0; index < vectors; index++)
        {
            ReadOnlySpan<float> vector = book.ReadVector(bits);
            for (int i = 0, at = index * vectorStride; i < vector.Length && at < values.Length; i++, at += valueStride)
            {
                values[at] += vector[i];
            }
        }
    }
}
