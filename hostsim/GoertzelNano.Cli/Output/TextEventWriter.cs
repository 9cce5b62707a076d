namespace GoertzelNano.Cli.Output;

/// <summary>Columns for people: start, end, kind, value and details.</summary>
internal sealed class TextEventWriter(TextWriter output) : EventWriter(output)
{
    public override void Write(EventLine line)
    {
        string file = line.File is null ? "" : SafeText.Escape(line.File) + ": ";
        string times = line.StartSeconds is null ? "" : $"{Seconds(line.StartSeconds),9} {Seconds(line.EndSeconds),9}  ";
        string channel = line.Channel is null ? "" : $"  (channel {line.Channel})";
        WriteLine($"{file}{times}{SafeText.Escape(line.Kind)}  {Describe(line)}{channel}".TrimEnd());
    }
}
