namespace GoertzelNano.Cli.Detect;

/// <summary>
/// Puts the output of jobs that run side by side in their order. The first unfinished job prints at once.
/// The others' output is held, and when there is too much of it they wait.
/// </summary>
internal sealed class OrderedOutput(int jobCount, int maxHeld = 50_000)
{
    private readonly object _gate = new();
    private readonly List<Action>?[] _held = new List<Action>?[jobCount];
    private readonly bool[] _isFinished = new bool[jobCount];
    private int _first;
    private int _heldCount;

    public bool IsAbandoned { get; private set; }

    public void Print(int job, Action print)
    {
        lock (_gate)
        {
            while (job != _first && _heldCount >= maxHeld && !IsAbandoned)
            {
                Monitor.Wait(_gate);
            }

            if (job == _first)
            {
                print();
            }
            else if (!IsAbandoned)
            {
                (_held[job] ??= []).Add(print);
                _heldCount++;
            }
        }
    }

    /// <summary>For output that is of no use later.</summary>
    public void PrintIfFirst(int job, Action print)
    {
        lock (_gate)
        {
            if (job == _first)
            {
                print();
            }
        }
    }

    public void Finish(int job)
    {
        lock (_gate)
        {
            _isFinished[job] = true;
            while (_isFinished[_first] && _first + 1 < jobCount)
            {
                if (_held[++_first] is List<Action> held)
                {
                    _held[_first] = null;
                    _heldCount -= held.Count;
                    held.ForEach(print => print());
                }
            }

            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>A job has failed and will never finish, so no other may wait for it.</summary>
    public void Abandon()
    {
        lock (_gate)
        {
            IsAbandoned = true;
            Monitor.PulseAll(_gate);
        }
    }
}
