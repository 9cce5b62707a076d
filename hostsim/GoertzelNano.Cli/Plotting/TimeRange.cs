namespace GoertzelNano.Cli.Plotting;

/// <summary>Seconds into the audio. The end may be infinite.</summary>
internal sealed record TimeRange(double FromSeconds, double ToSeconds)
{
    public bool Touches(Bar bar) => bar.EndSeconds >= FromSeconds && bar.StartSeconds <= ToSeconds;
}
