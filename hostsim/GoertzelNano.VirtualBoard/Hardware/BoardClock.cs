using GoertzelNano.VirtualBoard.Cost;

namespace GoertzelNano.VirtualBoard.Hardware;

/// <summary>Virtual time: the counted cost of what the firmware ran, plus the time that it waited.</summary>
internal sealed class BoardClock(Meter meter, double speed)
{
    private const double TickSeconds = 0.01;

    private double _waitedSeconds;

    public double NowSeconds => _waitedSeconds + (meter.Units / (speed * CostTable.NominalUnitsPerSecond));

    public void WaitUntil(double bootSeconds) => Wait(Math.Max(0, bootSeconds - NowSeconds));

    public void Wait(double seconds) => _waitedSeconds += seconds;

    /// <summary>A sleeping thread wakes only on a tick of the scheduler.</summary>
    public void Sleep(int milliseconds) => WaitUntil(Math.Ceiling((NowSeconds + (milliseconds / 1000.0)) / TickSeconds) * TickSeconds);
}
