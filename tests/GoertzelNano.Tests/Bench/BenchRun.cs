using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using GoertzelNano.Cli;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests.Bench;

/// <summary>A generated file's answers, and what the virtual board printed while it heard the file.</summary>
internal sealed partial record BenchRun(string Answers, string Serial)
{
    private static readonly Lazy<BenchRun> Preset = new(() => Make(["bench", "--rate", "8000"]));

    public static BenchRun Bench => Preset.Value;

    public string[] Lines => Serial.Split("\r\n", StringSplitOptions.RemoveEmptyEntries);

    public static BenchRun Make(string[] generate, params string[] simulate)
    {
        using var scratch = new Scratch();
        ToolRun made = Tool.Run(["generate", .. generate, "-o", scratch.PathOf("a.wav")]);
        Assert.AreEqual((ExitStatus.Ran, ""), (made.Status, made.Error));
        return new BenchRun(File.ReadAllText(scratch.PathOf("a.answers.jsonl")), Tool.Run(["simulate", scratch.PathOf("a.wav"), "--serial", .. simulate]).Output);
    }

    public static string[] Failures(ToolRun run) =>
        [.. run.OfKind("case").Where(test => !test.GetProperty("pass").GetBoolean()).Select(test => $"{test.GetProperty("value")}: {test.GetProperty("problem")}")];

    public BenchRun WithLines(IEnumerable<string> lines) => this with { Serial = string.Concat(lines.Select(line => line + "\r\n")) };

    public BenchRun WithClock(Func<double, double> change) => this with
    {
        Serial = Time().Replace(Serial, time => change(double.Parse(time.Value, CultureInfo.InvariantCulture)).ToString("0.000", CultureInfo.InvariantCulture)),
    };

    public ToolRun Score()
    {
        using var scratch = new Scratch();
        using var input = new MemoryStream(Encoding.Latin1.GetBytes(Serial));
        return Tool.RunWithInput(input, "monitor", "-", "--answers", scratch.WriteText("answers", Answers), "--format", "json");
    }

    [GeneratedRegex("(?<=(?:start|end|time)=)[0-9.]+")]
    private static partial Regex Time();
}
