using GoertzelNano.Cli.Output;
using GoertzelNano.Cli.Serial;
using GoertzelNano.Cli.Simulate;

namespace GoertzelNano.Cli.Plotting;

/// <summary>Collects a simulation's events and pins as rows of bars.</summary>
internal sealed class BoardProbe
{
    private readonly TimeRange _range;
    private readonly double _startSeconds;
    private readonly Dictionary<int, double> _highSinceSeconds = [];

    /// <param name="startSeconds">How far into its file the audio begins.</param>
    public BoardProbe(Simulation run, PinNames names, double startSeconds, TimeRange range)
    {
        _range = range;
        _startSeconds = startSeconds;
        Pins = new(names.All.Select(pin => KeyValuePair.Create(pin.Key, new BarRow(pin.Value))));
        run.Line += AddEvent;
        run.PinChanged += change => SetPin(change.Pin, change.IsHigh, startSeconds + change.Seconds);
    }

    /// <summary>A row for each kind of event, and more where events of one kind overlap.</summary>
    public List<BarRow> Events { get; } = [];

    /// <summary>When each GPIO was high.</summary>
    public OrderedDictionary<int, BarRow> Pins { get; }

    public void Finish(double endSeconds)
    {
        foreach (int pin in Pins.Keys)
        {
            SetPin(pin, isHigh: false, endSeconds);
        }
    }

    private void AddEvent(EventLine line)
    {
        if (line.IsEvent() && new Bar(_startSeconds + line.StartSeconds!.Value, _startSeconds + line.EndSeconds!.Value, line.Value!) is var bar && _range.Touches(bar))
        {
            BarRow? row = Events.Find(row => row.Name == line.Kind && row.HasRoomFor(bar));
            if (row is null)
            {
                Events.Add(row = new BarRow(line.Kind));
            }

            row.Add(bar);
        }
    }

    private void SetPin(int pin, bool isHigh, double seconds)
    {
        if (isHigh)
        {
            _highSinceSeconds.TryAdd(pin, seconds);
        }
        else if (_highSinceSeconds.Remove(pin, out double sinceSeconds) && new Bar(sinceSeconds, seconds) is var bar && _range.Touches(bar))
        {
            Pins[pin].Add(bar);
        }
    }
}
