namespace GoertzelNano.Audio.Formats;

/// <summary>Chooses a decoder by content. A file's name says nothing.</summary>
internal static class FormatSniffer
{
    public static Decoder Open(ByteSource source, int? rawRateHz)
    {
        ReadOnlySpan<byte> start = source.Peek(12);
        if (start.IsEmpty)
        {
            throw new InvalidDataException("it is empty");
        }

        if (WavHeader.Matches(start))
        {
            return new WavHeader(source).Open();
        }

        if (start.StartsWith("OggS"u8))
        {
            return new VorbisDecoder(source);
        }

        if (start.StartsWith("ID3"u8) || (rawRateHz is null && start is [0xFF, >= 0xE0, ..]))
        {
            return new Mp3Decoder(source);
        }

        return rawRateHz is int rateHz
            ? new PcmDecoder(source, new PcmLayout(rateHz, 1, PcmEncoding.Signed, 2, IsBigEndian: false), dataBytes: null)
            : throw new InvalidDataException("it is not WAV, MP3 or Ogg audio");
    }
}
