using GoertzelNano.App.Sources;

namespace GoertzelNano.App.Outputs;

/// <summary>An event's line is printed when it ends. A tone may go on for minutes, so one that lasts gets a line of its own first.</summary>
internal sealed class OngoingLog : IDetectionListener
{
    private const long LongMicros = 2_000_000;

    /// <summary>The open tones and patterns that have had no such line, by their index.</summary>
    private readonly Detection?[] _untold;

    public OngoingLog(Profile profile)
    {
        _untold = new Detection?[profile.TargetCount];
    }

    public void OnStarted(Detection detection) => Keep(detection, detection);

    public void OnEnded(Detection detection) => Keep(detection, null);

    public void Report(SampleSource source)
    {
        for (int i = 0; i < _untold.Length; i++)
        {
            if (_untold[i] is { } open && source.NowMicros - source.MicrosAt(open.Start) >= LongMicros)
            {
                SerialLog.Message("note", open.Kind + " " + open.Value + " is sounding");
                _untold[i] = null;
            }
        }
    }

    private void Keep(Detection detection, Detection? kept)
    {
        if (_untold.Length > 0 && (detection.Kind == DetectionKind.Tone || detection.Kind == DetectionKind.Pattern))
        {
            _untold[detection.Index] = kept;
        }
    }
}
