using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace GoertzelNano.Tests.Bench;

/// <summary>A serial port with a name of the test's choosing, and the board's end of its cable. Disposing it pulls the cable.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private const int ReadWrite = 0x2;
    private const int NoControllingTerminal = 0x100;
    private const int CloseOnExec = 0x80000;

    private readonly FileStream _board;
    private readonly string _port;

    public PseudoTerminal(string port)
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Inconclusive("The pseudo-terminal is made in Linux's way.");
        }

        int descriptor = posix_openpt(ReadWrite | NoControllingTerminal | CloseOnExec);
        byte[] name = new byte[64];
        Assert.IsTrue(descriptor >= 0 && unlockpt(descriptor) == 0 && ptsname_r(descriptor, name, name.Length) == 0);
        _board = new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.Write, bufferSize: 0);
        _port = port;
        File.CreateSymbolicLink(port, Encoding.ASCII.GetString(name).TrimEnd('\0'));
    }

    public void Send(string text) => _board.Write(Encoding.Latin1.GetBytes(text));

    // The name goes first, because the system may hand the device to another program as soon as it is closed.
    public void Dispose()
    {
        File.Delete(_port);
        _board.Dispose();
    }

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int unlockpt(int descriptor);

    [DllImport("libc")]
    private static extern int ptsname_r(int descriptor, byte[] name, nint length);
}
