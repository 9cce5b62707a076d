using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace GoertzelNano.Cli;

/// <summary>Options whose value is a number within limits.</summary>
internal static class Quantity
{
    public const double MaxSeconds = 1e6;

    public static Option<double?> Number(string name, string unit, double min, double max, string help) => new(name)
    {
        Description = help,
        HelpName = unit,
        CustomParser = given => Checked(given, Parse(given.Tokens[0].Value), min, max, $"{name} takes a number from {min} to {max}."),
    };

    /// <summary>A time in seconds, which may also be given as <c>40ms</c>.</summary>
    public static Option<double?> Time(string name, double minSeconds, double maxSeconds, string help) => new(name)
    {
        Description = help,
        HelpName = "SECONDS",
        CustomParser = given => Checked(
            given, ParseSeconds(given.Tokens[0].Value), minSeconds, maxSeconds, $"{name} takes {minSeconds} to {maxSeconds} seconds, as in 1.5 or 40ms."),
    };

    private static double? Checked(ArgumentResult given, double value, double min, double max, string refusal)
    {
        if (value >= min && value <= max)
        {
            return value;
        }

        given.AddError(refusal);
        return null;
    }

    private static double ParseSeconds(string text) => text switch
    {
        [.. string number, 'm', 's'] => Parse(number) / 1000,
        [.. string number, 's'] => Parse(number),
        _ => Parse(text),
    };

    private static double Parse(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
