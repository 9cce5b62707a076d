using GoertzelNano.Outputs;
using GoertzelNano.Profiles;
using GoertzelNano.Settings;
using GoertzelNano.Tones;

namespace GoertzelNano.DeviceTests;

/// <summary>The interpreter's strings differ from the desktop's at their edges, so the parser runs there too.</summary>
[TestClass]
public class ProfileTests
{
    [TestMethod]
    public void EveryBuiltInProfileParses()
    {
        foreach (string name in BuiltInProfiles.Names())
        {
            Assert.IsTrue(Profile.BuiltIn(name).Detectors.Length > 0);
        }
    }

    [TestMethod]
    public void UnitsCaseAndSpacesAreRead()
    {
        Profile profile = Profile.Parse("  VERSION=1\r\n\r\n[ Tone  Horn ] ; note\r\n\tFrequency = 2.8 - 3.5 kHz \rMIN-DURATION=0.25s");
        ToneTarget tone = ((ToneSettings)profile.Detectors[0]).Tones[0];

        Assert.AreEqual("horn", tone.Name);
        Assert.AreEqual("3150", tone.Hertz);
        Assert.AreEqual(350_000, tone.ToleranceMilliHz);
        Assert.AreEqual(250, tone.MinDurationMs);
    }

    [TestMethod]
    public void Utf16AndByteOrderMarksAreDecoded()
    {
        Assert.AreEqual("a=1", SettingsText.Decode(new byte[] { 0xFF, 0xFE, 0x61, 0, 0x3D, 0, 0x31, 0 }));
        Assert.AreEqual("a ?", SettingsText.Decode(new byte[] { 0xEF, 0xBB, 0xBF, 0x61, 0xC2, 0xA0, 0xC3, 0xA9 }));
        Assert.AreEqual("", SettingsText.Decode(new byte[] { 0xFF, 0xFE }));
    }

    [TestMethod]
    [DataRow("", "line 1: a profile begins with 'version = 1'")]
    [DataRow("version = 1\n[", "line 2: expected [kind] or [kind name], not '['")]
    [DataRow("version = 1\n[tone]\nfrequency = 88.5-", "line 3: frequency: '' is not a number in Hz")]
    [DataRow("version = 1\n[tone]\nfrequency = hz", "line 3: frequency: 'hz' is not a number in Hz")]
    [DataRow("version = 1\n[tone a]\nfrequency = 440\n[pattern p]\nsteps = a 1 s,", "line 5: steps: '' is no step such as 'beep 500 ms' or 'off 1-2 s'")]
    [DataRow("version = 1\n[dtmf]\n[output]\npin = 4\non = code", "line 5: on: 'code' needs its keys, as in 'code *42#'")]
    public void ABadFileNamesItsLine(string text, string expected)
    {
        string message = "";
        try
        {
            Profile.Parse(text);
        }
        catch (ProfileException problem)
        {
            message = problem.Message;
        }

        Assert.AreEqual(expected, message);
    }

    [TestMethod]
    public void ACodeActsOnItsLastKey()
    {
        var output = new OutputSwitch(Profile.Parse("version = 1\n[dtmf]\n[output]\npin = 4\non = code *a#\naction = latch").Outputs[0]);
        foreach (string key in new[] { "1", "*", "A", "#" })
        {
            Assert.IsFalse(output.IsActive);
            output.OnStarted(new Detection(DetectionKind.Key) { ValueText = key }, 0);
        }

        Assert.IsTrue(output.IsActive);
    }
}
