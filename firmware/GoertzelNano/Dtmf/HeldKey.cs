using GoertzelNano.Kernel;

namespace GoertzelNano.Dtmf;

/// <summary>Follows the last accepted key's two tones: while it is down, and afterwards to tell a new press from its echo.</summary>
internal sealed class HeldKey
{
    public const int None = -1;

    public int Key = None;

    /// <summary>All energy in a hop of the key.</summary>
    public long Energy;

    /// <summary>In the last hop seen: whether both tones were there, and whether both were gone.</summary>
    public bool IsPresent;
    public bool IsGone;

    /// <summary>A tail this far down, 26 dB, is the key's echo even after a silence.</summary>
    private const int EchoPowerRatio = 400;
    private const int EchoSteps = 32;

    private int _row;
    private int _column;
    private long _rowPower;
    private long _columnPower;
    private long _troughPower;
    private int _stepsSincePresent;

    public void Press(int key, KeyJudge judge)
    {
        Key = key;
        _row = key >> 2;
        _column = Keypad.FirstColumn + (key & 3);
        _rowPower = judge.RowPower + 1;
        _columnPower = judge.ColumnPower + 1;
        _troughPower = _rowPower + _columnPower;
        _stepsSincePresent = 0;
        Energy = judge.Energy;
    }

    /// <summary>Looks at a hop while the key is down.</summary>
    public void Follow(HopFrame frame)
    {
        long rowPower = frame.Power[_row], columnPower = frame.Power[_column];
        long rowQ8 = (rowPower << 8) / _rowPower, columnQ8 = (columnPower << 8) / _columnPower;
        IsGone = rowQ8 + columnQ8 < Tune.GoneQ8;
        IsPresent = !IsGone && rowQ8 >= Tune.PresentQ8 && columnQ8 >= Tune.PresentQ8;
        if (IsPresent)
        {
            // Follows a fade. A burst of speech is not followed up, or the key would seem gone after it.
            _rowPower -= rowQ8 < 256 ? (_rowPower - rowPower) >> 3 : 0;
            _columnPower -= columnQ8 < 256 ? (_columnPower - columnPower) >> 3 : 0;
            _troughPower = rowPower + columnPower;
            _stepsSincePresent = 0;
        }
        else
        {
            FollowTail(frame);
        }
    }

    /// <summary>Looks at a hop after the key was released.</summary>
    public void FollowTail(HopFrame frame)
    {
        long power = frame.Power[_row] + frame.Power[_column];
        _troughPower = power < _troughPower ? power : _troughPower;
        _stepsSincePresent += _stepsSincePresent < EchoSteps ? 1 : 0;
    }

    /// <summary>Whether the same key, heard again at this power, has risen from a pause. A ringing room or a fade only falls.</summary>
    public bool IsNewPress(long power) =>
        power >= _troughPower * Tune.Rise && (_stepsSincePresent >= EchoSteps || power * EchoPowerRatio >= _rowPower + _columnPower);

    /// <summary>After lost samples the key may never have been let go, so it must be seen to pause again.</summary>
    public void ForgetPause() => _troughPower = _rowPower + _columnPower;
}
