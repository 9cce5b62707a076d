using System.Text.Json;
using GoertzelNano.Cli;

namespace GoertzelNano.Tests.Support;

/// <summary>Runs the command line in this process.</summary>
internal static class Tool
{
    public static ToolRun Run(params string[] arguments) => RunWithInput(Stream.Null, arguments);

    public static ToolRun RunWithInput(Stream input, params string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int status = Program.Run(arguments, new Terminal(() => input, output, error));
        return new ToolRun(status, output.ToString(), error.ToString());
    }

    /// <summary>Runs a command that must succeed, with <c>--format json</c>.</summary>
    public static ToolRun RunJson(params string[] arguments)
    {
        ToolRun run = Run([.. arguments, "--format", "json"]);
        Assert.AreEqual(ExitStatus.Ran, run.Status, run.Error);
        return run;
    }
}

internal sealed record ToolRun(int Status, string Output, string Error)
{
    public JsonElement Summary => OfKind("summary").Single();

    public JsonElement[] OfKind(string kind) =>
    [
        .. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<JsonElement>(line))
            .Where(line => line.GetProperty("kind").GetString() == kind),
    ];

    public string JoinedValues(string kind, string separator = "") =>
        string.Join(separator, OfKind(kind).Select(line => line.GetProperty("value").GetString()));
}
