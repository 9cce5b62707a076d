using GoertzelNano.Cli.Output;

namespace GoertzelNano.Cli.Scoring;

/// <summary>Pass or fail for each case. Times are seconds into the file.</summary>
internal sealed class Scorecard
{
    private const string NothingElse = "no other events";
    private const string Unbroken = "no reset or loss";

    /// <summary>An echo or a split of the last event comes soon after it.</summary>
    private const double TailSeconds = 0.5;

    private const int MaxListedEvents = 16;

    private readonly (EventLine Case, string? Problem)[] _verdicts;
    private readonly string? _commonProblem;

    private Scorecard(IEnumerable<(EventLine Case, string? Problem)> verdicts, string? commonProblem = null)
    {
        _verdicts = [.. verdicts];
        _commonProblem = commonProblem;
    }

    public bool HasPassed => _verdicts.All(verdict => verdict.Problem is null);

    public static Scorecard AllFailed(Answers answers, string problem) =>
        new((answers.Cases.Length > 0 ? answers.Cases : answers.Events.Select(CaseOf)).Select(test => (test, (string?)problem)), problem);

    /// <param name="heardUntilSeconds">The time of the board's last line.</param>
    public static Scorecard Of(Answers answers, Matching matching, Trouble[] troubles, double heardUntilSeconds)
    {
        var whole = new EventLine(Answers.CaseKind, "", 0, answers.EndSeconds);
        EventLine[] strays = [.. Within(matching.Extra, whole with { EndSeconds = whole.End() + TailSeconds }).Where(IsInNoCase)];
        HashSet<EventLine> missed = [.. matching.Missed];
        return new Scorecard(
        [
            .. answers.Cases.Select(test => (test, ProblemOf(test))),
            .. answers.Events.Where(IsInNoCase).Select(answer => (CaseOf(answer), missed.Contains(answer) ? "missed" : null)),
            (whole with { Value = NothingElse }, Listed("extra", strays)),
            (whole with { Value = Unbroken }, TroubleIn(whole)),
        ]);

        bool IsInNoCase(EventLine line) => !answers.Cases.Any(test => Holds(test, line.Start()));

        string? TroubleIn(EventLine test) => Joined([.. troubles.Where(trouble => Holds(test, trouble.Seconds)).Select(trouble => trouble.What).Distinct()]);

        // Silence passes a reject case only if the board was listening.
        string? ProblemOf(EventLine test) => Joined(
            Listed("missed", Within(matching.Missed, test)),
            Listed("extra", Within(matching.Extra, test)),
            TroubleIn(test),
            heardUntilSeconds < test.End() && Within(answers.Events, test).Length == 0 ? "the board had fallen silent" : null);
    }

    public IEnumerable<EventLine> Lines()
    {
        int failed = _verdicts.Count(verdict => verdict.Problem is not null);
        string tally = HasPassed ? $"PASS: all {_verdicts.Length} cases" : $"FAIL: {_commonProblem ?? $"{failed} of {_verdicts.Length} cases"}";
        return _verdicts
            .Select(verdict => (verdict.Case with { Description = verdict.Problem is null ? "pass" : $"FAIL: {verdict.Problem}" })
                .With("pass", verdict.Problem is null).With("problem", verdict.Problem))
            .Append(new EventLine("summary") { Description = tally }.With("pass", HasPassed).With("passed", _verdicts.Length - failed).With("failed", failed));
    }

    private static EventLine CaseOf(EventLine answer) => new(Answers.CaseKind, $"{answer.Kind} {answer.Value}", answer.StartSeconds, answer.EndSeconds);

    private static bool Holds(EventLine test, double seconds) => seconds >= test.Start() && seconds < test.End();

    private static EventLine[] Within(EventLine[] lines, EventLine test) => [.. lines.Where(line => Holds(test, line.Start()))];

    private static string? Listed(string what, EventLine[] lines) => lines.Length == 0 ? null
        : $"{what} {string.Join(' ', lines.Take(MaxListedEvents).Select(line => line.Value))}"
            + (lines.Length > MaxListedEvents ? $" and {lines.Length - MaxListedEvents} more" : "");

    private static string? Joined(params string?[] problems) => string.Join("; ", problems.OfType<string>()) is { Length: > 0 } all ? all : null;
}
