namespace GoertzelNano.Outputs;

/// <summary>The events that an output reacts to.</summary>
internal sealed class Trigger
{
    public const int AnyIndex = -1;

    public readonly string Kind;

    /// <summary>The keys of a code, in order, or null if a single event is enough.</summary>
    public readonly string? Code;

    private readonly int _index;
    private readonly string? _value;

    public Trigger(string kind, int index, string? value, string? code = null)
    {
        Kind = kind;
        _index = index;
        _value = value;
        Code = code;
    }

    /// <summary>A code matches every key here: <see cref="OutputSwitch"/> keeps count of them.</summary>
    public bool Matches(Detection detection) =>
        detection.Kind == Kind && (_index == AnyIndex || _index == detection.Index) && (_value == null || _value == detection.ValueText);
}
