using Microsoft.Win32.SafeHandles;

namespace GoertzelNano.Cli;

internal static class StandardOutput
{
    private const int BrokenPipeErrno = 32;

    /// <summary>A terminal gets its own encoding. A file or a pipe gets UTF-8 in every locale.</summary>
    public static TextWriter Open() => Console.IsOutputRedirected
        ? TextWriter.Synchronized(new StreamWriter(OpenBinary()) { AutoFlush = true })
        : Console.Out;

    public static Stream OpenBinary() => OpenPipe() ?? Console.OpenStandardOutput();

    /// <summary>Whether the pipe was closed from its other end, as <c>head</c> does. That is no error.</summary>
    public static bool ReaderHasLeft(IOException problem) => problem.HResult == BrokenPipeErrno;

    // The console's own stream hides a broken pipe, and a command on live input would then run for ever.
    private static FileStream? OpenPipe()
    {
        FileStream? output = OperatingSystem.IsWindows() ? null : new(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return output is { CanSeek: false } ? output : null;
    }
}
