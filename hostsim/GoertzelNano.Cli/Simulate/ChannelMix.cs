using GoertzelNano.Audio;

namespace GoertzelNano.Cli.Simulate;

/// <summary>The mean of a file's channels. At its end it warns if they cancelled, since the board then seems deaf.</summary>
internal sealed class ChannelMix(AudioReader reader, Action<string> warn) : IMonoAudio
{
    private const int BlockFrames = 4096;

    /// <summary>The sum of unrelated channels has all of their energy.</summary>
    private const double LeastEnergyKept = 0.1;

    private readonly float[] _frames = new float[BlockFrames * reader.Channels];
    private double _channelEnergy;
    private double _sumEnergy;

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
            samples[i] = Mix(_frames.AsSpan(i * channels, channels));
        }

        if (count == 0 && _sumEnergy < LeastEnergyKept * _channelEnergy)
        {
            warn($"{reader.Name}: its channels are in opposite phase and cancel in the mix; choose one with --channel.");
            _channelEnergy = 0;
        }

        return count;
    }

    private float Mix(ReadOnlySpan<float> frame)
    {
        float sum = 0;
        foreach (float sample in frame)
        {
            sum += sample;
            _channelEnergy += sample * sample;
        }

        _sumEnergy += sum * sum;
        return sum / frame.Length;
    }
}
