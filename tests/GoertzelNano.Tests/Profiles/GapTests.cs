using GoertzelNano.Audio;

namespace GoertzelNano.Tests.Profiles;

/// <summary>The end of the input is silence. A gap is not: what it cuts off must not pass for something shorter.</summary>
[TestClass]
public sealed class GapTests
{
    private const int RateHz = 8000;

    [TestMethod]
    [DataRow("smoke-alarm", 3, 0.5, 3100, "smoke-alarm")]
    [DataRow("smoke-alarm", 4, 0.5, 3100, "")]
    [DataRow("co-alarm", 4, 0.1, 3100, "co-alarm")]
    [DataRow("fax", 1, 0.5, 1100, "cng")]
    public void TheEndOfTheInputIsALastCyclesRest(string name, int pulses, double beat, double hertz, string expected)
    {
        Scene scene = new Scene((((2 * pulses) - 1) * beat) + 0.001).Pulses(0, pulses, beat, beat, hertz);

        Assert.AreEqual(expected, Listener.Values(Listener.Run(Profile.BuiltIn(name), scene.Samples)));
    }

    [TestMethod]
    public void TheBeepsAfterAGapAreNoAlarmUntilARestIsHeard()
    {
        Scene scene = new Scene(14).Pulses(0, 8, 0.5, 0.5, 3100).Pulses(9, 3, 0.5, 0.5, 3100);

        Assert.AreEqual(9, RunWithGap(Profile.BuiltIn("smoke-alarm"), scene, 3.7, 4.7).Single().StartSeconds, 0.03);
    }

    [TestMethod]
    [DataRow(1.0, 1.5)]
    [DataRow(2.0, 2.5)]
    public void AToneThatAGapCutsIsNoShorterTone(double gapStartSeconds, double gapEndSeconds)
    {
        Profile profile = Profile.Parse("version = 1\n[tone a]\nfrequency = 1000\n[pattern p]\nsteps = a 1 s");

        Assert.IsEmpty(RunWithGap(profile, new Scene(4).Tone(0, 3.5, 1000), gapStartSeconds, gapEndSeconds));
    }

    [TestMethod]
    public void AStepOfAnyLengthEndsAtAGapAndBeginsAgain() =>
        Assert.AreEqual("ced ced", Listener.Values(RunWithGap(Profile.BuiltIn("fax"), new Scene(6).Tone(0, 5.5, 2100), 2.5, 3)));

    [TestMethod]
    [DataRow(0.85, 1.0, "")]
    [DataRow(0.3, 0.62, "")]
    [DataRow(0.1, 0.3, "1234567")]
    [DataRow(1.2, 1.4, "1234567")]
    public void APartOfACallIsNoCall(double gapStartSeconds, double gapEndSeconds, string expected)
    {
        var scene = new Scene(2);
        foreach ((int digit, int hertz) in ((int[])[1060, 1160, 1270, 1400, 1530, 1670, 1830]).Index())
        {
            scene.Tone(0.5 + (0.07 * digit), 0.07, hertz);
        }

        Assert.AreEqual(expected, Listener.Values(RunWithGap(Profile.BuiltIn("zvei1"), scene, gapStartSeconds, gapEndSeconds)));
    }

    private static List<Heard> RunWithGap(Profile profile, Scene scene, double startSeconds, double endSeconds)
    {
        short[] samples = Q15.FromFloats(scene.Samples);
        int start = (int)(startSeconds * RateHz), end = (int)(endSeconds * RateHz);
        var listener = new Listener(profile);
        listener.Receiver.Feed(samples, 0, start);
        listener.Receiver.Skip(end - start);
        return listener.Hear(samples[end..]);
    }
}
