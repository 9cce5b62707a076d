namespace GoertzelNano.Audio.Formats.Vorbis;

/// <summary>
/// Vorbis I in Ogg. NVorbis is not used: past two channels it gives noise, without an error, for 5.1 and wherever one channel is silent.
/// </summary>
internal sealed class VorbisDecoder : BlockDecoder
{
    private const int SignatureBytes = 7;

    private readonly OggPackets _packets;
    private readonly (bool IsLong, Mapping Mapping)[] _modes;
    private readonly BlockTransform _short;
    private readonly BlockTransform _long;
    private readonly float[] _frames;
    private float[][] _blocks;
    private float[][] _previousBlocks;
    private BlockTransform? _previous;

    public VorbisDecoder(OggPackets packets)
    {
        _packets = packets;
        BitReader identity = NextHeader();
        (_, Channels, SampleRateHz) = (identity.Read(32), identity.Read(8), identity.Read(32));
        _ = identity.ReadMany(3, () => identity.Read(32));
        (int shortSize, int longSize) = (1 << identity.Read(4), 1 << identity.Read(4));
        if (shortSize < 64 || longSize < shortSize || longSize > 8192)
        {
            throw new InvalidDataException("its header gives impossible Vorbis block sizes");
        }

        _ = NextHeader();
        _modes = ReadModes(NextHeader());
        (_short, _long) = (new BlockTransform(shortSize), new BlockTransform(longSize));
        _frames = new float[Channels * _long.Bins];
        _blocks = [.. Enumerable.Range(0, Channels).Select(_ => new float[longSize])];
        _previousBlocks = Array.ConvertAll(_blocks, _ => new float[longSize]);
    }

    protected override bool TryDecodeBlock(out ReadOnlyMemory<float> block)
    {
        byte[]? packet = _packets.Next();
        bool isAudio = packet is not null && (packet[0] & 1) == 0;
        block = _frames.AsMemory(0, isAudio ? Channels * Decode(new BitReader(packet!)) : 0);
        return packet is not null;
    }

    private BitReader NextHeader() => new(_packets.Next() ?? throw new EndOfStreamException(), SignatureBytes);

    private (bool IsLong, Mapping Mapping)[] ReadModes(BitReader bits)
    {
        Codebook[] books = bits.ReadMany(bits.Read(8) + 1, () => new Codebook(bits));
        _ = bits.ReadMany(bits.Read(6) + 1, () => bits.Read(16));
        Floor[] floors = bits.ReadMany(bits.Read(6) + 1, () => new Floor(bits, books));
        Residue[] residues = bits.ReadMany(bits.Read(6) + 1, () => new Residue(bits, books));
        Mapping[] mappings = bits.ReadMany(bits.Read(6) + 1, () => new Mapping(bits, Channels, floors, residues));
        return bits.ReadMany(bits.Read(6) + 1, () =>
        {
            bool isLong = bits.ReadFlag();
            _ = bits.Read(32);
            return (isLong, mappings[bits.Read(8)]);
        });
    }

    /// <returns>How many frames the packet completes.</returns>
    private int Decode(BitReader bits)
    {
        _ = bits.ReadFlag();
        (bool isLong, Mapping mapping) = _modes[bits.Read(BitReader.BitsFor(_modes.Length - 1))];
        BlockTransform current = isLong ? _long : _short;

        // A long block tells its neighbours' sizes, which are known anyway by the time that they overlap.
        _ = bits.Read(isLong ? 2 : 0);
        mapping.ReadSpectra(bits, _blocks, current.Bins);
        Array.ForEach(_blocks, block => current.Invert(block));
        int frames = _previous is null ? 0 : Overlap(_previous, current);
        (_previous, _previousBlocks, _blocks) = (current, _blocks, _previousBlocks);
        return frames;
    }

    // From the middle of one block to the middle of the next. They cross-fade over the shorter one's slope.
    private int Overlap(BlockTransform previous, BlockTransform current)
    {
        float[] slope = (previous.Bins < current.Bins ? previous : current).Slope;
        int frames = (previous.Bins + current.Bins) / 2;
        int fadeStart = (previous.Bins - slope.Length) / 2;
        int shift = (current.Bins - previous.Bins) / 2;
        for (int channel = 0; channel < Channels; channel++)
        {
            ReadOnlySpan<float> older = _previousBlocks[channel].AsSpan(previous.Bins), newer = _blocks[channel];
            for (int n = 0, fade = -fadeStart; n < frames; n++, fade++)
            {
                _frames[(n * Channels) + channel] = fade < 0 ? older[n]
                    : fade >= slope.Length ? newer[n + shift]
                    : (older[n] * slope[^(fade + 1)]) + (newer[n + shift] * slope[fade]);
            }
        }

        return frames;
    }
}
