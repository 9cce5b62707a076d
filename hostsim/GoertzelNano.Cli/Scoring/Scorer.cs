using GoertzelNano.Cli.Output;
using GoertzelNano.Cli.Serial;

namespace GoertzelNano.Cli.Scoring;

/// <summary>Listens while a file is played into a board, knows when it is over, and then judges each case.</summary>
/// <param name="timeoutSeconds">How long the user may take to start playing.</param>
internal sealed class Scorer(Answers answers, double timeoutSeconds)
{
    /// <summary>How long after the file's first few events a board that has heard none of it is given up.</summary>
    private const double SearchSeconds = 60;

    /// <summary>Long enough for the next status line, which shows that the board was still listening.</summary>
    private const double GraceSeconds = 2.5;

    /// <summary>A pattern is reported only when its longest pause has passed.</summary>
    private const double PatternGraceSeconds = 9;

    private readonly Alignment _alignment = new(answers);
    private readonly Timeline _timeline = new();
    private readonly List<EventLine> _heard = [];
    private readonly List<Trouble> _troubles = [];
    private readonly double _graceSeconds = answers.Events.Any(answer => answer.Kind == DetectionKind.Pattern) ? PatternGraceSeconds : GraceSeconds;
    private readonly double _searchUntilSeconds =
        Math.Min(answers.EndSeconds, answers.Events.Take(Alignment.VotesToTrust).Max(answer => answer.End()) + SearchSeconds);

    /// <param name="wallSeconds">When the line arrived, counted from the start of listening.</param>
    public void Hear(EventLine line, double wallSeconds)
    {
        if (_timeline.Observe(line, wallSeconds))
        {
            NoteTrouble("the board was reset", wallSeconds);
        }

        if (line.IsEvent())
        {
            _heard.Add(line.Shifted(_timeline.ShiftSeconds));
            _alignment.Update(_heard);
        }
        else if (line.Kind == "lost")
        {
            NoteTrouble("the board lost samples", wallSeconds);
        }
    }

    public void NoteTrouble(string what, double wallSeconds) => _troubles.Add(new Trouble(what, _timeline.Now(wallSeconds)));

    public bool IsOver(double wallSeconds) => _alignment.IsTrusted
        ? _timeline.Now(wallSeconds) - _alignment.OffsetSeconds > answers.EndSeconds + _graceSeconds + answers.Events[0].ToleranceSeconds(answers.EndSeconds)
        : wallSeconds > timeoutSeconds + _searchUntilSeconds + _graceSeconds;

    public Scorecard Score()
    {
        if (!_alignment.IsFound)
        {
            return Scorecard.AllFailed(answers, _timeline.LastSeconds is null ? "the board never answered"
                : _heard.Count == 0 ? "the board heard nothing"
                : "the board heard nothing that is in the file");
        }

        var matching = new Matching(answers, _heard, _alignment);
        Trouble[] troubles = [.. _troubles.Select(trouble => trouble with { Seconds = matching.ToFileTime(trouble.Seconds) })];
        return Scorecard.Of(answers, matching, troubles, matching.ToFileTime(_timeline.LastSeconds!.Value));
    }
}

/// <summary>Something that kept the board from hearing, or from being heard.</summary>
internal sealed record Trouble(string What, double Seconds);
