using System.Diagnostics;
using System.Text;

namespace GoertzelNano.Tests.Support;

/// <summary>Runs a program from outside the project, which must succeed. The test is skipped if it is not installed.</summary>
internal static class Peer
{
    public static string Text(string command, params string[] arguments) => Encoding.UTF8.GetString(Bytes(command, arguments));

    public static byte[] Bytes(string command, string[] arguments, string workingFolder = null)
    {
        var start = new ProcessStartInfo(Needs.Command(command), arguments) { WorkingDirectory = workingFolder, RedirectStandardOutput = true };
        using Process process = Process.Start(start);
        using var output = new MemoryStream();
        process.StandardOutput.BaseStream.CopyTo(output);
        process.WaitForExit();
        Assert.AreEqual(0, process.ExitCode, $"{command} {string.Join(' ', arguments)}");
        return output.ToArray();
    }
}
