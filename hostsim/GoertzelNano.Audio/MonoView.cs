namespace GoertzelNano.Audio;

/// <summary>One channel of a reader, or with null the mean of all.</summary>
internal sealed class MonoView(AudioReader reader, int? channel) : IMonoAudio
{
    private const int BlockFrames = 4096;

    private readonly float[] _frames = new float[BlockFrames * reader.Channels];

    public int SampleRateHz => reader.SampleRateHz;

    public int Read(Span<float> samples)
    {
        if (samples.IsEmpty)
        {
            return 0;
        }

        int channels = reader.Channels;
        int count = reader.Read(_frames.AsSpan(0, Math.Min(samples.Length, BlockFrames) * channels)) / channels;
        for (int i = 0; i < count; i++)
        {
            samples[i] = channel is int only ? _frames[(i * channels) + only] : Mean(_frames.AsSpan(i * channels, channels));
        }

        return count;
    }

    private static float Mean(ReadOnlySpan<float> frame)
    {
        float sum = 0;
        foreach (float sample in frame)
        {
            sum += sample;
        }

        return sum / frame.Length;
    }
}
