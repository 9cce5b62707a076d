using GoertzelNano.Ctcss;
using GoertzelNano.Dtmf;
using GoertzelNano.Patterns;
using GoertzelNano.Profiles;
using GoertzelNano.Settings;
using GoertzelNano.Tones;

namespace GoertzelNano.Outputs;

/// <summary>Reads lists such as <c>pattern smoke-alarm, code *42#</c>, and refuses an event that the profile can never give.</summary>
internal sealed class TriggerReader
{
    public const int MaxCodeKeys = 15;

    private const int MaxTriggers = 8;
    private const string Digits = "0123456789";

    private readonly ProfileReader _profile;

    public TriggerReader(ProfileReader profile)
    {
        _profile = profile;
    }

    public Trigger[] Read(Setting list)
    {
        Setting[] parts = list.Split(',', MaxTriggers);
        var triggers = new Trigger[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            string text = parts[i].Text;
            int space = text.IndexOf(' ');
            triggers[i] = Read(list.Part(space < 0 ? text : text.Substring(0, space)), list.Part(space < 0 ? "" : text.Substring(space)));
        }

        return triggers;
    }

    /// <returns>The value in upper case, or null if it is empty.</returns>
    private static string? Symbols(Setting value, string allowed, int minLength, int maxLength)
    {
        string symbols = value.Text.ToUpper();
        bool fits = symbols.Length >= minLength && symbols.Length <= maxLength;
        for (int i = 0; i < symbols.Length; i++)
        {
            fits &= allowed.IndexOf(symbols[i]) >= 0;
        }

        if (!fits && symbols.Length > 0)
        {
            throw value.Error(SettingsText.Quote(value.Text) + " is not " + minLength + (minLength == maxLength ? "" : " to " + maxLength) + " of " + allowed);
        }

        return symbols.Length == 0 ? null : symbols;
    }

    private Trigger Read(Setting kind, Setting value)
    {
        switch (kind.AsChoice("tone", "pattern", "key", "code", "ctcss", "call", "carrier", "caller-id"))
        {
            case 0:
                return new Trigger(DetectionKind.Tone, ToneIndex(value), null);
            case 1:
                return new Trigger(DetectionKind.Pattern, PatternIndex(value), null);
            case 2:
                Require(kind, "dtmf");
                return new Trigger(DetectionKind.Key, Trigger.AnyIndex, Symbols(value, Keypad.Names, 1, 1));
            case 3:
                Require(kind, "dtmf");
                string code = Symbols(value, Keypad.Names, 1, MaxCodeKeys) ?? throw kind.Error("'code' needs its keys, as in 'code *42#'");
                return new Trigger(DetectionKind.Key, Trigger.AnyIndex, null, code);
            case 4:
                Require(kind, "ctcss");
                return CtcssTrigger(_profile.Ctcss!, value);
            case 5:
                Require(kind, "selcall");
                SelcallSettings selcall = _profile.Selcall!;
                return new Trigger(DetectionKind.Pattern, selcall.Index, Symbols(value, Digits, selcall.MinDigits, selcall.MaxDigits));
            case 6:
                Require(kind, "fsk");
                return value.Text.Length == 0 ? new Trigger(DetectionKind.Carrier, Trigger.AnyIndex, null) : throw value.Error("'carrier' takes no value");
            default:
                Require(kind, "fsk");
                return _profile.Fsk!.IsCallerId
                    ? new Trigger(DetectionKind.CallerId, Trigger.AnyIndex, Symbols(value, Digits, 1, 20))
                    : throw kind.Error("'caller-id' needs 'message = caller-id' in [fsk]");
        }
    }

    private static Trigger CtcssTrigger(CtcssSettings ctcss, Setting value)
    {
        if (value.Text.Length == 0)
        {
            return new Trigger(DetectionKind.Tone, ctcss.Index, null);
        }

        int tone = CtcssSettings.ReadTone(value);
        return ctcss.Reports(tone)
            ? new Trigger(DetectionKind.Tone, ctcss.Index, CtcssSettings.Name(tone))
            : throw value.Error(CtcssSettings.Name(tone) + " is not among the tones of [ctcss]");
    }

    private void Require(Setting kind, string sectionKind)
    {
        if (SettingsText.Find(_profile.SectionKinds, sectionKind) < 0)
        {
            throw kind.Error(SettingsText.Quote(kind.Text) + " needs a [" + sectionKind + "] section");
        }
    }

    private int ToneIndex(Setting name)
    {
        foreach (ToneTarget tone in _profile.Tones.Tones)
        {
            if (tone.Name == name.Text)
            {
                return tone.Index != ToneTarget.NotReported ? tone.Index : throw name.Error("that tone is not reported: give it 'report = yes'");
            }
        }

        throw name.Error("no [tone] is called " + SettingsText.Quote(name.Text));
    }

    private int PatternIndex(Setting name)
    {
        foreach (Pattern pattern in _profile.Tones.Patterns)
        {
            if (pattern.Name == name.Text)
            {
                return pattern.Index;
            }
        }

        throw name.Error("no [pattern] is reported as " + SettingsText.Quote(name.Text));
    }
}
