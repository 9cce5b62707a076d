using GoertzelNano.Cli.Output;

namespace GoertzelNano.Cli;

/// <summary>The standard streams of one run, so that tests can run commands side by side in one process.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Output, TextWriter Error)
{
    /// <summary>Standard output, for what is not text.</summary>
    public Func<Stream> OpenBinaryOutput { get; init; } = () => Stream.Null;

    public bool OutputIsInteractive { get; init; }

    public bool ErrorIsInteractive { get; init; }

    public void Warn(string message) => Error.WriteLine("warning: " + SafeText.Escape(message));

    public void Fail(string message) => Error.WriteLine("error: " + SafeText.Escape(message));
}
