namespace GoertzelNano.Audio.Formats;

internal enum PcmEncoding
{
    Signed,
    Unsigned,
    Float,
    MuLaw,
    ALaw,
}

/// <summary>How uncompressed frames lie in a file. A sample narrower than its bytes sits in their top bits.</summary>
internal sealed record PcmLayout(int SampleRateHz, int Channels, PcmEncoding Encoding, int SampleBytes, bool IsBigEndian)
{
    public bool IsSupported => Encoding switch
    {
        PcmEncoding.Signed => SampleBytes is >= 1 and <= 8,
        PcmEncoding.Float => SampleBytes is 4 or 8,
        _ => SampleBytes == 1,
    };
}
