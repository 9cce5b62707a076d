namespace GoertzelNano.Audio.Formats;

/// <summary>A decoder for a format that comes in frames, packets or blocks.</summary>
internal abstract class BlockDecoder : Decoder
{
    private ReadOnlyMemory<float> _unread;

    /// <summary>Samples that the encoder put before the audio, and that are still to be dropped.</summary>
    protected int LeadInSamples { get; set; }

    public override int Read(Span<float> samples)
    {
        while (_unread.IsEmpty)
        {
            if (!TryDecodeBlock(out _unread))
            {
                return 0;
            }

            int dropped = Math.Min(LeadInSamples, _unread.Length);
            LeadInSamples -= dropped;
            _unread = _unread[dropped..];
        }

        return _unread.MoveInto(samples);
    }

    /// <returns>False at the end.</returns>
    protected abstract bool TryDecodeBlock(out ReadOnlyMemory<float> block);
}
