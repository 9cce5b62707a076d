using GoertzelNano.Kernel;

namespace GoertzelNano.Dtmf;

/// <summary>
/// The cheap first stage. From the powers in every second hop it picks the strongest row and column,
/// and says whether they are worth a closer look. It errs on the side of yes.
/// </summary>
internal sealed class KeyScanner
{
    public readonly NoiseFloor Floor = new();

    /// <summary>The strongest row and column over the last three scans.</summary>
    public int Key;

    /// <summary>Whether they stand out from the rest, however briefly.</summary>
    public bool StandsOut;

    /// <summary>Whether they also have done so for about as long as the shortest key.</summary>
    public bool IsPromising;

    private readonly HopFrame _silence = new(Keypad.ToneCount);
    private readonly long _minPower;
    private readonly long _maxInterferenceQ8;
    private HopFrame _previous;
    private HopFrame _oldest;

    public KeyScanner(DtmfSettings settings)
    {
        _previous = _oldest = _silence;
        _minPower = Decibels.HopPower(settings.MinLevelDbfs);

        // Hops that straddle a key's edge, and tones off their filter's centre, spill energy that the second stage accounts for.
        _maxInterferenceQ8 = Decibels.Scale(256, settings.MaxInterferenceDb) + Tune.GateQ8;
    }

    /// <summary>Notes a step in which the tones were not measured.</summary>
    public void Skip()
    {
        _oldest = _previous;
        _previous = _silence;
        StandsOut = IsPromising = false;
    }

    public void Scan(HopFrame newest)
    {
        HopFrame previous = _previous, oldest = _oldest;
        _oldest = previous;
        _previous = newest;

        long[] a = newest.Power, b = previous.Power, c = oldest.Power;
        long rowPower = a[0] + b[0] + c[0], columnPower = a[4] + b[4] + c[4];
        int row = 0, column = Keypad.FirstColumn;
        for (int tone = 1; tone < Keypad.FirstColumn; tone++)
        {
            long power = a[tone] + b[tone] + c[tone];
            if (power > rowPower)
            {
                rowPower = power;
                row = tone;
            }

            int highTone = tone + Keypad.FirstColumn;
            power = a[highTone] + b[highTone] + c[highTone];
            if (power > columnPower)
            {
                columnPower = power;
                column = highTone;
            }
        }

        Key = (row << 2) + column - Keypad.FirstColumn;
        long newestPower = a[row] + a[column];
        Floor.Add(newest.Energy - newestPower);

        long weaker = rowPower < columnPower ? rowPower : columnPower;
        long power3 = rowPower + columnPower;
        long rest = newest.Energy + previous.Energy + oldest.Energy - power3;

        // White noise gives each filter 1/30 of the rest; ask for about 2.3 times that.
        bool standsOut = weaker >= _minPower && weaker * Tune.GateSnr >= rest
            && (rest - (3 * Floor.Allowance)) << 8 <= weaker * _maxInterferenceQ8;
        StandsOut = standsOut;
        IsPromising = standsOut && (c[row] + c[column]) * Tune.GateOld >= power3 && (b[row] + b[column]) * Tune.GateMid >= power3;
    }
}
