using GoertzelNano.Audio;

namespace GoertzelNano.Cli.Simulate;

/// <summary>Writes pins as a value change dump (IEEE 1364). Time 0 is the start of the audio.</summary>
internal sealed class VcdWriter
{
    /// <summary>Finer than one write to a pin. PulseView makes a sample of every tick, so finer still would only cost it memory.</summary>
    private const int TickMicros = 10;

    private readonly TextWriter _output;
    private readonly Dictionary<int, bool> _levelsAtStart;
    private long? _tick;

    private VcdWriter(TextWriter output, PinNames names)
    {
        _output = output;
        _levelsAtStart = names.All.ToDictionary(pin => pin.Key, _ => false);
        output.WriteLine($"$version goertzel-nano $end\n$timescale {TickMicros} us $end\n$scope module board $end");
        foreach ((int pin, string name) in names.All)
        {
            bool isShared = names.All.Count(other => Identifier(other.Value) == Identifier(name)) > 1;
            output.WriteLine($"$var wire 1 {Code(pin)} {Identifier(name)}{(isShared ? $"_gpio{pin}" : "")} $end");
        }

        output.WriteLine("$upscope $end\n$enddefinitions $end");
    }

    /// <param name="audioSeconds">The length of the audio, asked for once it has been played.</param>
    public static void Record(string path, IEnumerable<string> inputs, Simulation run, PinNames names, Action play, Func<double> audioSeconds) =>
        OutputFile.Write(path, inputs, file =>
        {
            var output = new StreamWriter(file) { NewLine = "\n" };
            var vcd = new VcdWriter(output, names);
            run.PinChanged += vcd.Write;
            play();

            // A viewer shows a level only up to the last time in the file.
            vcd.MoveTo(Math.Max(Ticks(audioSeconds()), (vcd._tick ?? 0) + Ticks(0.01)));
            output.Flush();
        });

    private static long Ticks(double seconds) => (long)Math.Round(seconds * 1e6 / TickMicros);

    private static string Identifier(string name) => string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));

    // From A on, which keeps clear of the # and $ that some readers take for a time or a keyword.
    private static char Code(int pin) => (char)('A' + pin);

    private void Write(PinChange change)
    {
        if (change.Seconds <= 0)
        {
            _levelsAtStart[change.Pin] = change.IsHigh;
        }
        else
        {
            MoveTo(Ticks(change.Seconds));
            WriteLevel(change.Pin, change.IsHigh);
        }
    }

    private void MoveTo(long tick)
    {
        if (_tick is null)
        {
            _tick = 0;
            _output.WriteLine("#0");
            foreach ((int pin, bool isHigh) in _levelsAtStart)
            {
                WriteLevel(pin, isHigh);
            }
        }

        if (tick > _tick)
        {
            _tick = tick;
            _output.WriteLine($"#{tick}");
        }
    }

    private void WriteLevel(int pin, bool isHigh) => _output.WriteLine($"{(isHigh ? 1 : 0)}{Code(pin)}");
}
