using GoertzelNano.DeviceTests.Support;

namespace GoertzelNano.DeviceTests;

[TestClass]
public class FskTests
{
    private const int RateHz = 8000;
    private const int LeaderBits = 4;

    [TestMethod]
    [DataRow("bell103", 1270, 1070, 300)]
    [DataRow("bell202", 1200, 2200, 1200)]
    public void ReadsTextWithANulInIt(string profile, int markHz, int spaceHz, int baud)
    {
        Heard heard = Hear(profile, Modulate(new byte[] { 72, 105, 0, 233, 33, 85, 127, 64 }, markHz, spaceHz, baud));
        Assert.AreEqual("72 105 0 233 33 85 127 64 ", heard.Codes);
    }

    [TestMethod]
    public void ReadsCallerId()
    {
        // The number 55, the name "É" in Latin-1, and the checksum.
        Heard heard = Hear("caller-id", Modulate(new byte[] { 0x80, 7, 2, 2, 53, 53, 7, 1, 0xC9, 58 }, 1200, 2200, 1200));
        Assert.AreEqual("53 53 ", heard.Codes);
        Assert.AreEqual(0xC9, (int)heard.Name.ToCharArray()[0]);
    }

    private static Heard Hear(string profile, short[] samples)
    {
        var heard = new Heard();
        var receiver = new Receiver(Profile.BuiltIn(profile), 1000 * RateHz, heard);
        receiver.Feed(samples, 0, samples.Length);
        receiver.Finish();
        return heard;
    }

    private static short[] Modulate(byte[] characters, int markHz, int spaceHz, int baud)
    {
        short[] samples = new short[(LeaderBits + (10 * characters.Length) + 2) * RateHz / baud];
        var random = new SeededRandom(1);
        double turns = 0;
        for (int n = 0; n < samples.Length; n++)
        {
            int bit = (n * baud / RateHz) - LeaderBits;
            bool isMark = bit < 0 || bit >= 10 * characters.Length || ((((characters[bit / 10] << 1) | 0x200) >> (bit % 10)) & 1) != 0;
            turns += (double)(isMark ? markHz : spaceHz) / RateHz;
            samples[n] = (short)((int)(8000 * Reference.Sin(turns)) + random.Next(-800, 800));
        }

        return samples;
    }

    private sealed class Heard : IDetectionListener
    {
        public string Codes { get; private set; } = "";

        public string Name { get; private set; } = "";

        public void OnStarted(Detection detection)
        {
        }

        public void OnEnded(Detection detection)
        {
            Name = detection.GetField("name") ?? Name;
            foreach (char letter in detection.GetCharacters())
            {
                Codes += (int)letter + " ";
            }
        }
    }
}
