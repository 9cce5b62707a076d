namespace GoertzelNano.Kernel;

/// <summary>
/// What <see cref="HopKernel"/> measured in one hop, in ADC counts. A sine of peak A at a filter's frequency
/// gives a value of size 32 A, with the phase that it has at the hop's centre.
/// </summary>
internal sealed class HopFrame
{
    /// <summary>The real part for each filter's slot, at most 2^17 in size.</summary>
    public readonly long[] Real;

    public readonly long[] Imaginary;

    /// <summary>The squared size of each value.</summary>
    public readonly long[] Power;

    /// <summary>
    /// The energy about the hop's own mean, scaled so that a lone sine's <see cref="Power"/> equals it.
    /// White noise gives each filter 1/32 of it. At most 2^33.
    /// </summary>
    public long Energy;

    /// <summary>The sum of the hop's samples, counted from zero volts.</summary>
    public long Sum;

    public HopFrame(int slotCount)
    {
        Real = new long[slotCount];
        Imaginary = new long[slotCount];
        Power = new long[slotCount];
    }

    /// <summary>For a frame that holds a history, newest first: moves it back to make room for one more hop's slots.</summary>
    public void Age(int slotsPerHop)
    {
        long[] reals = Real, imaginaries = Imaginary, powers = Power;
        int kept = reals.Length - slotsPerHop;
        System.Array.Copy(reals, 0, reals, slotsPerHop, kept);
        System.Array.Copy(imaginaries, 0, imaginaries, slotsPerHop, kept);
        System.Array.Copy(powers, 0, powers, slotsPerHop, kept);
    }
}
