using GoertzelNano.Cli.Output;

namespace GoertzelNano.Cli.Scoring;

/// <summary>Pairs the answers with what was heard. It goes through the file in order, and follows the drift between the two clocks.</summary>
internal sealed class Matching
{
    /// <summary>An error after this long without a match is all put down to drift. After less, a part of it is jitter.</summary>
    private const double TrackingSeconds = 0.5;

    private readonly EventLine[] _heard;
    private readonly bool[] _isTaken;
    private readonly double _firstOffsetSeconds;
    private readonly List<(double BoardSeconds, double OffsetSeconds)> _offsets = [];
    private double _offsetSeconds;
    private double _comparedAtSeconds;

    public Matching(Answers answers, IEnumerable<EventLine> heard, Alignment alignment)
    {
        _heard = [.. heard.OrderBy(line => line.Start())];
        _isTaken = new bool[_heard.Length];
        _firstOffsetSeconds = _offsetSeconds = alignment.OffsetSeconds;
        _comparedAtSeconds = alignment.AnchorSeconds;
        Missed = [.. answers.Events.Where(answer => !(answer.Kind == DetectionKind.Text ? TakeText(answer) : Take(answer)))];
        Extra = [.. _heard.Where((_, index) => !_isTaken[index]).Select(line => line.Shifted(ToFileTime(line.Start()) - line.Start()))];
    }

    public EventLine[] Missed { get; }

    /// <summary>The events that match no answer, in the file's time. Some may lie before or after the file.</summary>
    public EventLine[] Extra { get; }

    public double ToFileTime(double boardSeconds)
    {
        int next = _offsets.BinarySearch((boardSeconds, double.PositiveInfinity));
        return boardSeconds - (~next > 0 ? _offsets[~next - 1].OffsetSeconds : _firstOffsetSeconds);
    }

    private bool Take(EventLine answer)
    {
        double dueSeconds = answer.Start() + _offsetSeconds;
        double toleranceSeconds = answer.ToleranceSeconds(answer.Start() - _comparedAtSeconds);
        int match = _heard.Between(dueSeconds - toleranceSeconds, dueSeconds + toleranceSeconds)
            .Where(index => !_isTaken[index] && _heard[index].IsLike(answer) && LastsAsLong(_heard[index], answer))
            .OrderBy(index => Math.Abs(_heard[index].Start() - dueSeconds))
            .FirstOrDefault(-1);
        if (match >= 0)
        {
            _isTaken[match] = true;
            Follow(answer, _heard[match].Start() - dueSeconds);
        }

        return match >= 0;
    }

    private bool TakeText(EventLine answer)
    {
        double dueSeconds = answer.Start() + _offsetSeconds;
        double toleranceSeconds = answer.ToleranceSeconds(answer.End() - _comparedAtSeconds);
        double endSeconds = answer.End() + _offsetSeconds + toleranceSeconds;
        List<int> pieces = [];
        int length = 0;
        foreach (int index in _heard.Between(dueSeconds - toleranceSeconds, endSeconds).Where(index => !_isTaken[index] && _heard[index].Kind == answer.Kind))
        {
            if (length < answer.Value!.Length)
            {
                pieces.Add(index);
                length += _heard[index].Value!.Length;
            }
        }

        if (pieces.Count == 0 || string.Concat(pieces.Select(index => _heard[index].Value)) != answer.Value)
        {
            return false;
        }

        pieces.ForEach(index => _isTaken[index] = true);
        Follow(answer, _heard[pieces[0]].Start() - dueSeconds);
        return true;
    }

    // Only a tone's length is a measurement. The other kinds are right or wrong by their value.
    private static bool LastsAsLong(EventLine heard, EventLine answer)
    {
        double seconds = answer.End() - answer.Start();
        return answer.Kind != DetectionKind.Tone || Math.Abs(heard.End() - heard.Start() - seconds) <= answer.ToleranceSeconds(seconds);
    }

    private void Follow(EventLine answer, double errorSeconds)
    {
        _offsetSeconds += errorSeconds * Math.Min(1, Math.Abs(answer.Start() - _comparedAtSeconds) / TrackingSeconds);
        _comparedAtSeconds = answer.Start();
        _offsets.Add((answer.Start() + _offsetSeconds, _offsetSeconds));
    }
}
