using GoertzelNano.Cli;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests;

[TestClass]
public sealed class UsageTests
{
    [TestMethod]
    [DataRow("", "needs a command: simulate, detect")]
    [DataRow("detcet a.wav", "\"detcet\" is no command")]
    [DataRow("generate", "needs a command: tone, sweep")]
    [DataRow("generate beep -o -", "\"beep\" is no command. There are tone")]
    [DataRow("simulate --bogus", "\"--bogus\" is neither an option of simulate")]
    [DataRow("simulate --bogus a.wav", "\"--bogus\" is neither")]
    [DataRow("dft --bogus --freq 1", "\"--bogus\" is neither")]
    [DataRow("plot --bogus -o a.png", "\"--bogus\" is neither")]
    [DataRow("monitor --bogus", "\"--bogus\" is neither")]
    [DataRow("detect - --channel left", "--channel takes a whole number from 0.")]
    [DataRow("detect - --rate 44.1k", "--rate takes a whole number from 1000 to 768000.")]
    [DataRow("generate tone 88,5 -o -", "'88,5' is not a number")]
    [DataRow("generate sweep 300 1,000 -o -", "'1,000' is not a number")]
    public void BadUsageGetsOneLineThatNamesTheCause(string arguments, string cause)
    {
        ToolRun run = Tool.Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.AreEqual((ExitStatus.BadUsage, ""), (run.Status, run.Output));
        Assert.MatchesRegex(@"^error: .*\n\z", run.Error);
        Assert.Contains(cause, run.Error);
    }
}
