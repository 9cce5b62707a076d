using System.Diagnostics;
using GoertzelNano.Transform;

namespace GoertzelNano.Benchmarks;

/// <summary>
/// Searches for the number of frequencies from which the FFT and the chirp-Z transform beat the recursion,
/// and prints it beside the number at which the automatic choice changes.
/// </summary>
internal static class Crossovers
{
    private const int MostFrequencies = 4096;

    private static readonly int[] Lengths = [256, 1024, 4096, 65_536, 1 << 20, 1000, 8000, 100_000];

    public static double[] Noise(int length)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
    }

    public static void Print(TextWriter output)
    {
        WarmUp();
        output.WriteLine("| Samples | log2 N | FFT wins from | Chosen from | Chirp-Z wins from | Chosen from |");
        output.WriteLine("|---|---|---|---|---|---|");
        foreach (int length in Lengths)
        {
            double[] samples = Noise(length);
            string fft = Columns(samples, DftMethod.Fft, count => ScatteredBins(count, length));
            string chirpZ = Columns(samples, DftMethod.ChirpZ, Band);
            output.WriteLine($"| {length:N0} | {Math.Log2(length):F0} | {fft} | {chirpZ} |");
        }
    }

    private static Frequencies Band(int count) => Frequencies.FromBand(100.1, 900.7, count, 8000);

    private static Frequencies ScatteredBins(int count, int length)
    {
        double[] bins = [.. Enumerable.Range(0, length / 2).Select(bin => (double)bin)];
        new Random(2).Shuffle(bins);
        return Frequencies.FromBins([.. Enumerable.Range(0, count).Select(k => bins[k % bins.Length])], length);
    }

    private static string Columns(double[] samples, DftMethod rival, Func<int, Frequencies> make)
    {
        int measured = FirstCount(count => BestTime(samples, make(count), rival) < BestTime(samples, make(count), DftMethod.Goertzel));
        int chosen = FirstCount(count => MethodChoice.Fastest(samples.Length, isComplex: false, make(count)) == rival);
        return $"{measured} | {chosen}";
    }

    private static int FirstCount(Func<int, bool> holds)
    {
        int low = 1, high = MostFrequencies;
        while (high - low > 1 + (low / 20))
        {
            int middle = (int)Math.Round(Math.Sqrt(low * high));
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    // The best of many runs, since other work on the machine only ever adds time.
    private static long BestTime(double[] samples, Frequencies frequencies, DftMethod method)
    {
        long best = long.MaxValue;
        var clock = Stopwatch.StartNew();
        for (int run = 0; run < 3 || clock.ElapsedMilliseconds < 50; run++)
        {
            long start = clock.ElapsedTicks;
            Dft.Compute(samples, frequencies, method);
            best = Math.Min(best, clock.ElapsedTicks - start);
        }

        return best;
    }

    // Gives the runtime time to finish optimising every method.
    private static void WarmUp()
    {
        for (int round = 0; round < 20; round++)
        {
            foreach (DftMethod method in Enum.GetValues<DftMethod>())
            {
                BestTime(Noise(4096), Frequencies.FromBins([3, 5, 7], 4096), method);
            }
        }
    }
}
