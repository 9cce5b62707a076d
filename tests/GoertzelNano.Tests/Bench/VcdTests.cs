using GoertzelNano.Cli;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests.Bench;

[TestClass]
public sealed class VcdTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public VcdTests() => Tool.Run("generate", "dtmf", "159#A1", "-o", Wav);

    private string Wav => _scratch.PathOf("a.wav");

    private string Vcd => _scratch.PathOf("a.vcd");

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void SigrokReadsEachKeysCodeAtTheStrobeAndAtItsTime()
    {
        ToolRun run = Tool.RunJson("simulate", Wav, "--vcd", Vcd);
        string csv = Peer.Text("sigrok-cli", "-I", "vcd", "-i", Vcd, "-O", "csv:label=channel");
        string[][] rows = [.. csv.Split('\n').Where(row => row.Contains(',') && row[0] != ';').Select(row => row.Split(','))];
        int Level(int row, string pin) => rows[row][Array.IndexOf(rows[0], pin)] == "1" ? 1 : 0;
        int[] strobes = [.. Enumerable.Range(2, rows.Length - 2).Where(row => Level(row, "strobe") > Level(row - 1, "strobe"))];

        // The MT8870's codes.
        Assert.AreEqual("1 5 9 12 13 1", string.Join(' ', strobes.Select(row => Enumerable.Range(0, 4).Sum(bit => Level(row, $"Q{bit + 1}") << bit))));
        double firstStrobeSeconds = run.OfKind("pin").First(pin => pin.GetProperty("value").GetString() == "strobe").GetProperty("start").GetDouble();
        Assert.AreEqual(firstStrobeSeconds, strobes[0] / 100_000.0, 0.001);
    }

    [TestMethod]
    public void EveryPinIsNamedAndTimeRunsForwardsToTheEndOfTheAudio()
    {
        Tool.RunJson("simulate", Wav, "--vcd", Vcd);
        string[] lines = File.ReadAllLines(Vcd);
        long[] ticks = [.. lines.Where(line => line[0] == '#').Select(line => long.Parse(line[1..], provider: null))];

        Assert.AreEqual("status strobe Q1 Q2 Q3 Q4", string.Join(' ', lines.Where(line => line.StartsWith("$var", StringComparison.Ordinal)).Select(line => line.Split(' ')[4])));
        CollectionAssert.AreEqual(ticks.Distinct().Order().ToArray(), ticks);
        Assert.AreEqual((0, 160_000), (ticks[0], ticks[^1]));
    }

    [TestMethod]
    public void AProfilesOutputsGetNamesThatAViewerCanTellApart()
    {
        string outputs = "[output front-door]\npin = 27\non = key 1\n[output]\npin = 26\non = key 5\n[output output]\npin = 25\non = key 9\n";
        Tool.RunJson("simulate", Wav, "--profile", _scratch.WriteText("profile.txt", "version = 1\n[dtmf]\n" + outputs), "--vcd", Vcd);
        string vcd = File.ReadAllText(Vcd);

        Assert.Contains(" front_door $end", vcd);
        Assert.Contains(" output_gpio26 $end", vcd);
    }

    [TestMethod]
    public void NoInputIsOverwritten()
    {
        string profile = _scratch.WriteText("profile.txt", "version = 1\n[dtmf]\n"), board = _scratch.WriteText("board.txt", "version = 1\n");
        foreach (string input in new[] { Wav, profile, board })
        {
            byte[] before = File.ReadAllBytes(input);

            Assert.Contains("it is an input", Tool.Run("simulate", Wav, "--profile", profile, "--board", board, "--vcd", input).Error);
            CollectionAssert.AreEqual(before, File.ReadAllBytes(input));
        }
    }

    [TestMethod]
    public void ABoardThatDoesNotStartLeavesNoFile()
    {
        Assert.AreEqual(ExitStatus.BadInput, Tool.Run("simulate", Wav, "--source", "adc-timer", "--vcd", Vcd).Status);
        Assert.HasCount(2, Directory.GetFiles(_scratch.Folder));
    }
}
