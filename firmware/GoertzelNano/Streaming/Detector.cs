namespace GoertzelNano.Streaming;

/// <summary>The life cycle of every detector. It sees whole hops only, so how the input was cut cannot matter.</summary>
internal abstract class Detector
{
    /// <summary>Null on the board. Setting it may cost time, and never changes the events.</summary>
    public INearMissListener? NearMisses;

    /// <summary>Looks at the ring's newest hop. Older hops are audio only back to the last stop or pause.</summary>
    public abstract void ProcessHop(SampleRing ring);

    /// <summary>Samples were lost: ends every open event and forgets the audio so far.</summary>
    public abstract void Stop(long atSample);

    /// <summary>The audio goes on after lost samples, in which anything may have sounded.</summary>
    public virtual void Resume(long atSample)
    {
    }

    /// <summary>The input is over. Unlike a gap, what follows is silence, which may complete an event.</summary>
    public virtual void Finish(long atSample) => Stop(atSample);

    /// <summary>A source that samples in bursts left a short gap. A detector that can do so keeps its events open across it.</summary>
    public virtual void Pause(long atSample) => Stop(atSample);

    /// <summary>
    /// The board is falling behind, or is keeping up. A detector that has a cheaper mode switches to it or back.
    /// A board first says that it is keeping up, so a detector that is never told is not running in real time.
    /// </summary>
    public virtual void SetShedding(bool isShedding)
    {
    }
}
