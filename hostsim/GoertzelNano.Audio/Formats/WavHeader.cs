using System.Buffers.Binary;

namespace GoertzelNano.Audio.Formats;

/// <summary>Walks the chunks of a RIFF, RIFX or RF64 file up to its samples, without seeking.</summary>
internal sealed class WavHeader(ByteSource source)
{
    private const int Pcm = 1;
    private const int Float = 3;
    private const int ALaw = 6;
    private const int MuLaw = 7;
    private const int Extensible = 0xFFFE;

    private bool _isBigEndian;
    private byte[]? _format;
    private long? _rf64DataBytes;

    public static bool Matches(ReadOnlySpan<byte> start) =>
        start.Length >= 12 && start[8..].StartsWith("WAVE"u8)
        && (start.StartsWith("RIFF"u8) || start.StartsWith("RIFX"u8) || start.StartsWith("RF64"u8) || start.StartsWith("BW64"u8));

    public Decoder Open()
    {
        _isBigEndian = source.Take(12).StartsWith("RIFX"u8);
        while (true)
        {
            ReadOnlySpan<byte> chunk = source.Take(8);
            long size = UInt32(chunk[4..]);
            long next = source.Position + size + (size & 1);
            if (chunk.StartsWith("data"u8))
            {
                return OpenSamples(_format ?? throw new InvalidDataException("it has no format chunk before its samples"), DataBytes(size));
            }

            if (chunk.StartsWith("fmt "u8))
            {
                _format = size is >= 16 and <= ByteSource.MaxPeekBytes
                    ? source.Take((int)size).ToArray()
                    : throw new InvalidDataException($"its format chunk has an impossible size of {size} bytes");
            }
            else if (chunk.StartsWith("ds64"u8) && size >= 16)
            {
                _rf64DataBytes = BinaryPrimitives.ReadInt64LittleEndian(source.Take(16)[8..]);
            }

            if (!source.Skip(next - source.Position))
            {
                throw new InvalidDataException($"a chunk of {size} bytes in its header runs past the end of the file");
            }
        }
    }

    // A writer that cannot seek back leaves 0, or a size just under 2 or 4 GiB, and may then write more than that.
    private long? DataBytes(long size) => size switch
    {
        uint.MaxValue when _rf64DataBytes is > 0 and < long.MaxValue / 2 => _rf64DataBytes,
        0 or (>= 0x7FFF_0000 and <= 0x8000_0000) or >= 0xFFFF_0000 => null,
        _ => size,
    };

    private PcmDecoder OpenSamples(ReadOnlySpan<byte> format, long? dataBytes)
    {
        int tag = UInt16(format) == Extensible && format.Length >= 28 ? (int)UInt32(format[24..]) : UInt16(format);
        int sampleBytes = (UInt16(format[14..]) + 7) / 8;
        PcmEncoding encoding = tag switch
        {
            Pcm => sampleBytes == 1 ? PcmEncoding.Unsigned : PcmEncoding.Signed,
            Float => PcmEncoding.Float,
            ALaw => PcmEncoding.ALaw,
            MuLaw => PcmEncoding.MuLaw,
            _ => throw new InvalidDataException($"WAV encoding 0x{tag:X4} is not supported"),
        };
        int rateHz = (int)Math.Min(UInt32(format[4..]), int.MaxValue);
        return new PcmDecoder(source, new PcmLayout(rateHz, UInt16(format[2..]), encoding, sampleBytes, _isBigEndian), dataBytes);
    }

    private int UInt16(ReadOnlySpan<byte> bytes) =>
        _isBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes);

    private long UInt32(ReadOnlySpan<byte> bytes) =>
        _isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
}
