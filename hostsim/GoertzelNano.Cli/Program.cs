using System.CommandLine;
using GoertzelNano.Audio;

namespace GoertzelNano.Cli;

internal static class Program
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand("Tone detection with the GoertzelNano firmware, on audio files and on a virtual ESP32.")
        {
            new Simulate.SimulateCommand(terminal),
            Detect.DetectCommand.Create(terminal),
            new Spectrum.DftCommand(terminal),
            new Profiles.ProfilesCommand(terminal),
            Generate.GenerateCommand.Create(terminal),
            new Monitoring.MonitorCommand(terminal),
            new Plotting.PlotCommand(terminal),
        };

        // A file name may begin with @, so response files are off.
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            terminal.Fail($"{parsed.Errors[0].Message} See --help.");
            return ExitStatus.BadUsage;
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            });
        }
        catch (BadUsageException problem)
        {
            terminal.Fail(problem.Message);
            return ExitStatus.BadUsage;
        }
        catch (IOException problem) when (StandardOutput.ReaderHasLeft(problem))
        {
            return ExitStatus.Ran;
        }
        catch (Exception problem) when (problem is BadInputException or IOException or UnauthorizedAccessException)
        {
            terminal.Fail(problem.Message);
            return ExitStatus.BadInput;
        }
    }

    private static int Main(string[] arguments) => Run(arguments, new Terminal(Console.OpenStandardInput, StandardOutput.Open(), Console.Error)
    {
        OpenBinaryOutput = StandardOutput.OpenBinary,
        OutputIsInteractive = !Console.IsOutputRedirected,
        ErrorIsInteractive = !Console.IsErrorRedirected,
    });
}
