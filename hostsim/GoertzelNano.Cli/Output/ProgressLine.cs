namespace GoertzelNano.Cli.Output;

/// <summary>One line on a terminal that is written over and over. A short run never shows it.</summary>
internal sealed class ProgressLine(TextWriter terminal, TimeProvider clock)
{
    private static readonly TimeSpan FirstShown = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.1);

    private readonly long _started = clock.GetTimestamp();
    private TimeSpan _due = FirstShown;
    private int _shownLength;

    /// <param name="file">Counted from 0.</param>
    /// <param name="fraction">How much of the file is done, or null for a pipe, which shows nothing.</param>
    public void Show(int file, int fileCount, double? fraction)
    {
        TimeSpan elapsed = clock.GetElapsedTime(_started);
        if (elapsed >= _due && fraction is double known)
        {
            _due = elapsed + Interval;
            string text = (fileCount > 1 ? $"file {file + 1} of {fileCount}: " : "") + $"{(int)(100 * Math.Min(known, 1))} %";
            terminal.Write("\r" + text.PadRight(_shownLength));
            _shownLength = Math.Max(_shownLength, text.Length);
        }
    }

    /// <summary>Call this before anything else is printed.</summary>
    public void Clear()
    {
        if (_shownLength > 0)
        {
            terminal.Write("\r" + new string(' ', _shownLength) + "\r");
            _shownLength = 0;
        }
    }
}
