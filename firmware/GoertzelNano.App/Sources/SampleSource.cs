namespace GoertzelNano.App.Sources;

/// <summary>Where samples come from. The state is in fields because a property costs the interpreter four times as much.</summary>
internal abstract class SampleSource : System.IDisposable
{
    public readonly string Name;
    public readonly bool IsBursty;

    /// <summary>The true rate, as <see cref="Open"/> measured it.</summary>
    public int RateMilliHz;

    /// <summary>When samples last arrived.</summary>
    public long NowMicros;

    /// <summary>How long the newest samples had been waiting by then.</summary>
    public long BacklogMicros;

    /// <summary>The time spent waiting for samples. The reader resets it.</summary>
    public long IdleMicros;

    public long LostSamples;

    /// <summary>A position in the receiver's stream, and when it was sampled.</summary>
    protected long AnchorSample;
    protected long AnchorMicros;

    protected const long MicrosMilliHz = 1_000_000_000;

    protected SampleSource(string name, bool isBursty)
    {
        Name = name;
        IsBursty = isBursty;
    }

    /// <summary>Opens the hardware and measures its rate, which takes about a second.</summary>
    public abstract void Open();

    /// <summary>Makes now the stream's position 0.</summary>
    public abstract void Start();

    /// <summary>Waits for the next few hops, and feeds them or the gap where they should have been.</summary>
    public abstract void Feed(Receiver receiver);

    /// <summary>Closes the hardware. Safe at any time, and <see cref="Open"/> may follow.</summary>
    public abstract void Dispose();

    /// <summary>Asked when the 12 bits that the detectors take have not moved for a second. A working ADC is never that quiet.</summary>
    public virtual bool IsStuck() => true;

    /// <summary>Counted back from a recent anchor, so that an error in the rate does not add up.</summary>
    public long MicrosAt(long sample) => AnchorMicros - ((AnchorSample - sample) * 1_000_000 / RateMilliHz * 1000);

    protected long SamplesIn(long micros) => micros / 1000 * RateMilliHz / (MicrosMilliHz / 1000);
}
