namespace GoertzelNano.Cli.Output;

/// <summary>An Audacity label track: start, end and label, with tabs between. A line without a time has no place in it.</summary>
internal sealed class LabelEventWriter(TextWriter output) : EventWriter(output)
{
    public override void Write(EventLine line)
    {
        if (line.StartSeconds is double start)
        {
            string file = line.File is null ? "" : $" ({SafeText.Escape(line.File)})";
            WriteLine($"{Seconds(start)}\t{Seconds(line.EndSeconds ?? start)}\t{SafeText.Escape(line.Kind)} {Describe(line)}{file}");
        }
    }
}
