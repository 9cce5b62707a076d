using GoertzelNano.Audio;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests.Audio;

/// <summary>SciPy's WAV samples. The expected values are those of their manifest.</summary>
[TestClass]
public sealed class RecordingTests
{
    [TestMethod]
    [DataRow("44100Hz-le-1ch-4bytes", 44100, 1, 4410)]
    [DataRow("44100Hz-2ch-32bit-float-le", 44100, 2, 441)]
    [DataRow("48000Hz-2ch-64bit-float-le-wavex", 48000, 2, 480)]
    [DataRow("8000Hz-le-2ch-1byteu", 8000, 2, 800)]
    [DataRow("8000Hz-le-3ch-5S-24bit", 8000, 3, 5)]
    [DataRow("8000Hz-le-4ch-9S-12bit", 8000, 4, 9)]
    [DataRow("8000Hz-le-1ch-1byte-ulaw", 8000, 1, 9)]
    public void HasItsFormatAndLength(string name, int rateHz, int channels, int frames)
    {
        using AudioReader reader = AudioReader.Open(Sample(name), warning => Assert.Fail(warning));

        Assert.AreEqual((rateHz, channels, frames), (reader.SampleRateHz, reader.Channels, reader.Mono().ReadToEnd().Length));
    }

    [TestMethod]
    [DataRow("44100Hz-be-1ch-4bytes")]
    [DataRow("44100Hz-le-1ch-4bytes-rf64")]
    public void HasTheSamplesOfThePlainFile(string name) =>
        CollectionAssert.AreEqual(AudioReader.ReadMono(Sample("44100Hz-le-1ch-4bytes")), AudioReader.ReadMono(Sample(name)));

    [TestMethod]
    public void TwentyFourBitsSpanFullScale() =>
        CollectionAssert.AreEqual(new[] { -1, -0.5f, 0, 0.5f, 0x7FFFFF / 8388608f }, AudioReader.ReadMono(Sample("8000Hz-le-3ch-5S-24bit"), channel: 0));

    [TestMethod]
    public void EarlyEndGivesAWarningAndTheStartOfThePlainFile()
    {
        List<string> warnings = [];

        float[] samples = AudioReader.ReadMono(Sample("44100Hz-le-1ch-4bytes-early-eof"), warn: warnings.Add);

        CollectionAssert.AreEqual(AudioReader.ReadMono(Sample("44100Hz-le-1ch-4bytes"))[..236], samples);
        Assert.Contains("cut off", warnings.Single());
    }

    private static string Sample(string name) => Needs.Recording($"wav-format/test-{name}.wav");
}
