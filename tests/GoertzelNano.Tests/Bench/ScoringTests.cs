using GoertzelNano.Cli;
using GoertzelNano.Cli.Output;
using GoertzelNano.Cli.Scoring;
using GoertzelNano.Cli.Serial;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests.Bench;

[TestClass]
public sealed class ScoringTests
{
    private static BenchRun Bench => BenchRun.Bench;

    [TestMethod]
    [DataRow(86_400, 1.002)]
    [DataRow(7, 0.998)]
    public void TheBoardsClockMayBeginAnywhereAndDrift(double offsetSeconds, double rate) =>
        AssertFailures(Bench.WithClock(seconds => offsetSeconds + (rate * seconds)));

    [TestMethod]
    public void KeysBeforeTheFileAreNotHeldAgainstTheBoard()
    {
        BenchRun later = Bench.WithClock(seconds => seconds + 100);
        AssertFailures(later.WithLines([.. "1234".Select((key, n) => $"key {key} start={n}.000 end={n}.100"), .. later.Lines[3..]]));
    }

    [TestMethod]
    public void MissingTheFirstKeysFailsOnlyTheFirstCase()
    {
        string[] lost = [.. Bench.Lines.Where(IsKey).Take(2)];
        AssertFailures(Bench.WithLines(Bench.Lines.Except(lost)), $"accept all 16 keys: missed {lost[0][4]} {lost[1][4]}");
    }

    [TestMethod]
    public void ABoardThatTakesShortTonesFailsThatCaseAlone()
    {
        using var scratch = new Scratch();
        string lax = scratch.WriteText("lax.txt", "version = 1\n[dtmf]\nmin-duration = 20 ms\n");
        ToolRun run = BenchRun.Make(["bench", "--rate", "8000"], "--profile", lax).Score();

        Assert.AreEqual(ExitStatus.BoardFailed, run.Status);
        Assert.StartsWith("reject 22 ms tones: extra ", BenchRun.Failures(run).Single());
    }

    [TestMethod]
    [DataRow("tone 1750 --repeat 2", "tone-1750", 2)]
    [DataRow("tone 123", "ctcss", 1)]
    [DataRow("pattern --profile call-progress", "call-progress", 5)]
    [DataRow("pattern smoke-alarm --profile smoke-alarm --repeat 2", "smoke-alarm", 2)]
    [DataRow("pattern 11223 --profile zvei1", "zvei1", 1)]
    [DataRow("fsk caf\u00E9\n\"more\"-than-the-32-characters-of-one-piece --repeat 2", "bell103", 2)]
    [DataRow("fsk hello --profile bell202", "bell202", 1)]
    [DataRow("caller-id 5551234567 --name SOMEONE --date 05271036", "caller-id", 1)]
    [DataRow("caller-id private", "caller-id", 1)]
    public void TheVirtualBoardGivesTheAnswersOfEveryKindOfSignal(string request, string profile, int answers)
    {
        ToolRun run = BenchRun.Make(request.Split(' '), "--profile", profile).Score();

        Assert.AreEqual("", string.Join('\n', BenchRun.Failures(run)));
        Assert.HasCount(answers + 2, run.OfKind("case"));
    }

    [TestMethod]
    [DataRow("fsk one\ntwo", "bell103", "two", "twa")]
    [DataRow("caller-id 555 --name SOMEONE", "caller-id", "SOMEONE", "SOMEONF")]
    [DataRow("tone 1750 --duration 2", "tone-1750", " end=", " end=1")]
    public void AnEventThatIsWrongInOneDetailFails(string request, string profile, string right, string wrong)
    {
        BenchRun heard = BenchRun.Make(request.Split(' '), "--profile", profile);

        Assert.AreEqual(ExitStatus.BoardFailed, (heard with { Serial = heard.Serial.Replace(right, wrong) }).Score().Status);
    }

    [TestMethod]
    public void ABoardThatDiesPassesNoRejectCaseAfterwards()
    {
        string[] failures = BenchRun.Failures(Bench.WithLines(Bench.Lines[..60]).Score());

        Assert.Contains("reject 22 ms tones: the board had fallen silent", failures);
        Assert.IsFalse(failures.Any(failure => failure.Contains("all 16 keys")));
    }

    [TestMethod]
    public void ABoardThatHearsNothingPassesNoRejectCase()
    {
        ToolRun run = Bench.WithLines(Bench.Lines.Where(line => !IsKey(line))).Score();

        Assert.AreEqual(0, run.Summary.GetProperty("passed").GetInt32());
        Assert.Contains("reject 22 ms tones: the board heard nothing", BenchRun.Failures(run));
    }

    [TestMethod]
    public void ScoringGoesOnAfterAResetByThisComputersClock()
    {
        var scorer = new Scorer(Keys(count: 10, apartSeconds: 2), timeoutSeconds: 30);
        foreach (int n in Enumerable.Range(0, 10).Where(n => n != 5))
        {
            double boardSeconds = n < 5 ? 500 + (2 * n) : (2 * n) - 10;
            scorer.Hear(KeyAt(n, boardSeconds), wallSeconds: 2 * n);
            if (n == 4)
            {
                scorer.Hear(SerialLine.Parse("boot version=0.1.0 speed=1.00"), wallSeconds: 10);
            }
        }

        Assert.AreEqual("key 5, no reset or loss", Failed(scorer));
    }

    [TestMethod]
    public void AnHourOfKeysIsFollowedThroughSecondsOfDrift()
    {
        var scorer = new Scorer(Keys(count: 18_000, apartSeconds: 0.2), timeoutSeconds: 30);
        for (int n = 0; n < 18_000; n++)
        {
            Assert.IsFalse(scorer.IsOver(0.2 * n));
            scorer.Hear(KeyAt(n == 9001 ? 0 : n, 50 + (0.2 * n * 1.001)), 0.2 * n);
        }

        Assert.IsTrue(scorer.IsOver(3620));
        Assert.AreEqual("key 1, no other events", Failed(scorer));
    }

    [TestMethod]
    public void ItGivesUpOnABoardThatRunsButNeverHearsTheFile()
    {
        var scorer = new Scorer(Keys(count: 10, apartSeconds: 1), timeoutSeconds: 30);
        scorer.Hear(new EventLine("status", StartSeconds: 1000), wallSeconds: 38);

        Assert.IsFalse(scorer.IsOver(39));
        Assert.IsTrue(scorer.IsOver(45));
    }

    [TestMethod]
    public void ItWaitsForEventsThatAreMinutesApart()
    {
        var scorer = new Scorer(Keys(count: 10, apartSeconds: 300), timeoutSeconds: 30);
        scorer.Hear(KeyAt(0, 20), wallSeconds: 20);

        Assert.IsFalse(scorer.IsOver(930));
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("RIFF\0\0WAVE")]
    [DataRow("[1]")]
    [DataRow("""{"kind":"key","value":5,"start":1,"end":2}""")]
    [DataRow("""{"kind":"key","value":"5","start":2,"end":1}""")]
    [DataRow("""{"kind":"key","value":"5","start":1,"end":1e999}""")]
    [DataRow("""{"kind":"sweep","value":"300-3400","start":1,"end":2}""")]
    public void UselessAnswersGetOneLine(string answers)
    {
        ToolRun run = new BenchRun(answers, "").Score();

        Assert.AreEqual((ExitStatus.BadInput, "", 1), (run.Status, run.Output, run.Error.Count('\n')));
    }

    private static bool IsKey(string line) => line.StartsWith("key", StringComparison.Ordinal);

    private static EventLine KeyAt(int n, double seconds) => new(DetectionKind.Key, $"{n % 10}", seconds, seconds + 0.1);

    private static Answers Keys(int count, double apartSeconds) => new([.. Enumerable.Range(0, count).Select(n => KeyAt(n, n * apartSeconds))], []);

    private static string Failed(Scorer scorer) =>
        string.Join(", ", scorer.Score().Lines().Where(line => line.Kind == "case" && line.Description != "pass").Select(line => line.Value));

    private static void AssertFailures(BenchRun heard, params string[] expected)
    {
        ToolRun run = heard.Score();
        Assert.AreEqual(string.Join('\n', expected), string.Join('\n', BenchRun.Failures(run)));
        Assert.AreEqual(expected.Length == 0 ? ExitStatus.Ran : ExitStatus.BoardFailed, run.Status);
    }
}
