using System.Numerics;
using GoertzelNano.Transform;
using static GoertzelNano.Tests.Transform.DirectDft;

namespace GoertzelNano.Tests.Transform;

[TestClass]
public class AccuracyTests(TestContext context)
{
    private static readonly double[] Million = Noise(1_000_000, seed: 1);
    private static readonly Complex[] MillionAsComplex = Million.AsComplex();

    [TestMethod]
    public void MatlabsChirpExampleMatchesTheDirectSumAndTheFirstOrderRecursion()
    {
        const int RateHz = 50;
        const double FrequencyHz = 17.36;
        double[] noise = Noise(10 * RateHz, seed: 2);
        double[] samples = [.. noise.Select((value, n) => Chirp((double)n / RateHz) + (0.01 * value))];

        Complex direct = AtHertz(samples.AsComplex(), FrequencyHz, RateHz);
        Complex inHertz = Dft.Compute(samples, Frequencies.FromHertz([FrequencyHz], RateHz))[0];
        Complex inBins = Dft.Compute(samples, Frequencies.FromBins([FrequencyHz / RateHz * samples.Length], samples.Length))[0];

        context.WriteLine($"error {(inHertz - direct).Magnitude:E1}");
        AssertNear(direct, inHertz, 1e-11, "hertz");
        AssertNear(direct, inBins, 1e-11, "bins");
        AssertNear(FirstOrderRecursion(samples, FrequencyHz / RateHz), inHertz, 1e-11, "first order");

        static double Chirp(double seconds) => Math.Cos(Math.Tau * ((15 * seconds) + ((20.0 - 15) / 10 / 2 * seconds * seconds)));
    }

    [TestMethod]
    [DataRow(0.01)]
    [DataRow(3999.99)]
    [DataRow(1000.01)] // The stride's coefficient is near -2 here.
    [DataRow(1234.567)]
    [DataRow(8000.0 / 6)]
    public void AMillionSamplesStayWithinAMillionth(double frequencyHz)
    {
        Complex direct = AtHertz(MillionAsComplex, frequencyHz, 8000);
        foreach (DftMethod method in new[] { DftMethod.Goertzel, DftMethod.ChirpZ })
        {
            Complex value = Dft.Compute(Million, Frequencies.FromHertz([frequencyHz], 8000), method)[0];
            context.WriteLine($"{frequencyHz} Hz {method} error {(value - direct).Magnitude:E1}");
            AssertNear(direct, value, 1e-6, method.ToString());
        }
    }

    [TestMethod]
    [DataRow(1_000_000)]
    [DataRow(1 << 19)]
    public void WholeBinsOfALongBlockAgreeByEveryMethod(int length)
    {
        int[] bins = [1, (length / 2) - 1];
        Complex[] direct = [.. bins.Select(bin => AtRatio(MillionAsComplex[..length], bin, length))];
        foreach (DftMethod method in new[] { DftMethod.Goertzel, DftMethod.Fft, DftMethod.ChirpZ })
        {
            Complex[] values = Dft.Compute(Million.AsSpan(0, length), Frequencies.FromBins([bins[0], bins[1]], length), method);
            double error = values.Zip(direct, (value, expected) => (value - expected).Magnitude).Max();
            context.WriteLine($"{length} samples {method} error {error:E1}");
            Assert.IsLessThan(1e-6, error, method.ToString());
        }
    }

    [TestMethod]
    public void ADenseBandOfALongBlockKeepsItsPhaseToTheLastPoint()
    {
        Complex[] values = Dft.Compute(Million, Frequencies.FromBand(3990, 4000, 10_001, 8000), DftMethod.ChirpZ);
        AssertNear(AtRatio(MillionAsComplex, 3_999_990, 8_000_000), values[9990], 1e-6);
    }

    private static Complex FirstOrderRecursion(double[] samples, double turnsPerSample)
    {
        Complex turn = Complex.FromPolarCoordinates(1, -Math.Tau * turnsPerSample);
        return Enumerable.Reverse(samples).Aggregate(Complex.Zero, (state, sample) => (state * turn) + sample);
    }
}
