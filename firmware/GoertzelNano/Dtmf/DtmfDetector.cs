using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano.Dtmf;

/// <summary>
/// Turns hops into key presses. It takes a step every second hop: <see cref="KeyScanner"/> names a candidate,
/// <see cref="KeyJudge"/> goes back to the ring for the hops between, and <see cref="HeldKey"/> follows it to its end.
/// </summary>
internal sealed class DtmfDetector : Detector
{
    private const int StepSamples = 2 * SampleRing.HopSamples;

    /// <summary>While shedding load, the steps that are left out after each scan that showed nothing.</summary>
    private const int ShedSteps = 3;

    /// <summary>A key with one tone missing for this many steps is over.</summary>
    private const int MaxHalfPresentSteps = 12;

    private readonly IDetectionListener _listener;
    private readonly HopHistory _history;
    private readonly KeyScanner _scanner;
    private readonly KeyJudge _judge;
    private readonly HeldKey _held = new();
    private readonly Detection _press = new(DetectionKind.Key);
    private readonly string[] _names = new string[Keypad.KeyCount];
    private readonly long _timedDurationSamples;
    private readonly int _pauseSteps;

    private bool _isRunning;
    private bool _isShedding;
    private bool _isDown;
    private bool _isReported;
    private int _hopsToSkip;
    private int _goneSteps;
    private int _absentSteps;
    private long _stoppedAtSample;

    public DtmfDetector(DtmfSettings settings, int sampleRateMilliHz, IDetectionListener listener)
    {
        _listener = listener;
        _history = new HopHistory(sampleRateMilliHz);
        _scanner = new KeyScanner(settings);
        _judge = new KeyJudge(settings, sampleRateMilliHz, _history);
        long samplesPerSecond = sampleRateMilliHz / 1000;
        _timedDurationSamples = settings.MinDurationMs > KeyJudge.MaxJudgedMs ? settings.MinDurationMs * samplesPerSecond / 1000 : 0;
        _pauseSteps = (int)(((settings.MinPauseMs * samplesPerSecond / 1000) + (StepSamples / 2)) / StepSamples);
        for (int key = 0; key < Keypad.KeyCount; key++)
        {
            _names[key] = Keypad.Names.Substring(key, 1);
        }
    }

    public override void ProcessHop(SampleRing ring)
    {
        if (_hopsToSkip > 0)
        {
            _hopsToSkip--;
            return;
        }

        if (!_isRunning)
        {
            Restart(ring);
        }

        _hopsToSkip = 1;
        if (_isDown)
        {
            FollowHeldKey(ring);
        }
        else
        {
            Search(ring);
        }
    }

    public override void Stop(long atSample)
    {
        Release();
        _stoppedAtSample = _isRunning ? atSample : _stoppedAtSample;
        _isRunning = false;
        _hopsToSkip = 0;
    }

    public override void SetShedding(bool isShedding) => _isShedding = isShedding;

    private void Restart(SampleRing ring)
    {
        _isRunning = true;
        _history.Restart(ring);
        ForgetScans();
        bool followsLostSamples = ring.HopEndSample - SampleRing.HopSamples > _stoppedAtSample;
        if (followsLostSamples)
        {
            _held.ForgetPause();
        }
        else
        {
            _held.Key = HeldKey.None;
            _scanner.Floor.Forget();
        }
    }

    private void ForgetScans()
    {
        _scanner.Skip();
        _scanner.Skip();
    }

    private void Search(SampleRing ring)
    {
        KeyScanner scanner = _scanner;
        HopFrame frame = _history.MeasureAll(ring);
        scanner.Scan(frame);
        if (!_isDown)
        {
            _held.FollowTail(frame);
        }

        if (scanner.IsPromising)
        {
            Consider(ring, scanner.Key);
        }
        else if (_isShedding && !scanner.StandsOut && !_isDown)
        {
            ForgetScans();
            _hopsToSkip += 2 * ShedSteps;
        }
    }

    private void Consider(SampleRing ring, int key)
    {
        KeyJudge judge = _judge;
        bool isSameKey = key == _held.Key;
        if ((isSameKey && _isDown) || !judge.Accepts(ring, key, _scanner.Floor.Allowance)
            || (isSameKey && !_held.IsNewPress(judge.RowPower + judge.ColumnPower)))
        {
            return;
        }

        Release();
        _held.Press(key, judge);
        _isDown = true;
        _goneSteps = _absentSteps = 0;
        _press.Index = Keypad.Mt8870Codes[key];
        _press.ValueText = _names[key];
        _press.Start = judge.StartSample;
        Extend(judge.EndSample);
    }

    private void FollowHeldKey(SampleRing ring)
    {
        HeldKey held = _held;
        HopFrame frame = _history.Measure(ring, 0, held.Key);
        held.Follow(frame);
        if (held.IsPresent)
        {
            _goneSteps = _absentSteps = 0;
            _scanner.Skip();
            Extend(ring.HopEndSample);
            return;
        }

        // A 10 ms break can empty one step's hop but not two.
        _goneSteps = held.IsGone ? _goneSteps + 1 : 0;
        if (_goneSteps >= _pauseSteps || ++_absentSteps >= MaxHalfPresentSteps + _pauseSteps)
        {
            Release();
        }

        // Something else is about as loud as the key was, and may be the next key.
        if (frame.Energy << 2 > held.Energy)
        {
            Search(ring);
        }
        else
        {
            _scanner.Skip();
        }
    }

    private void Extend(long endSample)
    {
        _press.End = endSample;
        if (!_isReported && endSample - _press.Start >= _timedDurationSamples)
        {
            _isReported = true;
            _listener.OnStarted(_press);
        }
    }

    private void Release()
    {
        _isDown = false;
        if (_isReported)
        {
            _isReported = false;
            _listener.OnEnded(_press);
        }
    }
}
