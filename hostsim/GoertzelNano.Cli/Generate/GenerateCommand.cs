using System.CommandLine;

namespace GoertzelNano.Cli.Generate;

internal static class GenerateCommand
{
    public static Command Create(Terminal terminal) => new("generate", "Write a test signal as WAV, and beside it the events that it holds.")
    {
        new ToneCommand(terminal),
        new SweepCommand(terminal),
        new DtmfCommand(terminal),
        new FskCommand(terminal),
        new CallerIdCommand(terminal),
        new PatternCommand(terminal),
        new BenchCommand(terminal),
    };
}
