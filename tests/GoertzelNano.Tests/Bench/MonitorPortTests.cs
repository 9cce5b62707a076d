using GoertzelNano.Cli;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests.Bench;

[TestClass]
public sealed class MonitorPortTests : IDisposable
{
    private const string BootNoise = "\0\u00FF\u0080x\u001B[2Jets Jul 29 2019 12:21:46\r\n\r\nrst:0x1 (POWERON_RESET),boot:0x13\r\nentry 0x400805e4\u00F8";
    private const string MuchLater = "status time=999.000 level=-50.0 bias=1900 clipped=0 load=22 lost=0\r\n";

    private readonly Scratch _scratch = new();

    private string Port => _scratch.PathOf("port");

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void TheVirtualBoardPassesTheBenchTestOverASerialPort()
    {
        using var cable = new PseudoTerminal(Port);
        RunningMonitor monitor = Start();
        cable.Send(BootNoise + BenchRun.Bench.Serial);
        ToolRun run = monitor.WaitForEnd();

        Assert.IsEmpty(BenchRun.Failures(run));
        Assert.AreEqual(ExitStatus.Ran, run.Status);
        Assert.AreEqual(24, run.Summary.GetProperty("passed").GetInt32());
        Assert.HasCount(1, run.OfKind("boot"));
        Assert.HasCount(240, run.OfKind("key"));
    }

    [TestMethod]
    public void APulledCableIsOpenedAgainAndFailsOnlyWhatItSpoiled()
    {
        string[] lines = BenchRun.Bench.Lines;
        RunningMonitor monitor;
        using (var cable = new PseudoTerminal(Port))
        {
            monitor = Start();
            cable.Send(BenchRun.Bench.WithLines(lines[..12]).Serial + "note \"last\"\r\nkey 5 sta");
            monitor.WaitFor("\"last\"");
        }

        monitor.WaitFor("the port is gone");
        using var again = new PseudoTerminal(Port);
        monitor.WaitFor("the port is back");
        again.Send(BenchRun.Bench.WithLines(lines[14..]).Serial + MuchLater);
        ToolRun run = monitor.WaitForEnd();

        Assert.AreEqual(ExitStatus.BoardFailed, run.Status);
        Assert.StartsWith("accept all 16 keys: missed", BenchRun.Failures(run)[0]);
        Assert.AreEqual("no reset or loss: the port was lost", BenchRun.Failures(run)[^1]);
        Assert.IsTrue(run.OfKind("case")[^3].GetProperty("pass").GetBoolean());
    }

    [TestMethod]
    public void ABoardThatNeverAnswersFailsEveryCase()
    {
        using var cable = new PseudoTerminal(Port);
        RunningMonitor monitor = Start("--timeout", "0.3");
        cable.Send(BootNoise);
        ToolRun run = monitor.WaitForEnd();

        Assert.AreEqual(ExitStatus.BoardFailed, run.Status);
        Assert.AreEqual(0, run.Summary.GetProperty("passed").GetInt32());
        Assert.Contains("reject 22 ms tones: the board never answered", BenchRun.Failures(run));
    }

    [TestMethod]
    public void WithoutAnswersASilentBoardIsAnErrorAfterTheTimeout()
    {
        using var cable = new PseudoTerminal(Port);
        ToolRun run = Tool.Run("monitor", Port, "--timeout", "200ms");

        Assert.AreEqual(ExitStatus.BadInput, run.Status);
        Assert.Contains("said nothing for 0.2 s", run.Error);
    }

    [TestMethod]
    public void WhatIsNoPortGetsOneLine()
    {
        foreach (string path in new[] { Port, _scratch.WriteText("log", "text"), _scratch.Folder })
        {
            ToolRun run = Tool.Run("monitor", path);

            Assert.AreEqual((ExitStatus.BadInput, ""), (run.Status, run.Output));
            Assert.StartsWith($"error: {path}: ", run.Error);
            Assert.Contains(path == Port ? "no such port" : "To read a saved log", run.Error);
            Assert.AreEqual(1, run.Error.Count('\n'));
        }

        Assert.AreEqual("text", File.ReadAllText(_scratch.PathOf("log")));
    }

    private RunningMonitor Start(params string[] more) => new(Port, _scratch.WriteText("answers", BenchRun.Bench.Answers), more);
}
