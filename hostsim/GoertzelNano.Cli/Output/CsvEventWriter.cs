namespace GoertzelNano.Cli.Output;

/// <summary>CSV with the same columns for every kind of line, so that it can be streamed.</summary>
internal sealed class CsvEventWriter : EventWriter
{
    public CsvEventWriter(TextWriter output)
        : base(output)
    {
        WriteLine("kind,value,start,end,file,channel,details");
    }

    public override void Write(EventLine line) => WriteLine(
        $"{Cell(line.Kind)},{Cell(line.Value)},{Seconds(line.StartSeconds)},{Seconds(line.EndSeconds)},{Cell(line.File)},{line.Channel},{Cell(FieldList(line))}");

    // A spreadsheet runs a cell that begins with one of =+-@ as a formula, unless an apostrophe comes first.
    private static string Cell(string? value)
    {
        string text = SafeText.Escape(value ?? "");
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
        {
            text = "'" + text;
        }

        return text.AsSpan().ContainsAny("\",; ") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
