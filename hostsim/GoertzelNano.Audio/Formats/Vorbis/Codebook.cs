namespace GoertzelNano.Audio.Formats.Vorbis;

/// <summary>A Huffman code, and the vector that each of its entries may stand for (Vorbis I, section 3).</summary>
internal sealed class Codebook
{
    private const int SyncPattern = 0x564342;
    private const int MaxCodeBits = 32;
    private const int MaxValues = 1 << 20;

    // The root's slot, then two for each fork. A slot holds its fork's first slot, the complement of an entry, or 0 where no code leads.
    private readonly int[] _tree;
    private readonly float[] _vectors;

    public Codebook(BitReader bits)
    {
        bool isInSync = bits.Read(24) == SyncPattern;
        Dimensions = bits.Read(16);
        int entries = bits.Read(24);
        if (!isInSync || Dimensions == 0 || (long)entries * Dimensions > MaxValues)
        {
            throw new InvalidDataException("its Vorbis codebooks are damaged");
        }

        _tree = Tree(ReadCodeLengths(bits, entries));
        _vectors = bits.Read(4) is > 0 and int lookup ? ReadVectors(bits, entries, isLattice: lookup == 1) : [];
    }

    public int Dimensions { get; }

    /// <returns>Below 0 at the end of the packet.</returns>
    public int ReadEntry(BitReader bits)
    {
        int node = _tree[0];
        while (node > 0)
        {
            node = _tree[node + bits.ReadBit()];
        }

        return bits.IsPastEnd ? -1 : ~node;
    }

    /// <returns>Empty at the end of the packet.</returns>
    public ReadOnlySpan<float> ReadVector(BitReader bits) => ReadEntry(bits) is >= 0 and int entry ? _vectors.AsSpan(entry * Dimensions, Dimensions) : [];

    /// <returns>0 for an entry that is not used.</returns>
    private static int[] ReadCodeLengths(BitReader bits, int entries)
    {
        bool isOrdered = bits.ReadFlag();
        if (!isOrdered)
        {
            bool isSparse = bits.ReadFlag();
            return bits.ReadMany(entries, () => !isSparse || bits.ReadFlag() ? bits.Read(5) + 1 : 0);
        }

        List<int> lengths = [];
        for (int length = bits.Read(5) + 1; lengths.Count < entries && length <= MaxCodeBits; length++)
        {
            lengths.AddRange(Enumerable.Repeat(length, bits.Read(BitReader.BitsFor(entries - lengths.Count))));
        }

        return [.. lengths];
    }

    // Each entry in turn takes the lowest free code of its length, which leaves at most one free branch at each depth.
    private static int[] Tree(int[] lengths)
    {
        List<int> tree = [0];
        int[] freeSlots = [0, .. Enumerable.Repeat(-1, MaxCodeBits)];
        foreach ((int entry, int length) in lengths.Index().Where(code => code.Item > 0))
        {
            int depth = Array.FindLastIndex(freeSlots, length, slot => slot >= 0);
            (int slot, freeSlots[depth]) = (freeSlots[depth], -1);
            while (depth < length)
            {
                slot = tree[slot] = tree.Count;
                freeSlots[++depth] = slot + 1;
                tree.AddRange(0, 0);
            }

            tree[slot] = ~entry;
        }

        // A book of one entry gives it for either bit.
        return tree is [int root, < 0 and int only, 0] ? [root, only, only] : [.. tree];
    }

    private static float ReadFloat(BitReader bits)
    {
        (int mantissa, int exponent) = (bits.Read(21), bits.Read(10));
        return (float)Math.ScaleB(bits.ReadFlag() ? -mantissa : mantissa, exponent - 788);
    }

    private float[] ReadVectors(BitReader bits, int entries, bool isLattice)
    {
        (float minimum, float step, int valueBits, bool isCumulative) = (ReadFloat(bits), ReadFloat(bits), bits.Read(4) + 1, bits.ReadFlag());
        int count = isLattice ? (int)Math.Pow(entries + 0.5, 1.0 / Dimensions) : entries * Dimensions;
        float[] values = bits.ReadMany(count, () => minimum + (step * bits.Read(valueBits)));
        float[] vectors = new float[entries * Dimensions];
        for (int entry = 0, at = 0; entry < entries; entry++)
        {
            for (int i = 0, digits = entry; i < Dimensions; i++, at++, digits /= count)
            {
                vectors[at] = values[isLattice ? digits % count : at] + (isCumulative && i > 0 ? vectors[at - 1] : 0);
            }
        }

        return vectors;
    }
}
