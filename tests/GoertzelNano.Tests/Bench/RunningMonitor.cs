using GoertzelNano.Cli;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests.Bench;

/// <summary>The monitor command on a thread of its own, scoring in JSON.</summary>
internal sealed class RunningMonitor
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);

    // A synchronised writer locks on itself, so reading under the same lock is safe.
    private readonly TextWriter _shared;
    private readonly Task<ToolRun> _run;
    private readonly Func<string> _printed;

    public RunningMonitor(string port, string answers, params string[] more)
    {
        var all = new StringWriter();
        _shared = TextWriter.Synchronized(all);
        _printed = all.ToString;
        _run = Task.Factory.StartNew(
            () =>
            {
                int status = Program.Run(["monitor", port, "--answers", answers, "--format", "json", .. more], new Terminal(() => Stream.Null, _shared, _shared));
                ILookup<bool, string> lines = all.ToString().Split('\n').ToLookup(line => line.StartsWith('{'));
                return new ToolRun(status, string.Join('\n', lines[true]), string.Join('\n', lines[false]));
            },
            TaskCreationOptions.LongRunning);
        WaitFor("Play the file");
    }

    public void WaitFor(string text) => Assert.IsTrue(SpinWait.SpinUntil(() => Printed().Contains(text), Limit), $"No '{text}' in: {Printed()}");

    public ToolRun WaitForEnd()
    {
        Assert.IsTrue(_run.Wait(Limit), "The monitor did not end by itself.");
        return _run.Result;
    }

    private string Printed()
    {
        lock (_shared)
        {
            return _printed();
        }
    }
}
