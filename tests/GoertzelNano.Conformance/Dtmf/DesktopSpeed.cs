using System.Diagnostics;
using GoertzelNano.Audio;

namespace GoertzelNano.Conformance.Dtmf;

/// <summary>Times the detectors on the whole speech set, in turns, so that all meet the same machine.</summary>
internal static class DesktopSpeed
{
    private const int Rounds = 7;

    public static void Print()
    {
        string[] files = [.. SpeechSet.All.SelectMany(set => set.Files)];
        short[] samples = [.. files.SelectMany(path => Q15.FromFloats(SpeechSet.Read(path)))];
        (string Name, Action Run)[] runners =
        [
            ("libspandsp `dtmf_rx`, from memory", () => Peers.Spandsp(samples)),
            ("our detector, from memory", () => OurDecoder.Hear("dtmf", samples)),
            ("`detect` as a new process, with start-up and file reading", () => RunDetect(files)),
        ];

        // Child processes inherit the one core.
        if (OperatingSystem.IsLinux() || OperatingSystem.IsWindows())
        {
            Process.GetCurrentProcess().ProcessorAffinity = 1;
        }

        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => runners.Select(runner => Seconds(runner.Run)).ToArray())];
        double[] medians = [.. runners.Select((_, index) => rounds.Select(round => round[index]).Order().ElementAt(Rounds / 2))];
        MarkdownTable.Print(
            $"Desktop speed on one core: {files.Length} files, {samples.Length / 1e6:0.0} million samples, median of {Rounds}",
            ["", "Seconds", "Million samples a second", "Against spandsp"],
            runners.Zip(medians, (runner, seconds) => new object[] { runner.Name, $"{seconds:0.00}", $"{samples.Length / seconds / 1e6:0}", $"{medians[0] / seconds:0.0} x" }));
    }

    private static double Seconds(Action run)
    {
        long start = Stopwatch.GetTimestamp();
        run();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static void RunDetect(string[] files)
    {
        string tool = Path.Combine(AppContext.BaseDirectory, "goertzel-nano.dll");
        using Process process = Process.Start(new ProcessStartInfo("dotnet", [tool, "detect", .. files]) { RedirectStandardOutput = true })!;
        _ = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"detect failed with status {process.ExitCode}.");
        }
    }
}
