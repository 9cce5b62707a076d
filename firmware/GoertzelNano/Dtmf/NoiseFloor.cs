namespace GoertzelNano.Dtmf;

/// <summary>
/// The steady part of the energy outside the strongest row and column: hiss, hum or a dial tone.
/// A key is not blamed for it. Speech and music rise and fall, and so earn no such allowance.
/// </summary>
internal sealed class NoiseFloor
{
    /// <summary>The energy that steady noise may put in one hop.</summary>
    public long Allowance;

    private const int ScansPerBlock = 4;
    private const int BlockCount = 8;

    private readonly long[] _blocks = new long[BlockCount];
    private long _sum;
    private int _scans;
    private int _nextBlock;
    private int _filledBlocks;

    public void Forget()
    {
        Allowance = _sum = 0;
        _scans = _nextBlock = _filledBlocks = 0;
    }

    public void Add(long residualEnergy)
    {
        _sum += residualEnergy;
        if (++_scans == ScansPerBlock)
        {
            CloseBlock();
        }
    }

    private void CloseBlock()
    {
        long[] blocks = _blocks;
        long least = _sum / ScansPerBlock;
        long most = least;
        blocks[_nextBlock] = least;
        _nextBlock = (_nextBlock + 1) & (BlockCount - 1);
        _sum = _scans = 0;
        int filled = _filledBlocks < BlockCount ? ++_filledBlocks : BlockCount;
        for (int i = 0; i < filled; i++)
        {
            long block = blocks[i];
            least = block < least ? block : least;
            most = block > most ? block : most;
        }

        // A block of white noise varies by 9 %, so the least of eight is about 0.87 of the mean, and 1.3 of the mean is rare.
        Allowance = most * 10 <= least * Tune.Steady ? least + (least >> 1) : 0;
    }
}
