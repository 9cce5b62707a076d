using System.Numerics;
using GoertzelNano.Transform;
using static GoertzelNano.Tests.Transform.DirectDft;

namespace GoertzelNano.Tests.Transform;

/// <summary>Holds the Q15 kernels to the error bounds in their documentation, with the library as the reference.</summary>
[TestClass]
public class FirmwareKernelTests(TestContext context)
{
    private const int RateMilliHz = 8_000_000;
    private const int Peak = 32_000;

    [TestMethod]
    [DataRow(205)]
    [DataRow(256)]
    [DataRow(PlainGoertzel.MaxBlockSamples)]
    public void ThePlainKernelIsWithinItsBound(int length) => AssertAcrossTheBand(
        length,
        (milliHz, samples) => new PlainGoertzel(milliHz, RateMilliHz).Transform(samples, 0, length),
        radians => length + ((double)Peak * length * length / 65536 / Math.Max(Math.Sin(radians), 1.0 / length)));

    [TestMethod]
    [DataRow(205)]
    [DataRow(256)]
    [DataRow(1024)]
    [DataRow(LookAheadGoertzel.MaxBlockSamples)]
    public void TheLookAheadKernelIsWithinItsBound(int length) => AssertAcrossTheBand(
        length,
        (milliHz, samples) => new LookAheadGoertzel(milliHz, RateMilliHz).Transform(samples, 0, length),
        _ => (2 * length) + 32);

    private void AssertAcrossTheBand(int length, Func<int, short[], GoertzelValue> kernel, Func<double, double> bound)
    {
        var random = new Random(length);
        double worstError = 0;
        foreach (int milliHz in Enumerable.Range(0, 40).Select(i => i * 100_003).Append(RateMilliHz / 2))
        {
            // A loud tone on the frequency itself shows mistuning. Samples have 12 bits, as the ADC's do.
            double radians = Math.Tau * milliHz / RateMilliHz;
            short[] samples = [.. Enumerable.Range(0, length).Select(n => (short)(16 * (int)((1800 * Math.Cos((radians * n) + 1)) + random.Next(-200, 200))))];
            Complex exact = Dft.Compute([.. samples.Select(sample => (double)sample)], Frequencies.FromHertz([milliHz], RateMilliHz))[0];
            GoertzelValue value = kernel(milliHz, samples);
            AssertNear(exact, new Complex(value.Real, value.Imaginary), bound(radians), $"{milliHz} mHz");
            worstError = Math.Max(worstError, (new Complex(value.Real, value.Imaginary) - exact).Magnitude);
        }

        context.WriteLine($"{context.TestName} {length} samples: worst amplitude error {2 * worstError / length / 16:F3} ADC counts");
    }
}
