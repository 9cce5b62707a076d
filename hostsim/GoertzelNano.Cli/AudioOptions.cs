using System.CommandLine;
using GoertzelNano.Audio;

namespace GoertzelNano.Cli;

/// <summary>The options of a command that reads audio, and the opening of its input.</summary>
internal sealed class AudioOptions(string channelHelp)
{
    public const string StandardInput = "-";

    private readonly Option<int?> _channel = new("--channel") { Description = channelHelp, HelpName = "N" };

    private readonly Option<int?> _rate = new("--rate")
    {
        Description = "Read input that has no header as raw PCM at this rate: mono, signed 16-bit, little-endian.",
        HelpName = "HZ",
    };

    /// <summary>Opens a file, or standard input for <c>-</c>.</summary>
    public static AudioReader Open(string path, int? rawRateHz, Terminal terminal, Action<string>? warn = null)
    {
        try
        {
            return path == StandardInput
                ? AudioReader.Open(terminal.OpenInput(), "standard input", warn ?? terminal.Warn, rawRateHz)
                : AudioReader.Open(path, warn ?? terminal.Warn, rawRateHz);
        }
        catch (BadInputException problem) when (problem.InnerException?.Message == AudioReader.UnknownFormat)
        {
            throw new BadInputException(problem.Message + " Raw PCM needs --rate.", problem);
        }
    }

    public void AddTo(Command command)
    {
        command.Add(_channel);
        command.Add(_rate);
    }

    public int? Channel(ParseResult parsed) =>
        parsed.GetValue(_channel) is var channel && channel < 0 ? throw new BadUsageException("--channel counts from 0.") : channel;

    public int? RawRateHz(ParseResult parsed) => parsed.GetValue(_rate) is var rateHz && rateHz is < AudioReader.MinRateHz or > AudioReader.MaxRateHz
        ? throw new BadUsageException($"--rate must be from {AudioReader.MinRateHz} to {AudioReader.MaxRateHz} Hz.")
        : rateHz;
}
