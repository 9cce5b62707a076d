using GoertzelNano.Cli.Output;

namespace GoertzelNano.Cli.Detect;

/// <summary>Takes what the channels of one input hear.</summary>
internal interface IEventSink
{
    /// <summary>An event is under way. Its end is not known yet.</summary>
    void Started(EventLine line);

    void Ended(EventLine line);

    /// <summary>Every channel has been decoded up to this time, which is infinite at the end.</summary>
    void CatchUp(double nowSeconds);
}
