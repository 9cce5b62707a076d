using System.Buffers.Binary;
using Concentus;

namespace GoertzelNano.Audio.Formats;

/// <summary>Opus in Ogg (RFC 7845), through Concentus.</summary>
internal sealed class OpusDecoder : BlockDecoder, IDisposable
{
    private const int RateHz = 48000;
    private const int MaxPacketFrames = RateHz * 120 / 1000;

    private readonly OggPackets _packets;
    private readonly IOpusMultiStreamDecoder _codec;
    private readonly float[] _block;

    public OpusDecoder(OggPackets packets)
    {
        _packets = packets;
        byte[] head = packets.Next()!;
        _ = packets.Next() ?? throw new EndOfStreamException();
        SampleRateHz = RateHz;
        Channels = head[9];
        LeadInSamples = Channels * BinaryPrimitives.ReadUInt16LittleEndian(head.AsSpan(10));
        _block = new float[Channels * MaxPacketFrames];

        // The same samples on every machine, whether or not it has libopus.
        OpusCodecFactory.AttemptToUseNativeLibrary = false;
        bool hasChannelTable = head[18] != 0;
        _codec = hasChannelTable
            ? OpusCodecFactory.CreateMultiStreamDecoder(RateHz, Channels, head[19], head[20], head[21..])
            : OpusCodecFactory.CreateMultiStreamDecoder(RateHz, Channels, 1, Channels - 1, [0, 1]);
        _codec.Gain = BinaryPrimitives.ReadInt16LittleEndian(head.AsSpan(16));
    }

    public void Dispose() => _codec.Dispose();

    protected override bool TryDecodeBlock(out ReadOnlyMemory<float> block)
    {
        byte[]? packet = _packets.Next();
        block = packet is null ? default : _block.AsMemory(0, Channels * _codec.DecodeMultistream(packet, _block, MaxPacketFrames, false));
        return packet is not null;
    }
}
