using GoertzelNano.Audio;
using NAudio.Dsp;

namespace GoertzelNano.VirtualBoard.Hardware;

/// <summary>The audio as a signal in continuous time, read forwards only. It is silent before its start and after its end.</summary>
internal sealed class AudioFeed(IMonoAudio audio, BiQuadFilter? filter)
{
    private readonly float[] _block = new float[4096];
    private long _blockStart;
    private int _blockLength;
    private float _beforeBlock;

    /// <summary>Known once the end has been read.</summary>
    public double? LengthSeconds { get; private set; }

    public double Interpolated(double audioSeconds)
    {
        double position = audioSeconds * audio.SampleRateHz;
        long next = (long)Math.Floor(position) + 1;
        double later = At(next);
        return later + ((next - position) * (At(next - 1) - later));
    }

    public double Nearest(double audioSeconds) => At((long)Math.Round(audioSeconds * audio.SampleRateHz));

    private float At(long index)
    {
        while (LengthSeconds is null && index >= _blockStart + _blockLength)
        {
            ReadBlock();
        }

        return index < 0 || index >= _blockStart + _blockLength ? 0 : index < _blockStart ? _beforeBlock : _block[index - _blockStart];
    }

    private void ReadBlock()
    {
        _beforeBlock = _blockLength > 0 ? _block[_blockLength - 1] : 0;
        _blockStart += _blockLength;
        _blockLength = audio.Read(_block);
        for (int i = 0; filter is not null && i < _blockLength; i++)
        {
            _block[i] = filter.Transform(_block[i]);
        }

        LengthSeconds = _blockLength == 0 ? (double)_blockStart / audio.SampleRateHz : null;
    }
}
