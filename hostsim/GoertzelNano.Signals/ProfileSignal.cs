using GoertzelNano.Ctcss;
using GoertzelNano.Patterns;
using GoertzelNano.Settings;
using GoertzelNano.Tones;

namespace GoertzelNano.Signals;

/// <summary>An event that a signal should give.</summary>
internal sealed record ExpectedEvent(string Kind, string Value, double StartSeconds, double EndSeconds);

/// <summary>
/// Builds audio from a profile's own tones, patterns, CTCSS tones and five-tone calls, and notes the events that it should give.
/// Each sound is followed by the silence that it needs. A name that the profile lacks is an <see cref="ArgumentException"/>.
/// </summary>
internal sealed class ProfileSignal(Profile profile, int sampleRateHz, Random random)
{
    private const double PauseMs = 500;

    private readonly ToneSettings? _tones = profile.Detectors.OfType<ToneSettings>().SingleOrDefault();
    private readonly CtcssSettings? _ctcss = profile.Detectors.OfType<CtcssSettings>().SingleOrDefault();
    private readonly SelcallSettings? _selcall = profile.Detectors.OfType<SelcallSettings>().SingleOrDefault();
    private readonly List<float> _samples = [];
    private readonly List<ExpectedEvent> _expected = [];

    /// <summary>The level of each tone.</summary>
    public double LevelDbfs { get; init; } = -16;

    public double OffsetPercent { get; init; }

    /// <summary>Stretches the steps of patterns and the digits of calls.</summary>
    public double TimeScale { get; init; } = 1;

    /// <summary>In the order of their starts.</summary>
    public IReadOnlyList<ExpectedEvent> Expected => [.. _expected.OrderBy(expected => expected.StartSeconds)];

    /// <summary>What <see cref="Add"/> takes: every pattern, reported tone and CTCSS tone, and one call as an example.</summary>
    public IEnumerable<string> Names =>
    [
        .. (_tones?.Patterns ?? []).Select(pattern => pattern.SectionName),
        .. ReportedTones.Select(tone => tone.Hertz),
        .. CtcssTones.Select(CtcssSettings.Name),
        .. _selcall is null ? [] : new[] { string.Concat(Enumerable.Repeat("1233456789", 2))[.._selcall.MinDigits] },
    ];

    private IEnumerable<ToneTarget> ReportedTones => (_tones?.Tones ?? []).Where(tone => tone.Index != ToneTarget.NotReported);

    private IEnumerable<int> CtcssTones => Enumerable.Range(0, CtcssSettings.TonesDeciHz.Length).Where(tone => _ctcss?.Reports(tone) == true);

    private double NowSeconds => (double)_samples.Count / sampleRateHz;

    public float[] ToSamples() => [.. _samples];

    public ProfileSignal Pause(double milliseconds)
    {
        _samples.AddRange(new float[Samples(milliseconds)]);
        return this;
    }

    /// <param name="name">A pattern's name, a tone's name or frequency, a CTCSS frequency or the digits of a call.</param>
    /// <param name="cycles">How often it sounds.</param>
    /// <param name="toneMs">The length of a tone or CTCSS tone. By default it is ample.</param>
    public ProfileSignal Add(string name, int cycles = 1, double? toneMs = null) => AddCycles(name, cycles, toneMs).Pause(PauseMs);

    /// <summary>As <see cref="Add"/>, with no more silence after it than lies between two cycles.</summary>
    public ProfileSignal AddCycles(string name, int cycles = 1, double? toneMs = null)
    {
        name = name.ToLowerInvariant();
        long milliHz = Thousandths.Parse(name);
        Action add = _tones?.Patterns.FirstOrDefault(pattern => pattern.SectionName == name || pattern.Name == name) is { } found ? () => AddCycle(found)
            : ReportedTones.FirstOrDefault(tone => tone.Name == name || tone.FrequencyMilliHz == milliHz) is { } target ? () => AddTone(target, toneMs)
            : CtcssTones.FirstOrDefault(tone => 100 * CtcssSettings.TonesDeciHz[tone] == milliHz, -1) is >= 0 and int ctcss ? () => AddCtcss(ctcss, toneMs)
            : _selcall is not null && name.All(char.IsAsciiDigit) && name.Length >= _selcall.MinDigits && name.Length <= _selcall.MaxDigits ? () => AddCall(name)
            : throw new ArgumentException($"The profile has no '{name}'. It has: {string.Join(", ", Names)}.");
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            add();
        }

        return this;
    }

    private void AddCycle(Pattern pattern)
    {
        double startSeconds = NowSeconds, endSeconds = NowSeconds;
        foreach (Pulse pulse in pattern.Pulses)
        {
            Sound(_tones!.Tones.Where((_, position) => ((pulse.ToneMask >> position) & 1) != 0), TimeScale * pulse.NominalMs);
            endSeconds = NowSeconds;
            Pause(TimeScale * pulse.NominalGapMs);
        }

        _expected.Add(new ExpectedEvent(DetectionKind.Pattern, pattern.Name, startSeconds, endSeconds));
        Pause(pattern.Pulses[^1].HasGap ? 0 : PauseMs);
    }

    private void AddTone(ToneTarget tone, double? milliseconds)
    {
        Sound([tone], milliseconds ?? tone.MinDurationMs + 500);
        Pause(PauseMs + (2 * tone.MaxGapMs));
    }

    private void AddCtcss(int tone, double? milliseconds)
    {
        double startSeconds = NowSeconds;
        AddSines([100 * CtcssSettings.TonesDeciHz[tone]], milliseconds ?? 1000);
        _expected.Add(new ExpectedEvent(DetectionKind.Tone, CtcssSettings.Name(tone), startSeconds, NowSeconds));
        Pause(PauseMs);
    }

    private void AddCall(string digits)
    {
        double startSeconds = NowSeconds;
        int lastTone = -1;
        foreach (char digit in digits)
        {
            lastTone = digit - '0' == lastTone ? SelcallSettings.RepeatTone : digit - '0';
            AddSines([_selcall!.TonesMilliHz[lastTone]], TimeScale * _selcall.LengthMs);
        }

        _expected.Add(new ExpectedEvent(DetectionKind.Pattern, digits, startSeconds, NowSeconds));
        Pause(PauseMs);
    }

    private void Sound(IEnumerable<ToneTarget> tones, double milliseconds)
    {
        double startSeconds = NowSeconds;
        AddSines([.. tones.Select(tone => tone.FrequencyMilliHz)], milliseconds);
        _expected.AddRange(tones.Intersect(ReportedTones).Select(tone => new ExpectedEvent(DetectionKind.Tone, tone.Hertz, startSeconds, NowSeconds)));
    }

    private void AddSines(int[] tonesMilliHz, double milliseconds)
    {
        float[] sound = new float[Samples(milliseconds)];
        foreach (int milliHz in tonesMilliHz)
        {
            Synth.AddSine(sound, sampleRateHz, milliHz / 1000.0 * (1 + (OffsetPercent / 100)), Levels.AmplitudeRatio(LevelDbfs), random.NextPhaseRadians());
        }

        _samples.AddRange(sound);
    }

    private int Samples(double milliseconds) => (int)Math.Round(milliseconds * sampleRateHz / 1000);
}
