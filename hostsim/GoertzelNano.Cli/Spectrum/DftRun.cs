using System.Numerics;
using System.Runtime.InteropServices;
using GoertzelNano.Audio;
using GoertzelNano.Transform;

namespace GoertzelNano.Cli.Spectrum;

/// <summary>Carries out one <c>dft</c> request.</summary>
internal sealed class DftRun(DftRequest request, DftInput input, Terminal terminal)
{
    // Up to here the recursion is the fastest method on any long signal, and it needs no memory.
    private const int MostStreamedFrequencies = 64;

    private readonly DftMethod _method = request.Method switch
    {
        "goertzel" => DftMethod.Goertzel,
        "fft" => DftMethod.Fft,
        "czt" => DftMethod.ChirpZ,
        _ => DftMethod.Automatic,
    };

    // Bins need no rate. Their frequencies are then in cycles a sample.
    private double SampleRateHz => input.SampleRateHz ?? 1;

    private bool CanStream => request is { Window: Window.Rectangular, ShowsQ15: false, Bins: [] } && (_method == DftMethod.Goertzel
        || (_method == DftMethod.Automatic && (request.Band?.Points ?? request.FrequenciesHz.Length) <= MostStreamedFrequencies));

    public static int Execute(DftRequest request, Terminal terminal)
    {
        using var input = new DftInput(request, terminal);
        if (input.SampleRateHz is null && (request.Bins is [] || request.ShowsQ15))
        {
            throw new BadUsageException($"{input.Name} is not audio, so give its sample rate with --rate HZ (1 for cycles a sample).");
        }

        var run = new DftRun(request, input, terminal);
        DftResult[] results = run.CanStream ? run.Streamed() : [.. input.ReadToEnd().Select(run.InMemory)];
        DftTable.Write(results, request.Format, terminal.Output);
        return ExitStatus.Ran;
    }

    private DftResult[] Streamed()
    {
        Frequencies frequencies = FrequenciesFor(length: 0);
        GoertzelAccumulator[] sums = [.. Enumerable.Range(0, input.SignalCount).Select(_ => new GoertzelAccumulator(frequencies))];
        input.Stream((signal, numbers) =>
        {
            if (request.IsComplex)
            {
                sums[signal].Add(MemoryMarshal.Cast<double, Complex>(numbers));
            }
            else
            {
                sums[signal].Add(numbers);
            }
        });
        RequireSamples(sums[0].SampleCount);
        return [.. sums.Select(sum => Result(sum.GetValues(), sum.SampleCount, windowSum: sum.SampleCount, DftMethod.Goertzel))];
    }

    private DftResult InMemory(List<double> signal)
    {
        Span<double> numbers = CollectionsMarshal.AsSpan(signal);
        int length = numbers.Length / request.SampleWidth;
        RequireSamples(length);
        double windowSum = Window.Apply(request.Window, numbers, request.SampleWidth);
        Frequencies frequencies = FrequenciesFor(length);
        DftMethod method = MethodFor(frequencies, length);
        Complex[] values = request.IsComplex
            ? Dft.Compute(MemoryMarshal.Cast<double, Complex>(numbers), frequencies, method)
            : Dft.Compute(numbers, frequencies, method);
        DftResult result = Result(values, length, windowSum, method);
        return request.ShowsQ15 ? result with { Q15Values = FirmwareDft.Compute(numbers, result.FrequenciesHz, SampleRateHz, terminal.Warn) } : result;
    }

    private Frequencies FrequenciesFor(long length)
    {
        if (request.Bins is [] && !HertzFor(length).All(hertz => double.IsFinite(hertz / SampleRateHz)))
        {
            throw new BadUsageException("The frequencies are too large for this sample rate.");
        }

        return request switch
        {
            { Band: Band band } => Frequencies.FromBand(band.FromHz, band.ToHz, band.Points, SampleRateHz),
            { Bins: not [] } => Frequencies.FromBins(request.Bins, length),
            _ => Frequencies.FromHertz(request.FrequenciesHz, SampleRateHz),
        };
    }

    private double[] HertzFor(long length) => request switch
    {
        { Band: Band band } => [.. Enumerable.Range(0, band.Points).Select(band.HertzAt)],
        { Bins: not [] } => Array.ConvertAll(request.Bins, bin => bin * SampleRateHz / length),
        _ => request.FrequenciesHz,
    };

    private DftMethod MethodFor(Frequencies frequencies, int length) => _method switch
    {
        DftMethod.Automatic => MethodChoice.Fastest(length, request.IsComplex, frequencies),
        DftMethod.Fft when !frequencies.AreWholeBins(length) => throw new BadUsageException(
            FormattableString.Invariant($"--method fft takes only whole bins: for {length} samples, multiples of {SampleRateHz / length} Hz.")),
        DftMethod.ChirpZ when frequencies.Spacing is null => throw new BadUsageException("--method czt takes only evenly spaced frequencies."),
        _ => _method,
    };

    private DftResult Result(Complex[] values, long length, double windowSum, DftMethod method) => values.All(value => double.IsFinite(value.Magnitude))
        ? new DftResult(HertzFor(length), values, input.SampleRateHz, length, windowSum, request.IsComplex, method)
        : throw new BadInputException($"{input.Name}: its numbers are so large that their sum overflows.");

    private void RequireSamples(long length)
    {
        if (length == 0)
        {
            throw new BadInputException($"{input.Name}: it holds no samples.");
        }
    }
}
