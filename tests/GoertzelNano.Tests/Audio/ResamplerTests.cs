using GoertzelNano.Audio;

namespace GoertzelNano.Tests.Audio;

[TestClass]
public sealed class ResamplerTests
{
    [TestMethod]
    [DataRow(4000, 8000, 1700)]
    [DataRow(8000, 44100, 3600)]
    [DataRow(8001, 8000, 1000)]
    [DataRow(11025, 8000, 3600)]
    [DataRow(16000, 8000, 3600)]
    [DataRow(44100, 8000, 697)]
    [DataRow(44100, 8000, 3600)]
    [DataRow(48000, 8000, 3600)]
    [DataRow(192000, 8000, 3600)]
    public void ToneKeepsItsLevelPhaseAndLength(int fromHz, int toHz, int toneHz)
    {
        float[] resampled = new MemoryAudio(OneSecondOf(toneHz, fromHz), fromHz).Resampled(toHz).ReadToEnd();

        float[] expected = OneSecondOf(toneHz, toHz);
        Assert.HasCount(expected.Length, resampled);
        Assert.IsLessThan(0.02, Middle(resampled).Zip(Middle(expected), (actual, ideal) => Math.Abs(actual - ideal)).Max());
    }

    [TestMethod]
    [DataRow(11025, 4400)]
    [DataRow(44100, 4400)]
    [DataRow(44100, 7303)]
    [DataRow(44101, 4400)]
    [DataRow(48000, 9209)]
    [DataRow(192000, 64697)]
    public void AliasesAreEightyDecibelsDown(int fromHz, int toneHz)
    {
        float[] resampled = new MemoryAudio(OneSecondOf(toneHz, fromHz), fromHz).Resampled(8000).ReadToEnd();

        Assert.IsLessThan(1e-4, Middle(resampled).Max(Math.Abs));
    }

    [TestMethod]
    [DataRow(8001, 8000)]
    [DataRow(8000, 31750)]
    [DataRow(44100, 8000)]
    [DataRow(767_999, 8000)]
    public void ToneInsideThePassBandIsRightToTheAdcsTwelveBits(int fromHz, int toHz)
    {
        float[] resampled = new MemoryAudio(OneSecondOf(2900, fromHz), fromHz).Resampled(toHz).ReadToEnd();

        Assert.IsLessThan(1.0 / 4096, Middle(resampled).Zip(Middle(OneSecondOf(2900, toHz)), (actual, ideal) => Math.Abs(actual - ideal)).Max());
    }

    [TestMethod]
    [DataRow(4000, 1)]
    [DataRow(44100, 1)]
    [DataRow(44101, 1000)]
    public void HowTheInputIsCutChangesOnlyTheRounding(int fromHz, int pieceSamples)
    {
        float[] input = OneSecondOf(697, fromHz)[..2345];
        var resampler = new Resampler(fromHz, 8000);

        float[] inPieces = [.. input.Chunk(pieceSamples).SelectMany(piece => resampler.Process(piece).ToArray()), .. resampler.Flush().Span];

        float[] atOnce = new MemoryAudio(input, fromHz).Resampled(8000).ReadToEnd();
        Assert.HasCount((int)Math.Ceiling(input.Length * 8000.0 / fromHz), inPieces);
        Assert.IsLessThan(1e-6, atOnce.Zip(inPieces, (whole, pieced) => Math.Abs(whole - pieced)).Max());
    }

    private static float[] OneSecondOf(int toneHz, int rateHz) =>
        [.. Enumerable.Range(0, rateHz).Select(n => (float)Math.Sin(2 * Math.PI * toneHz * n / rateHz))];

    private static float[] Middle(float[] samples) => samples[(samples.Length / 10)..^(samples.Length / 10)];
}
