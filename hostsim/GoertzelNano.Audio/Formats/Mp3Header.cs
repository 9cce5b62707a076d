namespace GoertzelNano.Audio.Formats;

/// <summary>What the four bytes before an MPEG audio frame say of it (ISO 11172-3 and 13818-3).</summary>
/// <param name="TagOffset">Where a layer III frame's side information ends, and an encoder's tag may begin.</param>
internal sealed record Mp3Header(int Layer, int SampleRateHz, int Channels, int FrameBytes, int TagOffset)
{
    public const int Bytes = 4;
    public const int MaxFrameBytes = 2881;

    // Layers I, II and III of MPEG-1, then layer I and the other layers of MPEG-2.
    private static readonly int[][] KilobitRates =
    [
        [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
        [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
        [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
        [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
        [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
    ];

    /// <returns>Null unless the bytes begin with a valid header.</returns>
    public static Mp3Header? Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [0xFF, >= 0xE0 and byte kind, >= 0x10 and < 0xF0 and byte rates, byte mode, ..])
        {
            return null;
        }

        int rateDivisor = ((kind >> 3) & 3) switch { 3 => 1, 2 => 2, 0 => 4, _ => 0 };
        int baseRateHz = ((rates >> 2) & 3) switch { 0 => 44100, 1 => 48000, 2 => 32000, _ => 0 };
        int layer = 4 - ((kind >> 1) & 3);
        if (rateDivisor == 0 || baseRateHz == 0 || layer == 4)
        {
            return null;
        }

        bool isMpeg1 = rateDivisor == 1;
        int rateHz = baseRateHz / rateDivisor;
        int channels = mode >> 6 == 3 ? 1 : 2;
        int bitRate = 1000 * KilobitRates[isMpeg1 ? layer - 1 : layer == 1 ? 3 : 4][rates >> 4];
        int samples = layer == 1 ? 384 : layer == 3 && !isMpeg1 ? 576 : 1152;
        int slotBytes = layer == 1 ? 4 : 1;
        int slots = (samples / 8 / slotBytes * bitRate / rateHz) + ((rates >> 1) & 1);
        int sideBytes = (isMpeg1, channels) switch { (true, 2) => 32, (false, 1) => 9, _ => 17 };
        return new Mp3Header(layer, rateHz, channels, slots * slotBytes, Bytes + sideBytes);
    }

    public bool HasFormatOf(Mp3Header other) => Layer == other.Layer && SampleRateHz == other.SampleRateHz && Channels == other.Channels;
}
