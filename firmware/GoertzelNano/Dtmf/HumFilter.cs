using GoertzelNano.Kernel;

namespace GoertzelNano.Dtmf;

/// <summary>
/// Takes mains hum out of a hop's energy. A hop is about half a cycle of it, so the energy swings with the hum's phase and never looks steady.
/// Over so short a time, one sine and one cosine at 60 Hz describe nearly all of anything from 40 to 120 Hz.
/// </summary>
internal sealed class HumFilter
{
    public const int Slot = Keypad.ToneCount;

    public readonly HopFilter Filter;

    private const int MainsMilliHz = 60_000;

    private readonly long _realWeightQ12;
    private readonly long _imaginaryWeightQ12;

    public HumFilter(int sampleRateMilliHz)
    {
        Filter = new HopFilter(MainsMilliHz, sampleRateMilliHz, Slot, blocksDc: true);
        _realWeightQ12 = WeightQ12(Filter.Taps, 0);
        _imaginaryWeightQ12 = WeightQ12(Filter.Taps, Filter.Taps.Length / 2);
    }

    public void Remove(HopFrame frame)
    {
        long real = frame.Real[Slot], imaginary = frame.Imaginary[Slot];
        long energy = frame.Energy - (((real * real * _realWeightQ12) + (imaginary * imaginary * _imaginaryWeightQ12)) >> 12);
        frame.Energy = energy > 0 ? energy : 0;
    }

    // A value v against taps t stands for v^2 / sum t^2 of the samples' energy, and a frame's energy is 32 times the samples'.
    private static long WeightQ12(long[] taps, int first)
    {
        long halfHopSquaresQ28 = 0;
        for (int i = first; i < first + (taps.Length / 2); i++)
        {
            long upper = FixedTrig.RoundShift(taps[i], 32), lower = taps[i] - (upper << 32);
            halfHopSquaresQ28 += (upper * upper) + (lower * lower);
        }

        return (16L << (28 + 12)) / halfHopSquaresQ28;
    }
}
