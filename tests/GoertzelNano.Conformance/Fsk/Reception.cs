using System.Text;
using GoertzelNano.Audio;
using GoertzelNano.Cli.Output;

namespace GoertzelNano.Conformance.Fsk;

/// <summary>All that the firmware's detector makes of some audio.</summary>
internal sealed class Reception : IDetectionListener
{
    public const int RateHz = 8000;

    private readonly double _sampleRateHz;

    public Reception(string profileName, float[] audio, double sampleRateHz = RateHz)
        : this(Profile.BuiltIn(profileName), audio, sampleRateHz)
    {
    }

    public Reception(Profile profile, float[] audio, double sampleRateHz = RateHz)
    {
        _sampleRateHz = sampleRateHz;
        var receiver = new Receiver(profile, (int)(1000 * sampleRateHz), this);
        receiver.Feed(Q15.FromFloats(audio), 0, audio.Length);
        receiver.Finish();
    }

    public List<EventLine> Events { get; } = [];

    public string Text => string.Concat(OfKind(DetectionKind.Text).Select(line => line.Value));

    /// <summary>Text as the detector reports it: one character for each byte.</summary>
    public static string AsText(byte[] bytes) => Encoding.Latin1.GetString(bytes);

    public static byte[] AsBytes(string text) => Encoding.Latin1.GetBytes(text);

    public EventLine[] OfKind(string kind) => [.. Events.Where(line => line.Kind == kind)];

    public long Sum(string fieldName) => Events.SelectMany(line => line.Fields).Where(field => field.Name == fieldName).Sum(field => (long)field.Value);

    void IDetectionListener.OnStarted(Detection detection)
    {
    }

    void IDetectionListener.OnEnded(Detection detection) => Events.Add(EventLine.From(detection, _sampleRateHz));
}
