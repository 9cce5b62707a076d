using GoertzelNano.Audio;
using GoertzelNano.Cli.Output;

namespace GoertzelNano.Cli.Detect;

/// <summary>Decodes files on all cores, and prints as if they had been done one after another.</summary>
internal sealed class Batch(string[] paths, DetectSettings settings, Terminal terminal, EventWriter writer)
{
    private readonly OrderedOutput _output = new(paths.Length);
    private readonly ProgressLine? _progress = terminal.ErrorIsInteractive ? new ProgressLine(terminal.Error, TimeProvider.System) : null;
    private int _filesTaken;
    private int _status = ExitStatus.Ran;

    public int Run()
    {
        var others = new Task[Math.Min(Environment.ProcessorCount, paths.Length) - 1];
        for (int i = 0; i < others.Length; i++)
        {
            others[i] = Task.Factory.StartNew(Work, TaskCreationOptions.LongRunning);
        }

        Work();
        foreach (Task other in others)
        {
            other.GetAwaiter().GetResult();
        }

        _progress?.Clear();
        return _status;
    }

    private void Work()
    {
        try
        {
            var detector = new AudioDetector(settings);
            while (!_output.IsAbandoned && Interlocked.Increment(ref _filesTaken) - 1 is int file && file < paths.Length)
            {
                Decode(file, detector);
                _output.Finish(file);
            }
        }
        catch
        {
            _output.Abandon();
            throw;
        }
    }

    private void Decode(int file, AudioDetector detector)
    {
        string? shownPath = paths.Length > 1 ? paths[file] : null;
        try
        {
            using AudioReader reader = AudioOptions.Open(paths[file], settings.RawRateHz, terminal, warning => Print(file, () => terminal.Warn(warning)));
            detector.Run(
                reader,
                line => Print(file, () => writer.Write(line with { File = shownPath })),
                _progress is null ? null : () => _output.PrintIfFirst(file, () => _progress.Show(file, paths.Length, reader.Progress)));
        }
        catch (BadInputException problem)
        {
            _status = ExitStatus.BadInput;
            Print(file, () => terminal.Fail(problem.Message));
        }
    }

    private void Print(int file, Action print) => _output.Print(file, () =>
    {
        _progress?.Clear();
        print();
    });
}
