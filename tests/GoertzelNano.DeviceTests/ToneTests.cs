using GoertzelNano.DeviceTests.Support;

namespace GoertzelNano.DeviceTests;

[TestClass]
public class ToneTests
{
    private const int Rate = 8000;
    private const int Start = 300;
    private const int Length = 1500;
    private const string Target = "version = 1\n[tone]\nfrequency = 1000\n";

    [TestMethod]
    [DataRow(1000, "1000")]
    [DataRow(1018, "1000")]
    [DataRow(1023, "")]
    [DataRow(1110, "")]
    public void OnlyAToneWithinTheToleranceIsFound(int hertz, string expected) => Assert.AreEqual(expected, Listen(Target, Sines(hertz, 0), 512).Values);

    [TestMethod]
    public void EdgesAreRightToAHop()
    {
        EventLog log = Listen(Target, Sines(1000, 0), 512);

        Assert.IsTrue(Reference.Abs(log.LastStartSample - Start) <= 64);
        Assert.IsTrue(Reference.Abs(log.LastEndSample - Start - Length) <= 64);
        Assert.AreEqual(0, log.OpenCount);
    }

    [TestMethod]
    public void BothTonesOfAClosePairAreFoundHoweverTheInputIsCut()
    {
        const string Pair = "version = 1\n[tone a]\nfrequency = 440\n[tone b]\nfrequency = 480\n";
        short[] samples = Sines(440, 480);
        EventLog whole = Listen(Pair, samples, samples.Length);

        Assert.AreEqual("440480", whole.Values);
        Assert.AreEqual(whole.ValuesAndTimes, Listen(Pair, samples, 37).ValuesAndTimes);
    }

    [TestMethod]
    public void APatternIsReportedAndItsTonesAreNot()
    {
        const string Chime = "version = 1\n[tone a]\nfrequency = 1000\n[tone b]\nfrequency = 1500\n[pattern chime]\nsteps = a 125 ms, b 125 ms\n";
        short[] samples = new short[2800];
        Reference.AddSine(samples, 200, 1000, 1000.0 / Rate, 4000);
        Reference.AddSine(samples, 1200, 1000, 1500.0 / Rate, 4000);

        Assert.AreEqual("chime", Listen(Chime, samples, 512).Values);
    }

    [TestMethod]
    public void ACtcssToneIsNamed()
    {
        short[] samples = new short[3200];
        Reference.AddSine(samples, 0, samples.Length, 162.2 / Rate, 2000);

        Assert.AreEqual("162.2", Listen("version = 1\n[ctcss]\n", samples, 512).Values);
    }

    [TestMethod]
    public void AFiveToneCallIsReadWithItsRepeatTone()
    {
        int[] tonesHz = { 1060, 2600, 2400, 2200, 1530 };
        short[] samples = new short[3200];
        for (int i = 0; i < tonesHz.Length; i++)
        {
            Reference.AddSine(samples, 100 + (560 * i), 560, (double)tonesHz[i] / Rate, 4000);
        }

        Assert.AreEqual("11095", Listen(Profiles.BuiltInProfiles.Find("zvei1")!, samples, 512).Values);
    }

    private static short[] Sines(int firstHz, int secondHz)
    {
        short[] samples = new short[Start + Length + 600];
        Reference.AddSine(samples, Start, Length, (double)firstHz / Rate, 4000);
        Reference.AddSine(samples, Start, secondHz == 0 ? 0 : Length, (double)secondHz / Rate, 4000);
        return samples;
    }

    private static EventLog Listen(string profile, short[] samples, int piece)
    {
        var log = new EventLog();
        var receiver = new Receiver(Profile.Parse(profile), 1000 * Rate, log);
        for (int offset = 0; offset < samples.Length; offset += piece)
        {
            receiver.Feed(samples, offset, piece < samples.Length - offset ? piece : samples.Length - offset);
        }

        receiver.Finish();
        return log;
    }
}
