using System.Numerics;
using GoertzelNano.Transform;
using static GoertzelNano.Tests.Transform.DirectDft;

namespace GoertzelNano.Tests.Transform;

[TestClass]
public class MethodTests
{
    private const double Tolerance = 1e-9;

    public static IEnumerable<int> Lengths => [1, 2, 3, 4, 7, 8, 9, 16, 23, 205, 1023, 1024, 1025, 4096, 5003];

    [TestMethod]
    [DynamicData(nameof(Lengths))]
    public void AnyFrequencyMatchesTheDirectSum(int length)
    {
        double[] hertz = [697.3, 0, 8000.0 / 6, 2000, 8000.0 / 3, 4000, -697.3, 3302.7, 0.25, 3999.5, 8697.3, 1000, 697.3, 1633, -2000, 12.5];
        AssertRealAndComplex(length, Frequencies.FromHertz(hertz, 8000), (samples, k) => AtHertz(samples, hertz[k], 8000), DftMethod.Goertzel);
    }

    [TestMethod]
    [DynamicData(nameof(Lengths))]
    public void WholeBinsAgreeByEveryMethod(int length)
    {
        int[] bins = [.. Enumerable.Range(-2, 12).Select(i => i * ((length / 7) + 1))];
        Frequencies frequencies = Frequencies.FromBins([.. bins.Select(bin => (double)bin)], length);
        AssertRealAndComplex(length, frequencies, (samples, k) => AtRatio(samples, bins[k], length), Enum.GetValues<DftMethod>());
    }

    [TestMethod]
    [DynamicData(nameof(Lengths))]
    public void AFallingBandAgreesByEveryMethodThatTakesIt(int length) => AssertRealAndComplex(
        length,
        Frequencies.FromBand(900, -100, 31, 8000),
        (samples, k) => AtRatio(samples, (900 * 30) - (1000 * k), 8000 * 30),
        [DftMethod.Automatic, DftMethod.Goertzel, DftMethod.ChirpZ]);

    [TestMethod]
    public void SpecialFrequenciesNeedNoRecursion() =>
        Assert.AreEqual(0, Frequencies.FromHertz([0, 8000.0 / 6, 2000, 8000.0 / 3, 4000], 8000).Bank.RecursionCount);

    [TestMethod]
    public void MirrorImagesShareARecursionAndNearMissesDoNot()
    {
        Assert.AreEqual(2, Frequencies.FromHertz([697.3, 100, 3302.7, 3900], 8000).Bank.RecursionCount);
        Assert.AreEqual(3, Frequencies.FromHertz([697.3, 3302.700000001, 2000.000000001], 8000).Bank.RecursionCount);
    }

    [TestMethod]
    public void WholeNumbersStayWholeAtQuarterTurns()
    {
        Complex[] values = Dft.Compute([1.0, 2, 3, 5], Frequencies.FromBins([0, 1, 2], 4), DftMethod.Goertzel);
        CollectionAssert.AreEqual(new Complex[] { 11, new(-2, 3), -3 }, values);
    }

    [TestMethod]
    public void TheAutomaticChoiceFollowsTheJob()
    {
        double[] scattered = [.. Enumerable.Range(1, 500).Select(k => (double)(k * k % 2048))];
        Assert.AreEqual(DftMethod.Goertzel, Choice(Frequencies.FromBins([1, 5, 7], 4096)));
        Assert.AreEqual(DftMethod.Fft, Choice(Frequencies.FromBins(scattered, 4096)));
        Assert.AreEqual(DftMethod.Goertzel, Choice(Frequencies.FromBins([.. scattered, 0.5], 4096)));
        Assert.AreEqual(DftMethod.ChirpZ, Choice(Frequencies.FromBand(100, 200, 2000, 8000)));

        static DftMethod Choice(Frequencies frequencies) => MethodChoice.Fastest(4096, isComplex: false, frequencies);
    }

    [TestMethod]
    [DataRow(50, 40, 0.995, 0.9)]
    [DataRow(3000, 700, 0.9995, 1.0)] // One chirp over all of it would reach e^2250.
    [DataRow(300, 200, 1.002, 1.5)]
    [DataRow(20, 9, 0.01, 1.0)]
    [DataRow(5000, 3, 1.0, 1.0)]
    public void ASpiralMatchesTheZTransform(int length, int points, double ratioRadius, double startRadius)
    {
        Complex[] samples = ComplexNoise(length, seed: 3);
        Complex ratio = Complex.FromPolarCoordinates(ratioRadius, -0.05), start = Complex.FromPolarCoordinates(startRadius, 0.6);
        Complex[] values = Dft.ChirpZ(samples, points, ratio, start);
        for (int k = 0; k < points; k++)
        {
            Complex inverseZ = Complex.Pow(ratio, k) / start;
            Complex expected = Enumerable.Reverse(samples).Aggregate(Complex.Zero, (sum, sample) => (sum * inverseZ) + sample);
            AssertNear(expected, values[k], Tolerance * Math.Max(1, expected.Magnitude), $"point {k}");
        }
    }

    [TestMethod]
    public void NoSamplesGiveZerosAndNoFrequenciesGiveNothing()
    {
        foreach (DftMethod method in Enum.GetValues<DftMethod>())
        {
            CollectionAssert.AreEqual(new Complex[2], Dft.Compute(ReadOnlySpan<double>.Empty, Frequencies.FromBins([1, 2], 8), method));
            Assert.IsEmpty(Dft.Compute([1.0], Frequencies.FromHertz([], 8000), method));
        }
    }

    [TestMethod]
    public void SenselessArgumentsAreRefused()
    {
        Assert.Throws<ArgumentException>(() => Dft.Compute(new double[8], Frequencies.FromBins([1.5], 8), DftMethod.Fft));
        Assert.Throws<ArgumentException>(() => Dft.Compute(new double[8], Frequencies.FromBins([1, 2, 4], 8), DftMethod.ChirpZ));
        Assert.Throws<ArgumentException>(() => Dft.ChirpZ(new double[8], 4, Complex.Zero, Complex.One));
        Assert.Throws<ArgumentException>(() => Frequencies.FromHertz([double.NaN], 8000));
        Assert.Throws<ArgumentException>(() => Frequencies.FromHertz([1], 0));
        Assert.Throws<ArgumentException>(() => Frequencies.FromBand(1, 2, 0, 8000));
    }

    private static void AssertRealAndComplex(int length, Frequencies frequencies, Func<Complex[], int, Complex> direct, params DftMethod[] methods)
    {
        double[] real = Noise(length, seed: length);
        Complex[] complex = ComplexNoise(length, seed: length);
        (Complex Real, Complex Complex)[] expected =
            [.. Enumerable.Range(0, frequencies.Count).Select(k => (direct(real.AsComplex(), k), direct(complex, k)))];
        foreach (DftMethod method in methods)
        {
            Complex[] ofReal = Dft.Compute(real, frequencies, method), ofComplex = Dft.Compute(complex, frequencies, method);
            for (int k = 0; k < frequencies.Count; k++)
            {
                AssertNear(expected[k].Real, ofReal[k], Tolerance, $"{method}, real, frequency {k}");
                AssertNear(expected[k].Complex, ofComplex[k], Tolerance, $"{method}, complex, frequency {k}");
            }
        }
    }
}
