namespace GoertzelNano.Transform;

/// <summary>The frequencies at which to take the DFT. They may be negative or above half the sample rate. Immutable.</summary>
public sealed class Frequencies
{
    /// <summary>The rounding of a double up to the sample rate, in turns a sample. Frequencies this close count as one.</summary>
    internal const double RoundingTurns = 1.0 / (1L << 53);

    private GoertzelBank? _bank;

    private Frequencies(Turns[] perSample, Turns? spacing)
    {
        PerSample = perSample;
        Spacing = spacing;
    }

    /// <summary>How many frequencies there are.</summary>
    public int Count => PerSample.Length;

    internal Turns[] PerSample { get; }

    /// <summary>The step from each frequency to the next, if it is even.</summary>
    internal Turns? Spacing { get; }

    internal GoertzelBank Bank => _bank ??= new GoertzelBank(PerSample);

    /// <summary>Frequencies in hertz.</summary>
    /// <param name="frequenciesHz">Finite values, in any order.</param>
    /// <param name="sampleRateHz">The signal's sample rate.</param>
    /// <exception cref="ArgumentOutOfRangeException">A value is not finite, or the rate is not above zero.</exception>
    public static Frequencies FromHertz(ReadOnlySpan<double> frequenciesHz, double sampleRateHz)
    {
        RequireRate(sampleRateHz);
        return Listed(frequenciesHz, sampleRateHz, nameof(frequenciesHz));
    }

    /// <summary>Bins of a DFT, whole or not. Bin k is k / length of the sample rate, and is MATLAB's index k + 1.</summary>
    /// <param name="bins">Finite values, counted from 0.</param>
    /// <param name="length">The length of the DFT, which is usually the number of samples.</param>
    /// <exception cref="ArgumentOutOfRangeException">A bin is not finite, or the length is not above zero.</exception>
    public static Frequencies FromBins(ReadOnlySpan<double> bins, long length)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        return Listed(bins, length, nameof(bins));
    }

    /// <summary>Evenly spaced frequencies, both ends included.</summary>
    /// <param name="fromHz">The first frequency.</param>
    /// <param name="toHz">The last frequency, unless there is only one.</param>
    /// <param name="points">How many frequencies.</param>
    /// <param name="sampleRateHz">The signal's sample rate.</param>
    /// <exception cref="ArgumentOutOfRangeException">A value is not finite, or the rate or the count is not above zero.</exception>
    public static Frequencies FromBand(double fromHz, double toHz, int points, double sampleRateHz)
    {
        RequireRate(sampleRateHz);
        RequireFinite(fromHz / sampleRateHz, nameof(fromHz));
        RequireFinite(toHz / sampleRateHz, nameof(toHz));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(points);

        Turns spacing = SpacingOf(fromHz, toHz, points, sampleRateHz);
        var perSample = new Turns[points];
        perSample[0] = Turns.Ratio(fromHz, sampleRateHz);
        for (int k = 1; k < points; k++)
        {
            perSample[k] = perSample[k - 1] + spacing;
        }

        return new Frequencies(perSample, spacing);
    }

    internal static bool IsWholeBin(Turns frequency, int length) => (frequency * length).Size <= length * RoundingTurns;

    internal bool AreWholeBins(int length) => Array.TrueForAll(PerSample, frequency => IsWholeBin(frequency, length));

    private static Frequencies Listed(ReadOnlySpan<double> values, double perTurn, string parameter)
    {
        var perSample = new Turns[values.Length];
        Turns spacing = values.IsEmpty ? default : SpacingOf(values[0], values[^1], values.Length, perTurn);
        bool isEven = true;
        for (int k = 0; k < values.Length; k++)
        {
            RequireFinite(values[k] / perTurn, parameter);
            perSample[k] = Turns.Ratio(values[k], perTurn);
            isEven = isEven && (perSample[k] - perSample[0] - (spacing * k)).Size <= RoundingTurns;
        }

        return new Frequencies(perSample, isEven ? spacing : null);
    }

    private static Turns SpacingOf(double first, double last, int points, double perTurn) =>
        points == 1 ? default : Turns.Ratio(last, perTurn, points - 1) - Turns.Ratio(first, perTurn, points - 1);

    private static void RequireRate(double sampleRateHz)
    {
        if (!double.IsFinite(sampleRateHz) || sampleRateHz <= 0)
        {
            throw new ArgumentOutOfRangeException(nameof(sampleRateHz), "The sample rate must be finite and above zero.");
        }
    }

    private static void RequireFinite(double turnsPerSample, string parameter)
    {
        if (!double.IsFinite(turnsPerSample))
        {
            throw new ArgumentOutOfRangeException(parameter, "A frequency must be finite.");
        }
    }
}
