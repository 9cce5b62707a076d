using NVorbis;

namespace GoertzelNano.Audio.Formats;

internal sealed class VorbisDecoder : Decoder, IDisposable
{
    private readonly VorbisReader _reader;

    public VorbisDecoder(ByteSource source)
    {
        _reader = new VorbisReader(source, closeOnDispose: false);
        SampleRateHz = _reader.SampleRate;
        Channels = _reader.Channels;
    }

    public override int Read(Span<float> samples) => _reader.ReadSamples(samples);

    public void Dispose() => _reader.Dispose();
}
