namespace GoertzelNano.Audio.Formats.Vorbis;

/// <summary>The bits of a packet, lowest first. An encoder may cut a packet short, so reading past its end gives zeros.</summary>
internal sealed class BitReader(byte[] packet, int firstByte = 0)
{
    private int _position = 8 * firstByte;

    public bool IsPastEnd => _position > 8 * packet.Length;

    /// <summary>How many bits it takes to write any number up to this one.</summary>
    public static int BitsFor(int largest) => 32 - int.LeadingZeroCount(largest);

    public int ReadBit()
    {
        int at = _position++;
        return at >> 3 < packet.Length ? (packet[at >> 3] >> (at & 7)) & 1 : 0;
    }

    public bool ReadFlag() => ReadBit() == 1;

    public int Read(int bits)
    {
        int value = 0;
        for (int bit = 0; bit < bits; bit++)
        {
            value |= ReadBit() << bit;
        }

        return value;
    }

    /// <summary>Reads the items of a header's list.</summary>
    public T[] ReadMany<T>(int count, Func<T> readItem)
    {
        var items = new T[count];
        for (int i = 0; i < count; i++)
        {
            items[i] = IsPastEnd ? throw new EndOfStreamException() : readItem();
        }

        return items;
    }
}
