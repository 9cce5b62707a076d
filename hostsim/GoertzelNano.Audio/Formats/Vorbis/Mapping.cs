namespace GoertzelNano.Audio.Formats.Vorbis;

/// <summary>Which floor and residue each channel uses, and which channels are coupled (Vorbis I, sections 4.2.4 and 4.3).</summary>
internal sealed class Mapping
{
    private readonly (int Magnitude, int Angle)[] _couples;
    private readonly Floor[] _floorOfChannel;
    private readonly (Residue Residue, int[] Channels)[] _submaps;

    public Mapping(BitReader bits, int channels, Floor[] floors, Residue[] residues)
    {
        _ = bits.Read(16);
        int submapCount = bits.ReadFlag() ? bits.Read(4) + 1 : 1;
        int channelBits = BitReader.BitsFor(channels - 1);
        _couples = bits.ReadMany(bits.ReadFlag() ? bits.Read(8) + 1 : 0, () => (bits.Read(channelBits), bits.Read(channelBits)));
        _ = bits.Read(2);
        int[] submapOfChannel = bits.ReadMany(channels, () => submapCount > 1 ? bits.Read(4) : 0);
        (int Unused, Floor Floor, Residue Residue)[] submaps = bits.ReadMany(submapCount, () => (bits.Read(8), floors[bits.Read(8)], residues[bits.Read(8)]));
        _floorOfChannel = Array.ConvertAll(submapOfChannel, submap => submaps[submap].Floor);
        _submaps = [.. submaps.Select((submap, index) => (submap.Residue, Enumerable.Range(0, channels).Where(channel => submapOfChannel[channel] == index).ToArray()))];
    }

    public void ReadSpectra(BitReader bits, float[][] spectra, int length)
    {
        int[]?[] envelopes = Array.ConvertAll(_floorOfChannel, floor => floor.Read(bits));
        bool[] isCoded = Array.ConvertAll(envelopes, envelope => envelope is not null);
        foreach ((int magnitude, int angle) in _couples)
        {
            isCoded[magnitude] = isCoded[angle] = isCoded[magnitude] || isCoded[angle];
        }

        Array.ForEach(spectra, spectrum => Array.Clear(spectrum, 0, length));
        Array.ForEach(_submaps, submap => submap.Residue.Read(bits, submap.Channels, isCoded, spectra, length));
        for (int i = _couples.Length - 1; i >= 0; i--)
        {
            Uncouple(spectra[_couples[i].Magnitude].AsSpan(0, length), spectra[_couples[i].Angle]);
        }

        for (int channel = 0; channel < spectra.Length; channel++)
        {
            if (envelopes[channel] is int[] envelope)
            {
                _floorOfChannel[channel].Apply(envelope, spectra[channel].AsSpan(0, length));
            }
            else
            {
                Array.Clear(spectra[channel], 0, length);
            }
        }
    }

    private static void Uncouple(Span<float> magnitudes, Span<float> angles)
    {
        for (int bin = 0; bin < magnitudes.Length; bin++)
        {
            float magnitude = magnitudes[bin];
            float difference = magnitude > 0 ? angles[bin] : -angles[bin];
            (magnitudes[bin], angles[bin]) = angles[bin] > 0 ? (magnitude, magnitude - difference) : (magnitude + difference, magnitude);
        }
    }
}
