using GoertzelNano.Outputs;
using GoertzelNano.Profiles;
using GoertzelNano.Settings;
using GoertzelNano.Streaming;

namespace GoertzelNano;

/// <summary>What to listen for, and which pins react.</summary>
public sealed class Profile
{
    /// <summary>The profile that runs when none is chosen.</summary>
    internal const string DefaultName = "dtmf";

    internal readonly DetectorSettings[] Detectors;

    /// <summary>How many tones and patterns it reports. The <see cref="Detection.Index"/> of either kind is below this.</summary>
    internal readonly int TargetCount;

    /// <summary>The tones come before this index, and the patterns from it on.</summary>
    internal readonly int FirstPatternIndex;

    internal readonly OutputRule[] Outputs;

    private readonly string[] _sectionKinds;

    internal Profile(ProfileReader reader)
    {
        Detectors = reader.Detectors();
        TargetCount = reader.TargetCount;
        FirstPatternIndex = reader.FirstPatternIndex;
        Outputs = reader.Outputs;
        _sectionKinds = reader.SectionKinds;
    }

    /// <summary>Reads a profile from the text of its file.</summary>
    /// <exception cref="ProfileException">The text is no valid profile.</exception>
    public static Profile Parse(string text) => new(new ProfileReader(SettingsFile.Parse(text)));

    /// <summary>Reads a built-in profile, such as <c>dtmf</c> or <c>smoke-alarm</c>.</summary>
    /// <exception cref="ProfileException">No built-in profile has that name.</exception>
    public static Profile BuiltIn(string name) => Parse(BuiltInProfiles.Find(name)
        ?? throw new ProfileException("no built-in profile is called " + SettingsText.Quote(name)));

    /// <summary>Whether it has a section of a kind, such as <c>dtmf</c> or <c>fsk</c>.</summary>
    internal bool Has(string sectionKind) => SettingsText.Find(_sectionKinds, sectionKind) >= 0;

    /// <exception cref="ProfileException">The rate, or sampling in bursts, cannot carry the profile.</exception>
    internal Detector[] CreateDetectors(int sampleRateMilliHz, IDetectionListener listener, bool isBursty)
    {
        var detectors = new Detector[Detectors.Length];
        for (int i = 0; i < detectors.Length; i++)
        {
            detectors[i] = Detectors[i].CreateDetector(sampleRateMilliHz, listener, isBursty);
        }

        return detectors;
    }
}
