using System.CommandLine;
using System.Globalization;

namespace GoertzelNano.Cli.Output;

/// <summary>Prints lines in the format that <c>--format</c> names, and flushes each, so that a live reader sees it at once.</summary>
internal abstract class EventWriter(TextWriter output)
{
    /// <summary>A command adds this option, and hands its value to <see cref="Create"/>.</summary>
    public static Option<string> FormatOption() => new Option<string>("--format")
    {
        Description = "Text for people, JSON Lines, CSV, or an Audacity label track.",
        DefaultValueFactory = _ => "text",
    }.AcceptOnlyFromAmong("text", "json", "csv", "labels");

    public static EventWriter Create(string? format, TextWriter output) => format switch
    {
        "json" => new JsonEventWriter(output),
        "csv" => new CsvEventWriter(output),
        "labels" => new LabelEventWriter(output),
        _ => new TextEventWriter(output),
    };

    public abstract void Write(EventLine line);

    protected static string Seconds(double? seconds) => seconds?.ToString("0.000", CultureInfo.InvariantCulture) ?? "";

    /// <summary>The fields as <c>name=value</c>, with strings in quotes.</summary>
    protected static string FieldList(EventLine line) => line.Fields.Count == 0 ? "" : string.Join(' ', line.Fields.Select(field => field.Value switch
    {
        string text => $"{field.Name}={SafeText.Quote(text)}",
        bool flag => $"{field.Name}={(flag ? "true" : "false")}",
        _ => string.Create(CultureInfo.InvariantCulture, $"{field.Name}={field.Value}"),
    }));

    /// <summary>The value and the details, for people. Text is quoted, so that its spaces and line breaks show.</summary>
    protected static string Describe(EventLine line)
    {
        string value = line.Kind == DetectionKind.Text ? SafeText.Quote(line.Value ?? "") : SafeText.Escape(line.Value ?? "");
        string details = line.Description is null ? FieldList(line) : SafeText.Escape(line.Description);
        return value.Length > 0 && details.Length > 0 ? value + "  " + details : value + details;
    }

    protected void WriteLine(string text)
    {
        output.Write(text + "\n");
        output.Flush();
    }
}
