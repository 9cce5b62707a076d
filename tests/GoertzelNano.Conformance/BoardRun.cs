using GoertzelNano.Audio;
using GoertzelNano.Cli.Output;
using GoertzelNano.Cli.Simulate;
using GoertzelNano.VirtualBoard;

namespace GoertzelNano.Conformance;

/// <summary>Plays samples into the virtual board, and keeps all that it did.</summary>
internal sealed class BoardRun
{
    public BoardRun(float[] audio, BoardSetup setup, int sampleRateHz = 8000)
    {
        Simulation.Line += Lines.Add;
        Simulation.PinChanged += Pins.Add;
        Simulation.Run(new MemoryAudio(audio, sampleRateHz), setup);
    }

    public Simulation Simulation { get; } = new();

    public List<EventLine> Lines { get; } = [];

    public List<PinChange> Pins { get; } = [];

    public string Keys => string.Concat(OfKind(DetectionKind.Key).Select(line => line.Value));

    public static BoardSetup WithSource(string source) => new() { SettingsText = $"version = 1\nsource = {source}" };

    public EventLine[] OfKind(string kind) => [.. Lines.Where(line => line.Kind == kind)];

    public double[] RiseSeconds(int pin) => [.. Pins.Where(change => change.Pin == pin && change.IsHigh).Select(change => change.Seconds)];
}
