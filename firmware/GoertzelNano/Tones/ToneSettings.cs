using System.Collections;
using GoertzelNano.Profiles;
using GoertzelNano.Settings;
using GoertzelNano.Streaming;

namespace GoertzelNano.Tones;

/// <summary>All the <c>[tone]</c> sections of a profile, which share one detector.</summary>
internal sealed class ToneSettings : DetectorSettings
{
    private readonly ArrayList _tones = new();

    public int Count => _tones.Count;

    public void Add(Section section, int index)
    {
        section.AllowKeys("frequency");
        _tones.Add(new WatchedTone(section.Require("frequency").AsMilliHz(30, 4000), -55));
    }

    public override WatchedTone[] WatchedTones() => (WatchedTone[])_tones.ToArray(typeof(WatchedTone));

    public override Detector CreateDetector(int sampleRateMilliHz, IDetectionListener listener, bool isBursty) =>
        throw new ProfileException("the tone detector is not written yet");
}
