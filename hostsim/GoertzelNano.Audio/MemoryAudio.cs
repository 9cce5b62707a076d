namespace GoertzelNano.Audio;

internal sealed class MemoryAudio(ReadOnlyMemory<float> audio, int sampleRateHz) : IMonoAudio
{
    private ReadOnlyMemory<float> _unread = audio;

    public int SampleRateHz => sampleRateHz;

    public int Read(Span<float> samples)
    {
        int count = Math.Min(samples.Length, _unread.Length);
        _unread.Span[..count].CopyTo(samples);
        _unread = _unread[count..];
        return count;
    }
}
