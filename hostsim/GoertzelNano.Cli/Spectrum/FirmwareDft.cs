using System.Numerics;
using GoertzelNano.Audio;
using GoertzelNano.Transform;
using static System.FormattableString;

namespace GoertzelNano.Cli.Spectrum;

/// <summary>Runs the detectors' Q15 kernel, and gives its values in the input's own units.</summary>
internal static class FirmwareDft
{
    private const int MaxRateHz = int.MaxValue / 1000;

    public static Complex[] Compute(ReadOnlySpan<double> samples, double[] frequenciesHz, double sampleRateHz, Action<string> warn)
    {
        RequireKernelRange(frequenciesHz, sampleRateHz);
        if (frequenciesHz.Append(sampleRateHz).Any(hertz => Math.Abs((hertz * 1000) - MilliHertz(hertz)) > 1e-6))
        {
            warn("--q15: the kernel takes whole millihertz, so its error includes the rounding of the frequency or the rate.");
        }

        double fullScale = FullScaleOf(samples);
        if (fullScale > 1)
        {
            warn(Invariant($"--q15: the samples exceed 1, so {fullScale} is taken as full scale. The values shown are scaled back."));
        }

        short[] q15 = new short[samples.Length];
        for (int n = 0; n < q15.Length; n++)
        {
            q15[n] = Q15.FromFloat((float)(samples[n] / fullScale));
        }

        int rateMilliHz = MilliHertz(sampleRateHz);
        return Array.ConvertAll(frequenciesHz, hertz => InBlocks(q15, Math.Min(MilliHertz(hertz), rateMilliHz / 2), rateMilliHz) / Q15.FullScale * fullScale);
    }

    private static int MilliHertz(double hertz) => (int)Math.Round(hertz * 1000);

    private static void RequireKernelRange(double[] frequenciesHz, double sampleRateHz)
    {
        if (sampleRateHz is < 1 or > MaxRateHz)
        {
            throw new BadUsageException($"--q15 takes sample rates from 1 to {MaxRateHz} Hz. Scale the rate and the frequencies alike.");
        }

        if (frequenciesHz.Any(hertz => hertz < 0 || hertz > sampleRateHz / 2))
        {
            throw new BadUsageException(Invariant($"--q15 takes frequencies from 0 to half the sample rate, {sampleRateHz / 2} Hz."));
        }
    }

    // A power of two, so that integers from a converter keep their bits.
    private static double FullScaleOf(ReadOnlySpan<double> samples)
    {
        double peak = 1;
        foreach (double sample in samples)
        {
            peak = Math.Max(peak, Math.Abs(sample));
        }

        return Math.Min(Math.Pow(2, Math.Ceiling(Math.Log2(peak))), double.MaxValue);
    }

    // Past the kernel's longest block, its values are joined with exact phases, which adds no error.
    private static Complex InBlocks(short[] samples, int frequencyMilliHz, int rateMilliHz)
    {
        var kernel = new LookAheadGoertzel(frequencyMilliHz, rateMilliHz);
        Turns perSample = Turns.Ratio(frequencyMilliHz, rateMilliHz);
        Complex sum = 0;
        for (int start = 0; start < samples.Length; start += LookAheadGoertzel.MaxBlockSamples)
        {
            GoertzelValue value = kernel.Transform(samples, start, Math.Min(LookAheadGoertzel.MaxBlockSamples, samples.Length - start));
            sum += new Complex(value.Real, value.Imaginary) * (perSample * start).Clockwise();
        }

        return sum;
    }
}
