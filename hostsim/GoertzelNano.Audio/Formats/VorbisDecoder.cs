using NVorbis.Contracts;

namespace GoertzelNano.Audio.Formats;

/// <summary>Vorbis in Ogg, through NVorbis.</summary>
internal sealed class VorbisDecoder : Decoder, IDisposable
{
    private readonly NVorbis.StreamDecoder _codec;

    public VorbisDecoder(OggPackets packets)
    {
        _codec = new NVorbis.StreamDecoder(new Provider(packets)) { ClipSamples = false };
        SampleRateHz = _codec.SampleRate;
        Channels = _codec.Channels;
    }

    public override int Read(Span<float> samples) => _codec.Read(samples, 0, samples.Length);

    public void Dispose() => _codec.Dispose();

    private sealed class Provider(OggPackets packets) : IPacketProvider
    {
        public bool CanSeek => false;

        public int StreamSerial => 0;

        public IPacket? GetNextPacket() => packets.Next() is byte[] bytes ? new Packet(bytes) : null;

        public IPacket? PeekNextPacket() => packets.Peek() is byte[] bytes ? new Packet(bytes) : null;

        public long GetGranuleCount() => throw new NotSupportedException();

        public long SeekTo(long granulePos, int preRoll, GetPacketGranuleCount getPacketGranuleCount) => throw new NotSupportedException();
    }

    private sealed class Packet(byte[] bytes) : NVorbis.DataPacket
    {
        private int _position;

        protected override int TotalBits => 8 * bytes.Length;

        public override void Reset()
        {
            _position = 0;
            base.Reset();
        }

        protected override int ReadNextByte() => _position < bytes.Length ? bytes[_position++] : -1;
    }
}
