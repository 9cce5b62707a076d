using GoertzelNano.Cli.Output;

namespace GoertzelNano.Cli.Scoring;

/// <summary>
/// Finds when the file began on the board's clock. Each event that is like an answer suggests a time, and the time that explains the most
/// recent events wins. So neither a stray event before the file nor a missed one at its start misleads it.
/// </summary>
internal sealed class Alignment(Answers answers)
{
    public const int VotesToTrust = 4;

    private const int VotesToSettle = 24;
    private const int RecentEvents = 48;
    private const int EarlyAnswers = 512;

    private readonly EventLine[] _early = [.. answers.Events.Take(EarlyAnswers)];
    private int _votes;

    /// <summary>The board's time less the file's.</summary>
    public double OffsetSeconds { get; private set; }

    /// <summary>The time in the file at which the offset was measured.</summary>
    public double AnchorSeconds { get; private set; }

    public bool IsFound => _votes > 0;

    public bool IsTrusted => _votes >= Math.Min(VotesToTrust, answers.Events.Length);

    /// <param name="heard">Every event so far, with the new one last.</param>
    public void Update(List<EventLine> heard)
    {
        if (_votes >= VotesToSettle)
        {
            return;
        }

        EventLine newest = heard[^1];
        List<EventLine> recent = heard[Math.Max(0, heard.Count - RecentEvents)..];
        foreach (EventLine anchor in _early.Where(answer => newest.IsLike(answer)))
        {
            double offsetSeconds = newest.Start() - anchor.Start();
            int votes = recent.Count(line => IsExplained(line, offsetSeconds, anchor.Start()));
            if (votes > _votes)
            {
                (_votes, OffsetSeconds, AnchorSeconds) = (votes, offsetSeconds, anchor.Start());
            }
        }
    }

    private bool IsExplained(EventLine line, double offsetSeconds, double anchorSeconds)
    {
        double seconds = line.Start() - offsetSeconds;
        double toleranceSeconds = line.ToleranceSeconds(anchorSeconds - seconds);
        return _early.Between(seconds - toleranceSeconds, seconds + toleranceSeconds).Any(index => line.IsLike(_early[index]));
    }
}
