using GoertzelNano.Cli.Output;
using GoertzelNano.Cli.Serial;

namespace GoertzelNano.Cli.Scoring;

/// <summary>The board's clock, carried on by this computer's while the board is silent and across its resets.</summary>
internal sealed class Timeline
{
    private double _lastWallSeconds;
    private double _lastReportSeconds;
    private bool _hasBooted;

    /// <summary>What to add to the times that the board prints.</summary>
    public double ShiftSeconds { get; private set; }

    /// <summary>The latest time that the board has told of.</summary>
    public double? LastSeconds { get; private set; }

    public double Now(double wallSeconds) => LastSeconds + wallSeconds - _lastWallSeconds ?? double.NegativeInfinity;

    /// <returns>Whether the line shows that the board's clock has started again.</returns>
    public bool Observe(EventLine line, double wallSeconds)
    {
        _hasBooted |= line.Kind == "boot";
        if ((line.EndSeconds ?? line.StartSeconds) is not double seconds)
        {
            return false;
        }

        // An event may be told long after its end, so only a report can show that time went back.
        bool wasReset = LastSeconds is not null && (_hasBooted || (!line.IsEvent() && seconds < _lastReportSeconds));
        _hasBooted = false;
        _lastReportSeconds = wasReset || !line.IsEvent() ? seconds : _lastReportSeconds;
        ShiftSeconds = wasReset ? Now(wallSeconds) - seconds : ShiftSeconds;
        if (LastSeconds is null || seconds + ShiftSeconds > LastSeconds)
        {
            (LastSeconds, _lastWallSeconds) = (seconds + ShiftSeconds, wallSeconds);
        }

        return wasReset;
    }
}
