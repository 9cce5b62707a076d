using GoertzelNano.Signals;
using GoertzelNano.Tones;

namespace GoertzelNano.Cli.Profiles;

/// <summary>Audio that makes a profile work hard: its own signals, all its frequencies at once, and loud noise.</summary>
internal static class LoadSignal
{
    public const int RateHz = 8000;

    private const int MaxNames = 8;
    private const double MaxCycleMs = 8000;
    private const double TextSeconds = 3;
    private const int StretchSamples = 2 * RateHz;

    public static float[] For(Profile profile)
    {
        var random = new Random(1);
        double longestMs = profile.Detectors.OfType<ToneSettings>().SelectMany(tones => tones.Patterns)
            .Select(pattern => (double)pattern.Pulses.Sum(pulse => pulse.NominalMs + pulse.NominalGapMs)).Append(MaxCycleMs).Max();
        var own = new ProfileSignal(profile, RateHz, random) { TimeScale = MaxCycleMs / longestMs };
        foreach (string name in own.Names.Take(MaxNames))
        {
            own.Add(name, toneMs: 1000);
        }

        float[] keys = new DtmfSignal(RateHz, random).Dial(profile.Has("dtmf") ? DtmfSignal.AllKeys : "", new DtmfKeying()).ToSamples();
        float[] chord = new float[StretchSamples], noise = new float[StretchSamples];
        int[] tonesMilliHz = [.. profile.Detectors.SelectMany(detector => detector.WatchedTones()).Select(tone => tone.FrequencyMilliHz)];
        foreach (int milliHz in tonesMilliHz)
        {
            Synth.AddSine(chord, RateHz, milliHz / 1000.0, 0.7 / tonesMilliHz.Length, random.NextPhaseRadians());
        }

        Synth.AddWhiteNoise(noise, 0.1, random);
        return [.. own.ToSamples(), .. keys, .. Text(profile), .. chord, .. noise];
    }

    private static float[] Text(Profile profile) => FskModulator.For(profile) is { } modulator
        ? modulator.Send(Enumerable.Range(0, (int)(TextSeconds * modulator.Baud / 10)).Select(index => (byte)('!' + (index % 90))), RateHz)
        : [];
}
