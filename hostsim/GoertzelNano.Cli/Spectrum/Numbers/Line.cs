namespace GoertzelNano.Cli.Spectrum.Numbers;

/// <summary>A line of a number file, or a cell of that line.</summary>
internal sealed record Line(int Number, string Text)
{
    private const int LongestQuote = 40;

    public override string ToString() => $"line {Number}: '{(Text.Length > LongestQuote ? Text[..LongestQuote] + "..." : Text)}'";
}
