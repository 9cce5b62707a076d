using System;

namespace GoertzelNano.Streaming;

/// <summary>
/// The last few hops of audio. A word holds four unsigned 12-bit samples in 16-bit lanes, the earliest in the lowest,
/// so one interpreted operation moves or adds four samples. A hop is 16 words and never wraps.
/// </summary>
internal sealed class SampleRing
{
    public const int HopSamples = 64;
    public const int HopWords = HopSamples / 4;
    public const int MidScale = 2048;

    /// <summary>The low bits of a Q15 sample that do not fit in 12.</summary>
    public const int DroppedBits = 4;

    public readonly long[] Words;

    /// <summary>And an index with this to wrap it.</summary>
    public readonly int IndexMask;

    /// <summary>The index of the first word of the newest whole hop.</summary>
    public int HopIndex;

    /// <summary>The position in the stream, skipped samples included, just after the newest whole hop.</summary>
    public long HopEndSample;

    /// <summary>The samples written since the newest whole hop.</summary>
    public int PendingSamples;

    /// <summary>A detector that sheds load says here how many of the coming hops it will never read, so that they need not be unpacked.</summary>
    public int UnwantedHops;

    /// <param name="hopCount">A power of two. The oldest hop is overwritten as soon as the next one begins.</param>
    public SampleRing(int hopCount)
    {
        Words = new long[hopCount * HopWords];
        IndexMask = Words.Length - 1;
    }

    /// <summary>Writes Q15 samples, but none past the end of a hop.</summary>
    /// <returns>How many were taken.</returns>
    public int Write(short[] samples, int offset, int count)
    {
        long[] words = Words;
        int first = (HopIndex + HopWords) & IndexMask;
        int position = PendingSamples;
        int taken = count < HopSamples - position ? count : HopSamples - position;
        for (int end = offset + taken; offset < end;)
        {
            int lane = position & 3;
            int index = first + (position >> 2);
            if (lane == 0 && end - offset >= 4)
            {
                words[index] = ToCounts(samples[offset] + ((long)samples[offset + 1] << 16)
                    + ((long)samples[offset + 2] << 32) + ((long)samples[offset + 3] << 48));
                offset += 4;
                position += 4;
            }
            else
            {
                words[index] = (lane == 0 ? 0 : words[index]) | ((ToCounts(samples[offset++]) & 0xFFF) << (16 * lane));
                position++;
            }
        }

        PendingSamples = position & (HopSamples - 1);
        if (position == HopSamples)
        {
            HopIndex = first;
            HopEndSample += HopSamples;
        }

        return taken;
    }

    /// <summary>Writes one hop of the ESP32's ADC words: little-endian, with the channel number in the top four bits.</summary>
    public void WriteAdcHop(byte[] block)
    {
        long[] words = Words;
        long mask = 0x0FFF_0FFF_0FFF_0FFF;
        int i = (HopIndex + HopWords) & IndexMask;

        // Unrolled: the interpreter would spend a third as much again on the loop.
        words[i] = BitConverter.ToInt64(block, 0) & mask;
        words[i + 1] = BitConverter.ToInt64(block, 8) & mask;
        words[i + 2] = BitConverter.ToInt64(block, 16) & mask;
        words[i + 3] = BitConverter.ToInt64(block, 24) & mask;
        words[i + 4] = BitConverter.ToInt64(block, 32) & mask;
        words[i + 5] = BitConverter.ToInt64(block, 40) & mask;
        words[i + 6] = BitConverter.ToInt64(block, 48) & mask;
        words[i + 7] = BitConverter.ToInt64(block, 56) & mask;
        words[i + 8] = BitConverter.ToInt64(block, 64) & mask;
        words[i + 9] = BitConverter.ToInt64(block, 72) & mask;
        words[i + 10] = BitConverter.ToInt64(block, 80) & mask;
        words[i + 11] = BitConverter.ToInt64(block, 88) & mask;
        words[i + 12] = BitConverter.ToInt64(block, 96) & mask;
        words[i + 13] = BitConverter.ToInt64(block, 104) & mask;
        words[i + 14] = BitConverter.ToInt64(block, 112) & mask;
        words[i + 15] = BitConverter.ToInt64(block, 120) & mask;
        HopIndex = i;
        HopEndSample += HopSamples;
    }

    /// <summary>Writes one hop from one slot, 0 or 1, of signed 16-bit stereo frames, less their top few bits.</summary>
    public void WriteStereoHop(byte[] block, int slot, int gainBits)
    {
        long[] words = Words;
        int shift = (16 * slot) + DroppedBits - gainBits, down = shift + 16;
        long pair = 0x0FFF_0000_0FFF, inPlace = pair << shift, spread = 0x1_0001, lift = spread << 16;
        long low = 0x0FFF_0FFF, high = low << 32, signs = 0x0800_0800_0800_0800;
        int i = (HopIndex + HopWords) & IndexMask;

        // Two samples 32 bits apart, times 1 + 2^16, lie side by side in the product's middle lanes.
        // Each word takes one such pair moved down and one moved up. Unrolled for the same reason as above.
        words[i] = signs ^ ((BitConverter.ToInt64(block, 0) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 8) >> shift & pair) * lift & high);
        words[i + 1] = signs ^ ((BitConverter.ToInt64(block, 16) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 24) >> shift & pair) * lift & high);
        words[i + 2] = signs ^ ((BitConverter.ToInt64(block, 32) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 40) >> shift & pair) * lift & high);
        words[i + 3] = signs ^ ((BitConverter.ToInt64(block, 48) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 56) >> shift & pair) * lift & high);
        words[i + 4] = signs ^ ((BitConverter.ToInt64(block, 64) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 72) >> shift & pair) * lift & high);
        words[i + 5] = signs ^ ((BitConverter.ToInt64(block, 80) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 88) >> shift & pair) * lift & high);
        words[i + 6] = signs ^ ((BitConverter.ToInt64(block, 96) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 104) >> shift & pair) * lift & high);
        words[i + 7] = signs ^ ((BitConverter.ToInt64(block, 112) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 120) >> shift & pair) * lift & high);
        words[i + 8] = signs ^ ((BitConverter.ToInt64(block, 128) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 136) >> shift & pair) * lift & high);
        words[i + 9] = signs ^ ((BitConverter.ToInt64(block, 144) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 152) >> shift & pair) * lift & high);
        words[i + 10] = signs ^ ((BitConverter.ToInt64(block, 160) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 168) >> shift & pair) * lift & high);
        words[i + 11] = signs ^ ((BitConverter.ToInt64(block, 176) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 184) >> shift & pair) * lift & high);
        words[i + 12] = signs ^ ((BitConverter.ToInt64(block, 192) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 200) >> shift & pair) * lift & high);
        words[i + 13] = signs ^ ((BitConverter.ToInt64(block, 208) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 216) >> shift & pair) * lift & high);
        words[i + 14] = signs ^ ((BitConverter.ToInt64(block, 224) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 232) >> shift & pair) * lift & high);
        words[i + 15] = signs ^ ((BitConverter.ToInt64(block, 240) & inPlace) * spread >> down & low) ^ ((BitConverter.ToInt64(block, 248) >> shift & pair) * lift & high);
        HopIndex = i;
        HopEndSample += HopSamples;
    }

    /// <summary>Counts an unwanted hop as written, and leaves older samples in its place.</summary>
    public void PassOverHop()
    {
        UnwantedHops--;
        HopIndex = (HopIndex + HopWords) & IndexMask;
        HopEndSample += HopSamples;
    }

    /// <summary>Drops the unfinished hop, and moves the stream's position past samples that never arrived.</summary>
    public void Skip(long samples)
    {
        HopEndSample += PendingSamples + samples;
        PendingSamples = UnwantedHops = 0;
    }

    // Adding half of each lane's range makes the signed lanes unsigned and undoes their borrows.
    private static long ToCounts(long signedLanes) =>
        ((signedLanes + unchecked((long)0x8000_8000_8000_8000)) >> DroppedBits) & 0x0FFF_0FFF_0FFF_0FFF;
}
