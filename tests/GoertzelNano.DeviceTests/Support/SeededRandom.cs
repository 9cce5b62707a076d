namespace GoertzelNano.DeviceTests.Support;

/// <summary>Knuth's MMIX generator: System.Random gives other numbers on the interpreter than on the desktop.</summary>
internal sealed class SeededRandom
{
    private long _state;

    public SeededRandom(int seed)
    {
        _state = seed;
    }

    /// <summary>A number from <paramref name="min"/> to <paramref name="max"/>, both included.</summary>
    public int Next(int min, int max)
    {
        _state = (_state * 6364136223846793005) + 1442695040888963407;
        return (int)(min + (((_state >> 24) & 0xFF_FFFF_FFFF) % ((long)max - min + 1)));
    }
}
