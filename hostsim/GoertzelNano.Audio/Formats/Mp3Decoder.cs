using NLayer;

namespace GoertzelNano.Audio.Formats;

internal sealed class Mp3Decoder : Decoder, IDisposable
{
    private readonly MpegFile _file;

    public Mp3Decoder(ByteSource source)
    {
        _file = new MpegFile(source);
        SampleRateHz = _file.SampleRate;
        Channels = _file.Channels;
    }

    public override int Read(Span<float> samples) => _file.ReadSamples(samples);

    public void Dispose() => _file.Dispose();
}
