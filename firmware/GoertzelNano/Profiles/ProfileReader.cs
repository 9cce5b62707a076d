using System.Collections;
using GoertzelNano.Dtmf;
using GoertzelNano.Settings;
using GoertzelNano.Tones;

namespace GoertzelNano.Profiles;

/// <summary>Gives a profile's sections their meaning. It reports the first problem of each section.</summary>
internal sealed class ProfileReader
{
    public const int Version = 1;

    public readonly string[] SectionKinds;
    public int TargetCount;

    private readonly ArrayList _detectors = new();
    private readonly ToneSettings _tones = new();
    private ProfileException? _firstProblem;
    private ProfileException? _lastProblem;

    public ProfileReader(Section[] sections)
    {
        ReadTop(sections[0]);
        SectionKinds = new string[sections.Length];
        for (int i = 1; i < sections.Length; i++)
        {
            SectionKinds[i] = sections[i].Kind;
            TryRead(sections[i]);
        }

        if (_firstProblem != null)
        {
            throw _firstProblem;
        }

        if (_tones.Count > 0)
        {
            _detectors.Add(_tones);
        }

        if (_detectors.Count == 0)
        {
            throw new ProfileException("the profile listens for nothing: add a section such as [tone] or [dtmf]");
        }
    }

    public DetectorSettings[] Detectors()
    {
        var detectors = new DetectorSettings[_detectors.Count];
        for (int i = 0; i < detectors.Length; i++)
        {
            detectors[i] = (DetectorSettings)_detectors[i];
        }

        return detectors;
    }

    private static void ReadTop(Section top)
    {
        // The version comes first, because a later one may have other keys.
        Setting? version = top.Find("version");
        if (version != null && version.AsInteger(1, int.MaxValue) != Version)
        {
            throw version.Error("this release reads version " + Version + " only");
        }

        top.AllowKeys("version");
        top.Require("version");
    }

    private void TryRead(Section section)
    {
        try
        {
            Read(section);
            section.RejectUnread();
        }
        catch (ProfileException problem)
        {
            if (_lastProblem != null)
            {
                _lastProblem.Next = problem;
            }

            _firstProblem ??= problem;
            _lastProblem = problem;
        }
    }

    private void Read(Section section)
    {
        switch (section.Kind)
        {
            case "tone":
                _tones.Add(section, TargetCount++);
                break;
            case "dtmf":
                _detectors.Add(new DtmfSettings(Single(section)));
                break;
            default:
                throw section.Error("is no kind of section; there are tone, pattern, ctcss, selcall, dtmf, fsk and output");
        }
    }

    /// <summary>Refuses a name on a section of which a profile has one at most.</summary>
    private static Section Single(Section section) => section.Name.Length == 0 ? section : throw section.Error("takes no name");
}
