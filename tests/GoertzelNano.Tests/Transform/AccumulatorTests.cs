using System.Numerics;
using GoertzelNano.Transform;
using static GoertzelNano.Tests.Transform.DirectDft;

namespace GoertzelNano.Tests.Transform;

[TestClass]
public class AccumulatorTests
{
    private static readonly double[] Hertz = [697.3, 2000, -50.5];
    private static readonly Frequencies Tones = Frequencies.FromHertz(Hertz, 8000);

    [TestMethod]
    [DataRow(1)]
    [DataRow(205)]
    [DataRow(1024)]
    [DataRow(2500)]
    public void CuttingTheStreamUpAndReadingOnTheWayChangeNoBit(int chunkSamples)
    {
        double[] samples = Noise(3001, seed: 4);
        var accumulator = new GoertzelAccumulator(Tones);
        foreach (double[] chunk in samples.Chunk(chunkSamples))
        {
            accumulator.Add(chunk);
            accumulator.GetValues();
        }

        Assert.AreEqual(3001, accumulator.SampleCount);
        CollectionAssert.AreEqual(Dft.Compute(samples, Tones, DftMethod.Goertzel), accumulator.GetValues());
    }

    [TestMethod]
    public void ChannelsStayApartWhenRealAndComplexSamplesAlternate()
    {
        double[] real = Noise(3 * 1500, seed: 5);
        Complex[] complex = ComplexNoise(3 * 700, seed: 6);
        var accumulator = new GoertzelAccumulator(Tones, channelCount: 3);
        accumulator.Add(real);
        accumulator.Add(complex);
        accumulator.Add(real);

        Complex[] all = [.. real.AsComplex(), .. complex, .. real.AsComplex()];
        for (int channel = 0; channel < 3; channel++)
        {
            Complex[] samples = [.. all.Where((_, i) => i % 3 == channel)];
            for (int k = 0; k < Hertz.Length; k++)
            {
                AssertNear(AtHertz(samples, Hertz[k], 8000), accumulator.GetValues(channel)[k], 1e-9, $"channel {channel}");
            }
        }
    }

    [TestMethod]
    public void ResetStartsAgainAtSampleZero()
    {
        var accumulator = new GoertzelAccumulator(Tones);
        accumulator.Add(ComplexNoise(1500, seed: 7));
        accumulator.Reset();
        double[] samples = Noise(100, seed: 8);
        accumulator.Add(samples);
        CollectionAssert.AreEqual(Dft.Compute(samples, Tones, DftMethod.Goertzel), accumulator.GetValues());
    }

    [TestMethod]
    public void APartFrameAndAMissingChannelAreRefused()
    {
        var accumulator = new GoertzelAccumulator(Tones, channelCount: 2);
        Assert.Throws<ArgumentException>(() => accumulator.Add(new double[3]));
        Assert.Throws<ArgumentException>(() => accumulator.GetValues(2));
        Assert.AreEqual(0, accumulator.SampleCount);
    }
}
