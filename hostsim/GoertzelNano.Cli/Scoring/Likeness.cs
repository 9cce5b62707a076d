using System.Globalization;
using GoertzelNano.Cli.Output;

namespace GoertzelNano.Cli.Scoring;

/// <summary>When an event that a board reported counts as one of the answers.</summary>
internal static class Likeness
{
    /// <summary>How far the player's clock may run from the board's. Crystals differ by a tenth of this at most.</summary>
    private const double MaxDrift = 0.003;

    /// <summary>Under half the shortest time from key to key.</summary>
    private const double KeyToleranceSeconds = 0.04;

    /// <summary>A low tone or a pattern shows its edges only roughly.</summary>
    private const double OtherToleranceSeconds = 0.5;

    public static double Start(this EventLine line) => line.StartSeconds!.Value;

    public static double End(this EventLine line) => line.EndSeconds!.Value;

    public static EventLine Shifted(this EventLine line, double seconds) =>
        line with { StartSeconds = line.StartSeconds + seconds, EndSeconds = line.EndSeconds + seconds };

    /// <summary>The positions of the lines that start in a stretch of time. The lines are in order.</summary>
    public static IEnumerable<int> Between(this EventLine[] lines, double fromSeconds, double toSeconds)
    {
        int first = ~lines.AsSpan().BinarySearch(new JustBefore(fromSeconds));
        return Enumerable.Range(first, lines.Length - first).TakeWhile(index => lines[index].Start() <= toSeconds);
    }

    /// <param name="secondsAdrift">How long it has been since the two clocks were last compared.</param>
    public static double ToleranceSeconds(this EventLine line, double secondsAdrift) =>
        (line.Kind == DetectionKind.Key ? KeyToleranceSeconds : OtherToleranceSeconds) + (MaxDrift * Math.Abs(secondsAdrift));

    /// <summary>Compares all but the times. Text comes in pieces, and the first stands for the whole.</summary>
    public static bool IsLike(this EventLine heard, EventLine answer) => heard.Kind == answer.Kind && answer.Kind switch
    {
        DetectionKind.Text => answer.Value!.StartsWith(heard.Value!, StringComparison.Ordinal),
        DetectionKind.Tone => Hertz(heard) == Hertz(answer),
        _ => heard.Value == answer.Value && answer.Fields.All(heard.Fields.Contains),
    };

    private static double Hertz(EventLine tone) => double.TryParse(tone.Value, CultureInfo.InvariantCulture, out double hertz) ? hertz : double.NaN;

    private readonly record struct JustBefore(double Seconds) : IComparable<EventLine>
    {
        public int CompareTo(EventLine? other) => Seconds <= other!.Start() ? -1 : 1;
    }
}
