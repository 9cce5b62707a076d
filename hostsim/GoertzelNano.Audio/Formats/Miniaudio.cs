using SoundFlow.Backends.MiniAudio;
using SoundFlow.Enums;
using SoundFlow.Interfaces;
using SoundFlow.Structs;

namespace GoertzelNano.Audio.Formats;

/// <summary>The FLAC and MP3 codecs of miniaudio, which SoundFlow ships, fed so that they never need to seek.</summary>
internal sealed class Miniaudio : IDisposable
{
    // The library waits until it has all that was asked for, which on a live pipe is latency.
    private const int MaxFramesPerRead = 1152;

    private readonly Feed _feed;
    private readonly ISoundDecoder _codec;

    /// <param name="head">The first bytes, which the library may read more than once as it tries its formats.</param>
    /// <param name="nextBytes">Gives the following bytes piece by piece, and null at the end.</param>
    public Miniaudio(string format, int sampleRateHz, int channels, byte[] head, Func<byte[]?> nextBytes)
    {
        _feed = new Feed(head, nextBytes, shortReadMeansEnd: format == "flac");
        try
        {
            var wanted = new AudioFormat { Format = SampleFormat.F32, Channels = channels, SampleRate = sampleRateHz };
            _codec = new MiniAudioCodecFactory().CreateDecoder(_feed, format, wanted)!;
        }
        catch (Exception problem) when (problem is DllNotFoundException or TypeInitializationException)
        {
            throw new InvalidDataException("it needs the miniaudio library, which does not load on this system", problem);
        }
    }

    public int Read(Span<float> samples)
    {
        int count = _codec.Decode(samples[..Math.Min(samples.Length, MaxFramesPerRead * _codec.Channels)]);
        return count == 0 && _feed.Failure is Exception failure ? throw failure : count;
    }

    public void Dispose()
    {
        _codec.Dispose();
        _feed.Dispose();
    }

    private sealed class Feed(byte[] head, Func<byte[]?> nextBytes, bool shortReadMeansEnd) : MemoryStream(head, writable: false)
    {
        private ReadOnlyMemory<byte> _unread;

        /// <summary>An exception cannot pass through native code, so it waits here.</summary>
        public Exception? Failure { get; private set; }

        public override bool CanSeek => Position < Length;

        public override int Read(byte[] buffer, int offset, int count)
        {
            int done = base.Read(buffer, offset, count);
            while (done < count && (done == 0 || shortReadMeansEnd) && (!_unread.IsEmpty || TryRefill()))
            {
                done += _unread.MoveInto(buffer.AsSpan(offset + done, count - done));
            }

            return done;
        }

        private bool TryRefill()
        {
            try
            {
                _unread = Failure is null ? nextBytes() : null;
            }
            catch (Exception problem)
            {
                Failure = problem;
            }

            return !_unread.IsEmpty;
        }
    }
}
